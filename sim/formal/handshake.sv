// The protocol properties of the output stream. Every input, including reset, is unconstrained in every cycle, so the
// source may even violate the protocol of its own stream.
module handshake #(
    parameter P = 1,
    parameter ROWS = 1  // beats of the longest codeword, or 0 to leave the place of tlast unchecked
) (
    input wire clk,
    input wire reset,
    input wire [P-1:0] s_data, s_user,
    input wire [15:0] s_side,
    input wire s_valid, s_last, m_ready
);
  reg started = 0;
  wire rst = reset || !started;

  wire [P-1:0] m_data, m_user;
  wire [15:0] m_side;
  wire s_ready, m_valid, m_last, frame_error;

  encoder_ports #(.P(P)) dut (.*);

  reg was_reset, stalled;
  reg [2*P+16:0] stalled_payload;
  reg [$clog2(ROWS):0] beat;
  wire [$clog2(ROWS):0] length = beat + 1'b1;

  always @(posedge clk) begin
    started <= 1;
    was_reset <= rst;
    stalled <= !rst && m_valid && !m_ready;
    stalled_payload <= {m_last, m_side, m_user, m_data};
    if (m_valid && m_ready) beat <= m_last ? 0 : length;
    if (rst) beat <= 0;
  end

  always @* if (started) begin
`ifdef TKEEP
    if (m_valid && !m_last) only_a_last_beat_is_partial: assert (&m_side[P/8-1:0]);
    if (m_valid) kept_bytes_are_the_low_ones: assert (m_side[0] && (m_side[7:0] & (m_side[7:0] + 1'b1)) == 0);
`endif
    if (was_reset) outputs_are_low_after_reset: assert (!m_valid && !frame_error && !s_ready);
    if (stalled) valid_holds: assert (m_valid);
    if (stalled) payload_holds: assert ({m_last, m_side, m_user, m_data} == stalled_payload);
    if (ROWS > 0 && m_valid && length == ROWS) last_ends_the_longest_frame: assert (m_last);
`ifdef S_TUSER
    if (ROWS > 0 && m_valid && m_last) last_ends_a_power_of_two: assert ((length & beat) == 0);
`else
    if (ROWS > 0 && m_valid && m_last) last_is_never_early: assert (length == ROWS);
`endif

    if (stalled) a_stalled_frame_ends: cover (m_ready && m_last && length == ROWS && m_data != 0);
    if (stalled) the_stall_reaches_the_source: cover (s_valid && !s_ready);
    if (stalled) reset_during_a_stall: cover (rst);
    a_frame_is_cut_short: cover (frame_error);
  end
endmodule
