// The usual systematic encoder, kept as a baseline: transform, clear the frozen bits, transform again.
// It needs zeros in the frozen positions of its input.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire en,
    input  wire «bus» known,
    input  wire in_valid,
    input  wire in_last,
    output wire «bus» x,
    output wire out_valid,
    output wire out_last
);
  wire «bus» middle, mask;
  wire [«table.index_bits - 1»:0] index_next;
  wire middle_valid, middle_last, fetch;
  wire unused_primed;  // the table is ready before a row gets this far

  «name»_core first (
      .clk(clk), .rst(rst), .en(en),
      .known(known), .in_valid(in_valid), .in_last(in_last),
      .x(middle), .out_valid(middle_valid), .out_last(middle_last)
  );

  «name»_table code_table (
      .clk(clk), .rst(rst), .step(en && middle_valid),
      .fetch(fetch), .primed(unused_primed), .index(index_next)
  );
  «name»_words lookup (.clk(clk), .en(fetch), .index(index_next), .word(mask));

  «name»_core second (
      .clk(clk), .rst(rst), .en(en),
      .known(middle & mask), .in_valid(middle_valid), .in_last(middle_last),
      .x(x), .out_valid(out_valid), .out_last(out_last)
  );
endmodule
