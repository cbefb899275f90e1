// The full specification of a tiny encoder except its throughput, for any stalls, resets and short frames. A fault that
// changes only when the encoder waits is harmless if these assertions still hold.
module contract #(
    parameter P = 1,
    parameter IN_WIDTH = 1,  // bits of {tuser, tdata} on the input
    parameter BEATS = 1,
    parameter ROWS = 1
) (
    input wire clk, reset,
    input wire [P-1:0] s_data, s_user,
    input wire s_valid, s_last, m_ready
);
  reg started = 0;
  wire rst = reset || !started;

  wire [P-1:0] m_data, m_user;
  wire s_ready, m_valid, m_last, frame_error;

  encoder_ports #(.P(P)) dut (.s_side(16'd0), .m_side(), .*);

  reg [$clog2(BEATS):0] beat;
  wire [IN_WIDTH-1:0] in_word = {s_user, s_data};
  wire in_beat = s_valid && s_ready, out_beat = m_valid && m_ready;
  wire in_last = s_last || beat == BEATS - 1;
  wire begins = in_beat && beat == 0, ends = out_beat && m_last;
  wire is_whole = IN_WIDTH > P ? (beat & (beat + 1'b1)) == 0 : beat == BEATS - 1;

  // The solver picks one frame. Its input beats and its output beats are each shifted into a register, behind a leading
  // 1 that marks the length.
  (* anyseq *) wire pick;
  reg tracking, recording;
  reg [2:0] in_flight, ahead;
  reg [BEATS*IN_WIDTH:0] stimulus;
  reg [ROWS*2*P:0] actual;
  wire [ROWS*2*P:0] response, actual_next = {actual, m_user, m_data};
  wire tracked_out = tracking && ahead == 0 && out_beat;

  expected_frames expected (.stimulus(stimulus), .response(response));

  reg was_reset, stalled, cut_short;
  reg [2*P:0] stalled_payload;
  reg [3:0] waited;
  wire must_progress = m_ready && (s_valid || (beat == 0 && in_flight != 0));

  always @(posedge clk) begin
    started <= 1;
    was_reset <= rst;
    stalled <= !rst && m_valid && !m_ready;
    stalled_payload <= {m_last, m_user, m_data};
    cut_short <= !rst && in_beat && s_last && !is_whole;
    waited <= !rst && must_progress && !in_beat && !out_beat ? waited + 1'b1 : 0;

    if (in_beat) beat <= in_last ? 0 : beat + 1'b1;
    in_flight <= in_flight + begins - ends;

    if (!tracking) begin
      tracking <= pick && begins;
      recording <= !in_last;
      stimulus <= {1'b1, in_word};
      actual <= 1;
      ahead <= in_flight - ends;
    end else begin
      if (recording && in_beat) {recording, stimulus} <= {!in_last, stimulus[(BEATS-1)*IN_WIDTH:0], in_word};
      if (tracked_out) actual <= actual_next;
      if (ends) {tracking, ahead} <= {ahead != 0, ahead - 1'b1};
    end

    if (rst) {beat, in_flight, tracking} <= 0;
  end

  always @* if (started) begin
    if (was_reset) assert (!m_valid);
    if (stalled) assert (m_valid && {m_last, m_user, m_data} == stalled_payload);
    assert (frame_error == cut_short);
    assert (!(&waited) && !(&in_flight));
    if (m_valid) assert (in_flight != 0);
    if (tracked_out && m_last) assert (!recording && actual_next == response);
    if (tracked_out && !m_last) assert (!actual_next[ROWS*2*P]);
  end
endmodule
