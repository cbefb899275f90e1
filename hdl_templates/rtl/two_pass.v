// The usual systematic encoder, kept as a baseline: transform, clear the frozen bits, transform again.
// It needs zeros in the frozen positions of its input.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire fetch,
    input  wire [«table.index_bits - 1»:0] index_next,
    input  wire «bus» known,
    input  wire in_valid,
    input  wire in_last,
    output wire «bus» x,
    output wire out_valid,
    output wire out_last,
    output wire out_valid_next
);
  wire «bus» middle, mask;
  wire middle_valid, middle_last, unused_valid_next;

  «name»_core first (
      .clk(clk), .rst(rst), .en(en),
      .known(known), .in_valid(in_valid), .in_last(in_last),
      .x(middle), .out_valid(middle_valid), .out_last(middle_last),
      .out_valid_next(unused_valid_next)
  );

  // The narrow index waits for the first pass, and then becomes the mask.
  wire [«table.index_bits - 1»:0] index, index_late;

  «name»_hold #(.WIDTH(«table.index_bits»)) now (.clk(clk), .load(fetch), .d(index_next), .q(index));
  «name»_delay #(.WIDTH(«table.index_bits»), .CLOCKS(«core.clocks - 1»)) waiting (.clk(clk), .en(en), .d(index), .q(index_late));
  «name»_words lookup (.clk(clk), .en(en), .index(index_late), .word(mask));

  «name»_core second (
      .clk(clk), .rst(rst), .en(en),
      .known(middle & mask), .in_valid(middle_valid), .in_last(middle_last),
      .x(x), .out_valid(out_valid), .out_last(out_last),
      .out_valid_next(out_valid_next)
  );
endmodule
