// The `lanes` core of a fixed code, whose counter runs ahead of the rows. The top module would tie its mask to the code
// table, so the core is instantiated alone, with data and mask unconstrained in every word.
module fixed_core #(
    parameter P = 1,
    parameter ROWS = 1,
    parameter DEPTH = 0,  // 0 leaves the enable, idle slots and resets unconstrained. A bounded proof has none.
    parameter FRAMES = 0
) (
    input wire clk,
    input wire reset, enable, source_valid, idle_last,
    input wire [P-1:0] known, mask
);
  localparam FREE = DEPTH == 0;
  localparam IDLE = 5;  // enabled cycles between a reset and the first word, as in the top module

  reg started = 0;
  reg [$clog2(IDLE):0] idle_cycles;
  reg [$clog2(ROWS):0] row;

  wire rst = !started || (FREE && reset);
  wire en = !FREE || enable || rst;  // the core's reset acts only while `en` is high
  wire in_valid = FREE ? source_valid : started && idle_cycles == IDLE;
  wire in_last = in_valid ? row == ROWS - 1 : idle_last;

  always @(posedge clk) begin
    started <= 1;
    if (en && idle_cycles != IDLE) idle_cycles <= idle_cycles + 1'b1;
    if (en && in_valid) row <= in_last ? 0 : row + 1'b1;
    if (rst) {idle_cycles, row} <= 0;
  end

  always @* if (started && en) begin
    if (idle_cycles != IDLE) idle_after_reset: assume (!in_valid);
    if (row != 0) no_idle_slot_in_a_frame: assume (in_valid);
  end

  wire [P-1:0] skewed_mask, x, u;
  wire out_valid, out_last, out_valid_next;

  if (P > 2) polar_encoder_skew skew (.clk(clk), .en(en), .d(mask), .q(skewed_mask));
  else assign skewed_mask = mask;

  polar_encoder_core core (.mask(skewed_mask), .*);

  codewords #(.P(P), .ROWS(ROWS), .DEPTH(DEPTH), .FRAMES(FRAMES)) rules (
      .in_beat(en && in_valid), .out_beat(en && out_valid), .must_progress(en), .*
  );
endmodule
