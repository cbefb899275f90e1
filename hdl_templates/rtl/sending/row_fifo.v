// A FIFO for the words of x, with a latency of two cycles. The stage after it takes words unevenly. Without this FIFO it
// would stall the core and the narrow input bus, which could never make up for those cycles.
{% set registers = ["in_ready"] %}
{% include "stage_ports" %}
  localparam BITS = «bits»;

  wire [BITS-1:0] level;
  wire unused = &level[1:0];
  «module»_words #(.WIDTH(«width»), .BITS(BITS)) fifo (
      .clk(clk), .rst(rst), .in_word({in_last, «in_payload»}), .in_valid(in_valid && in_ready), .level(level),
      .out_word({out_last, «out_payload»}), .out_valid(out_valid), .out_ready(out_ready)
  );

  // in_ready follows the level one cycle late, so it falls while four words are still free.
  always @(posedge clk) in_ready <= !rst && !(&level[BITS-1:2]);
endmodule
