// A self-test of examples/bundle for the Lattice iCEstick. It encodes known frames in an endless loop, with stalls on
// both sides. The green LED lights once every frame has come out correctly. Any error lights the red LEDs instead, and
// they stay on.

`timescale 1ns / 1ps
`default_nettype none

module selftest (
    input  wire       clk,
    output wire       green,
    output wire [3:0] red
);
  localparam N = 64, K = 32, P = 4, FRAMES = 16;

  // Each line of the files starts with index 0, which $readmemb puts in the most significant bit.
  reg [K-1:0] messages[0:FRAMES-1];
  reg [N-1:0] codewords[0:FRAMES-1];

  initial begin
    $readmemb("examples/icestick/messages.txt", messages);
    $readmemb("examples/icestick/codewords.txt", codewords);
  end

  // The word that is sent first is therefore in the least significant bits, with its lanes mirrored.
  function [P-1:0] mirrored(input [P-1:0] word);
    integer lane;
    for (lane = 0; lane < P; lane = lane + 1) mirrored[lane] = word[P-1-lane];
  endfunction

  // The board has no reset button. Registers start at 0, and block RAM needs a few microseconds after configuration.
  reg [8:0] startup = 0;
  wire running = startup[8];

  always @(posedge clk) if (!running) startup <= startup + 1'b1;

  reg [3:0] in_frame, out_frame;
  reg [2:0] in_beat;
  reg [3:0] out_beat;
  reg [14:0] lfsr;
  reg [8:0] idle;  // cycles since the last output beat
  reg in_valid;
  reg passed = 1'b0, failed = 1'b0;

  wire [P-1:0] out_data;
  wire in_ready, out_valid, out_last, frame_error;
  wire out_ready = lfsr[0] || lfsr[5];

  polar_encoder encoder (
      .aclk(clk),
      .aresetn(running),
      .s_axis_tdata(mirrored(messages[in_frame][in_beat*P+:P])),
      .s_axis_tvalid(in_valid),
      .s_axis_tready(in_ready),
      .s_axis_tlast(&in_beat),
      .m_axis_tdata(out_data),
      .m_axis_tvalid(out_valid),
      .m_axis_tready(out_ready),
      .m_axis_tlast(out_last),
      .frame_error(frame_error)
  );

  wire beat_matches = out_data == mirrored(codewords[out_frame][out_beat*P+:P]) && out_last == &out_beat;

  always @(posedge clk) begin
    lfsr <= {lfsr[13:0], lfsr[14] ^ lfsr[13]};
    idle <= idle + 1'b1;

    if (!in_valid || in_ready) in_valid <= lfsr[9] || lfsr[12];
    if (in_valid && in_ready) {in_frame, in_beat} <= {in_frame, in_beat} + 1'b1;

    if (out_valid && out_ready) begin
      {out_frame, out_beat} <= {out_frame, out_beat} + 1'b1;
      idle <= 0;
      if (!beat_matches) failed <= 1'b1;
      if (&{out_frame, out_beat}) passed <= 1'b1;
    end
    if (frame_error || idle[8]) failed <= 1'b1;

    if (!running) begin
      {in_frame, in_beat, out_frame, out_beat} <= 0;
      {in_valid, idle, passed, failed} <= 0;
      lfsr <= 1;
    end
  end

  assign green = passed && !failed;
  assign red   = {4{failed}};
endmodule

`default_nettype wire
