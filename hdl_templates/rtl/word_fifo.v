// A FIFO of 2^BITS words with a registered output and a latency of 2 cycles. Its writer must keep it from overflowing.
module «module» #(
    parameter WIDTH = 1,
    parameter BITS  = 3
) (
    input  wire clk,
    input  wire rst,
    input  wire [WIDTH-1:0] in_word,
    input  wire in_valid,
    output wire [BITS-1:0] level,  // the words in the memory
    output reg  [WIDTH-1:0] out_word,
    output reg  out_valid,
    input  wire out_ready
);
  «attributes»reg [WIDTH-1:0] words[0:(1<<BITS)-1];
  reg [BITS-1:0] write_at, read_at;

  wire advance = !out_valid || out_ready;
  wire has_word = read_at != write_at;
  assign level = write_at - read_at;

  always @(posedge clk) begin
    if (in_valid) words[write_at] <= in_word;
    if (advance) out_word <= words[read_at];
  end

  always @(posedge clk) begin
    if (in_valid) write_at <= write_at + 1'b1;
    if (advance && has_word) read_at <= read_at + 1'b1;
    if (advance) out_valid <= has_word;
    if (rst) {write_at, read_at, out_valid} <= 0;
  end

`ifndef SYNTHESIS
  always @(posedge clk)
    if (!rst && in_valid && &level) $error("the FIFO overflowed");
`endif
endmodule
