// A whole encoder made with --runtime-code --emit-u. Data and mask are unconstrained in every beat.
module runtime_top #(
    parameter P = 1,
    parameter ROWS = 1,
    parameter TOP_DOWN = 1,
    parameter SYSTEMATIC = 1,
    parameter DEPTH = 0,       // 0 leaves stalls and resets unconstrained. A bounded proof has none.
    parameter FRAMES = 0,
    parameter PACE = 1,        // a bounded proof offers a beat every PACE cycles
    parameter ANY_LENGTH = 1   // 0 ties tlast low, so that all frames have N bits
) (
    input wire clk,
    input wire reset, source_valid, sink_ready, ends,
    input wire [P-1:0] s_data, s_user
);
  localparam FREE = DEPTH == 0;

  reg started = 0;
  reg [$clog2(PACE):0] tick = 0;
  reg [$clog2(ROWS):0] beat;

  wire rst = !started || (FREE && reset);
  wire s_valid = FREE ? source_valid : tick == 0;
  wire s_last = ANY_LENGTH && ends;
  wire m_ready = !FREE || sink_ready;
  wire [P-1:0] m_data, m_user;
  wire s_ready, m_valid, m_last, frame_error;

  encoder_ports #(.P(P)) dut (.s_side(16'd0), .m_side(), .*);

  wire in_beat = s_valid && s_ready;
  wire in_last = s_last || beat == ROWS - 1;

  always @(posedge clk) begin
    started <= 1;
    tick <= tick == PACE - 1 ? 0 : tick + 1'b1;
    if (in_beat) beat <= in_last ? 0 : beat + 1'b1;
    if (rst) beat <= 0;
  end

  always @* if (started) begin
    if (s_last) lengths_are_powers_of_two: assume ((beat & (beat + 1'b1)) == 0);
    no_frame_is_flagged: assert (!frame_error);
  end

  codewords #(.P(P), .ROWS(ROWS), .TOP_DOWN(TOP_DOWN), .DEPTH(DEPTH), .FRAMES(FRAMES)) rules (
      .known(s_data), .mask(SYSTEMATIC ? s_user : {P{1'b0}}),
      .out_beat(m_valid && m_ready), .out_last(m_last), .x(m_data), .u(m_user),
      .must_progress(m_ready && (s_valid || beat == 0)), .*
  );
endmodule
