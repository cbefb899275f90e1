// Verifies the reference module `transform`. If it maps x to u, then x = u * G as the code defines it: x[i] is the XOR
// of every u[j] whose index has all the one-bits of i.
module definition #(
    parameter P = 1,
    parameter ROWS = 1,
    parameter TOP_DOWN = 1
) (
    input wire clk,
    input wire [P-1:0] x
);
  localparam N = P * ROWS;

  reg [$clog2(ROWS):0] beat = ROWS;
  wire rst = beat == ROWS, last = beat == ROWS - 1;
  wire [P-1:0] u;

  transform #(.P(P), .ROWS(ROWS), .TOP_DOWN(TOP_DOWN)) dut (.valid(1'b1), .y(u), .*);

  reg [N-1:0] earlier_x, earlier_u, product;
  wire [N-1:0] frame_x = {earlier_x, x}, frame_u = {earlier_u, u};
  integer i, j;

  always @(posedge clk) begin
    beat <= rst || last ? 0 : beat + 1'b1;
    earlier_x <= frame_x;
    earlier_u <= frame_u;
  end

  always @* begin
    product = 0;
    for (i = 0; i < N; i = i + 1)
      for (j = i; j < N; j = j + 1) if ((j & i) == i) product[i] = product[i] ^ frame_u[j];
    if (last) transform_is_g: assert (product == frame_x);
  end
endmodule
