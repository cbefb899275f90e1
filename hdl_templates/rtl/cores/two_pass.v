// The usual systematic encoder, kept as a baseline. It transforms, clears the frozen bits, and transforms again.
// It needs zeros in the frozen positions of `known`, and each row's mask as it leaves the first pass.
{% include "core_ports" %}
  wire «bus» middle;
  wire middle_valid, middle_last, unused_valid_next;

  «name»_pass first (
      .clk(clk), .rst(rst), .en(en),
      .known(known), .in_valid(in_valid), .in_last(in_last),
      .x(middle), .out_valid(middle_valid), .out_last(middle_last), .out_valid_next(unused_valid_next)
  );
  «name»_pass second (
      .clk(clk), .rst(rst), .en(en),
      .known(middle & mask), .in_valid(middle_valid), .in_last(middle_last),
      .x(x), .out_valid(out_valid), .out_last(out_last), .out_valid_next(out_valid_next)
  );
endmodule
