// The polar transform d = u * G, for any N: a block ends at in_last. Nothing here ever waits, as the stage after
// takes every valid word, and its in_ready only says that a further block may start.
{% set registers = [] %}
{% include "stage_ports" %}
  wire unused_valid_next;

  assign in_ready = out_ready;

  «name»_core core (
      .clk(clk), .rst(rst), .en(1'b1), .known(in_data), .in_valid(in_valid), .in_last(in_last),
      .x(out_data), .out_valid(out_valid), .out_last(out_last), .out_valid_next(unused_valid_next)
  );
endmodule
