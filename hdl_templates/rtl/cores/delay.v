// A delay line of CYCLES enabled cycles, at least 2. It has no reset, so that it can become shift-register LUTs.
module «module» #(
    parameter CYCLES = 2,
    parameter WIDTH  = «p»
) (
    input  wire             clk,
    input  wire             en,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
  reg [WIDTH*CYCLES-1:0] line;
  always @(posedge clk) if (en) line <= {line[WIDTH*(CYCLES-1)-1:0], d};
  assign q = line[WIDTH*(CYCLES-1)+:WIDTH];
endmodule
