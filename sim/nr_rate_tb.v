// Sends the control words in words.txt to the 5G NR chain with no stalls, each with a payload of zeros. It prints the
// cycle of each frame's last output beat. WIDTH is that of s_axis_tdata.

`timescale 1ns / 1ps

module nr_rate_tb #(
    parameter WIDTH  = 1,
    parameter FRAMES = 1
);
  reg [63:0] words[0:FRAMES-1];
  reg aclk = 0;
  integer cycle = 0, next_word = 0, next_payload = 0, bits_sent = 0, received = 0;

  wire aresetn = cycle > 0;
  wire word_valid = aresetn && next_word < FRAMES, payload_valid = aresetn && next_payload < FRAMES;
  wire payload_last = bits_sent + WIDTH >= words[next_payload][15:0];
  wire word_ready, payload_ready, out_valid, out_last, frame_error;

  polar_encoder dut (
      .aclk(aclk), .aresetn(aresetn), .frame_error(frame_error),
      .s_axis_ctrl_tdata(words[next_word]), .s_axis_ctrl_tvalid(word_valid), .s_axis_ctrl_tready(word_ready),
      .s_axis_tdata({WIDTH{1'b0}}), .s_axis_tlast(payload_last), .s_axis_tvalid(payload_valid), .s_axis_tready(payload_ready),
      .m_axis_tdata(), .m_axis_tlast(out_last), .m_axis_tvalid(out_valid), .m_axis_tready(1'b1)
  );

  initial $readmemh("words.txt", words);

  always #5 aclk = !aclk;

  always @(posedge aclk) begin
    cycle <= cycle + 1;
    if (word_valid && word_ready) next_word <= next_word + 1;
    if (payload_valid && payload_ready) begin
      bits_sent <= payload_last ? 0 : bits_sent + WIDTH;
      if (payload_last) next_payload <= next_payload + 1;
    end
    if (aresetn && out_valid && out_last) begin
      $display("%0d", cycle);
      received <= received + 1;
    end
    if (aresetn && frame_error) $fatal(1, "a frame was refused");
    if (received == FRAMES) $finish;
  end
endmodule
