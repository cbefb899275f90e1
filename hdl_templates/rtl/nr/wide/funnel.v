// A funnel shifter: out = bits[shift +: P], with a latency of 2 cycles. With a word twice in `bits`, it rotates that word.
module «module» (
    input  wire clk,
    input  wire [«2 * p - 2»:0] bits,
    input  wire [«log_p - 1»:0] shift,
    output reg  «bus» out
);
  localparam P = «p»;

  reg [P+2:0] coarse;
  reg [1:0] fine_shift;

  always @(posedge clk) begin
    coarse <= bits{% if log_p > 2 %}[{1'b0, shift[«log_p - 1»:2], 2'd0}+:P+3]{% endif %};
    fine_shift <= shift[1:0];
    out <= coarse[{«log_p - 1»'d0, fine_shift}+:P];
  end
endmodule
