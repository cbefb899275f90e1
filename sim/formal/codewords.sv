// The data properties of every encoder: it outputs one word for each input word, in order, with x = u * G and the known
// bits unchanged. For any mask, only one output frame has those properties.
module codewords #(
    parameter P = 1,
    parameter ROWS = 1,
    parameter TOP_DOWN = 1,
    parameter DEPTH = 0,  // the cycles of a bounded proof, or 0 for an unbounded one
    parameter FRAMES = 0  // how many full frames must come out in that time
) (
    input wire clk, started, rst,
    input wire in_beat, in_last,
    input wire [P-1:0] known, mask,
    input wire out_beat, out_last,
    input wire [P-1:0] x, u,
    input wire must_progress  // neither stream prevents the encoder from sending the words that it holds
);
  localparam BITS = DEPTH > 0 ? 5 : 4;  // enough to count the words in flight and the cycles of a wait

  // G is its own inverse, so x = u * G where u = x * G.
  wire [P-1:0] u_of_x;

  transform #(.P(P), .ROWS(ROWS), .TOP_DOWN(TOP_DOWN)) reference (
      .valid(out_beat), .last(out_last), .y(u_of_x), .*
  );

  // One word is tracked through the encoder. The solver picks which, so the proof covers all of them.
  (* anyseq *) wire pick;
  reg tracking, tracked_last;
  reg [P-1:0] tracked_known, tracked_mask;
  reg [BITS-1:0] in_flight, ahead;
  wire tracked_out = tracking && out_beat && ahead == 0;

  always @(posedge clk) begin
    in_flight <= in_flight + in_beat - out_beat;
    if (!tracking) begin
      tracking <= pick && in_beat;
      {tracked_known, tracked_mask, tracked_last} <= {known, mask, in_last};
      ahead <= in_flight - out_beat;
    end else ahead <= ahead - out_beat;

    if (rst || tracked_out) tracking <= 0;
    if (rst) in_flight <= 0;
  end

  always @* if (started && !rst) begin
    if (out_beat) x_is_u_times_g: assert (u_of_x == u);
    if (tracked_out) known_bits_are_kept: assert (((x & tracked_mask) | (u & ~tracked_mask)) == tracked_known);
    if (tracked_out) last_is_preserved: assert (out_last == tracked_last);
    if (out_beat) no_output_without_input: assert (in_flight != 0);
    in_flight_count_is_bounded: assert (!(&in_flight));
  end

  // An encoder that sent nothing would satisfy most of the assertions above, so progress is checked too.
  if (DEPTH > 0) begin : bounded
    reg [15:0] cycle = 0, sent = 0;

    always @(posedge clk) begin
      cycle <= cycle + 1'b1;
      if (started && out_beat) sent <= sent + 1'b1;
    end
    always @* if (cycle == DEPTH - 1) depth_covers_all_frames: assert (sent >= FRAMES * ROWS);
  end else begin : unbounded
    reg [BITS-1:0] waited = 0;

    always @(posedge clk) waited <= !rst && must_progress && in_flight != 0 && !out_beat ? waited + 1'b1 : 0;
    always @* output_makes_progress: assert (!(&waited));
  end

  // These covers show that the assumptions still allow realistic traffic.
  reg [$clog2(ROWS):0] words;
  reg after_a_full_frame, paused;

  always @(posedge clk) begin
    if (out_beat) words <= out_last ? 0 : words + 1'b1;
    if (out_beat && out_last) after_a_full_frame <= words == ROWS - 1;
    if (words != 0 && !out_beat) paused <= 1;
    if (rst) {words, after_a_full_frame, paused} <= 0;
  end

  always @* if (started && !rst && tracked_out && out_last && words == ROWS - 1 && after_a_full_frame) begin
    two_frames_with_no_pause: cover (!paused && tracked_known != 0 && x != u);
    two_frames_with_a_pause: cover (paused && tracked_mask != 0 && x != 0);
    a_frozen_one: cover ((tracked_known & ~tracked_mask) != 0);
  end
endmodule
