// Exposes only what a user may rely on: the outputs after the first reset, and a beat only while it is valid. A fault
// is harmless if this module behaves the same with it and without it, for all inputs.
module observed #(
    parameter P = 1
) (
    input wire clk, reset,
    input wire [P-1:0] s_data, s_user,
    input wire [15:0] s_side,
    input wire s_valid, s_last, m_ready,
    output wire [2:0] control,
    output wire [2*P+16:0] beat
);
  reg started = 0;
  wire rst = reset || !started;

  wire [P-1:0] m_data, m_user;
  wire [15:0] m_side;
  wire s_ready, m_valid, m_last, frame_error;

  encoder_ports #(.P(P)) dut (.*);

  always @(posedge clk) started <= 1;

  assign control = started ? {s_ready, m_valid, frame_error} : 0;
  assign beat = started && m_valid ? {m_last, m_side, m_user, m_data} : 0;
endmodule
