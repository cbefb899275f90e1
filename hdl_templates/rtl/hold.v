// A register that loads on some clocks only.
module «module» #(
    parameter WIDTH = 1
) (
    input  wire             clk,
    input  wire             load,
    input  wire [WIDTH-1:0] d,
    output reg  [WIDTH-1:0] q
);
{% if one_enable %}
  // Gates, not an `if`. On iCE40 each wide clock enable gets a global buffer at its own edge of the
  // chip, and the logic that drives them cannot be near them all. The LUT before a register is free.
  always @(posedge clk) q <= (d & {WIDTH{load}}) | (q & {WIDTH{!load}});
{% else %}
  always @(posedge clk) if (load) q <= d;
{% endif %}
endmodule
