// What any encoder must do between its two streams: give one word for each word taken, in order,
// with x = u * G and the known bits kept. For any mask, only one frame has those properties.
module codewords #(
    parameter P = 1,
    parameter ROWS = 1,
    parameter TOP_DOWN = 1,
    parameter DEPTH = 0,  // the clocks of a bounded proof, or 0
    parameter FRAMES = 0  // the full frames' worth of words that must come out in that time
) (
    input wire clk, started, rst,
    input wire in_beat, in_last,
    input wire [P-1:0] known, mask,
    input wire out_beat, out_last,
    input wire [P-1:0] x, u,
    input wire owed  // nothing outside keeps the encoder from sending the words that it holds
);
  localparam BITS = DEPTH > 0 ? 5 : 4;  // counts the words inside, and the clocks of a wait

  // G is its own inverse, so x = u * G where u = x * G.
  wire [P-1:0] u_of_x;

  transform #(.P(P), .ROWS(ROWS), .TOP_DOWN(TOP_DOWN)) reference (
      .valid(out_beat), .last(out_last), .y(u_of_x), .*
  );

  // One word is followed through the encoder. The solver picks it, so it stands for all of them.
  (* anyseq *) wire pick;
  reg following, its_last;
  reg [P-1:0] its_known, its_mask;
  reg [BITS-1:0] held, ahead;
  wire it_leaves = following && out_beat && ahead == 0;

  always @(posedge clk) begin
    held <= held + in_beat - out_beat;
    if (!following) begin
      following <= pick && in_beat;
      {its_known, its_mask, its_last} <= {known, mask, in_last};
      ahead <= held - out_beat;
    end else ahead <= ahead - out_beat;

    if (rst || it_leaves) following <= 0;
    if (rst) held <= 0;
  end

  always @* if (started && !rst) begin
    if (out_beat) x_is_u_times_g: assert (u_of_x == u);
    if (it_leaves) known_bits_are_kept: assert (((x & its_mask) | (u & ~its_mask)) == its_known);
    if (it_leaves) frames_end_where_they_did: assert (out_last == its_last);
    if (out_beat) no_word_is_invented: assert (held != 0);
    words_do_not_pile_up: assert (!(&held));
  end

  // An encoder that sent nothing would keep most of the rules above.
  if (DEPTH > 0) begin : bounded
    reg [15:0] clock = 0, sent = 0;

    always @(posedge clk) begin
      clock <= clock + 1'b1;
      if (started && out_beat) sent <= sent + 1'b1;
    end
    always @* if (clock == DEPTH - 1) the_depth_holds_the_frames: assert (sent >= FRAMES * ROWS);
  end else begin : unbounded
    reg [BITS-1:0] waited = 0;

    always @(posedge clk) waited <= !rst && owed && held != 0 && !out_beat ? waited + 1'b1 : 0;
    always @* words_come_out: assert (!(&waited));
  end

  // Traffic that the assumptions must leave possible.
  reg [$clog2(ROWS):0] words;
  reg after_a_full_frame, paused;

  always @(posedge clk) begin
    if (out_beat) words <= out_last ? 0 : words + 1'b1;
    if (out_beat && out_last) after_a_full_frame <= words == ROWS - 1;
    if (words != 0 && !out_beat) paused <= 1;
    if (rst) {words, after_a_full_frame, paused} <= 0;
  end

  always @* if (started && !rst && it_leaves && out_last && words == ROWS - 1 && after_a_full_frame) begin
    two_frames_with_no_pause: cover (!paused && its_known != 0 && x != u);
    two_frames_with_a_pause: cover (paused && its_mask != 0 && x != 0);
    a_frozen_one: cover ((its_known & ~its_mask) != 0);
  end
endmodule
