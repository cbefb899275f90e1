// The FIFO's memory for the bits of a codeword that one stage of the network finishes.
module «module» #(
    parameter WIDTH = 1
) (
    input  wire clk,
    input  wire rst,
    input  wire writes,
    input  wire [WIDTH-1:0] in_word,
    input  wire reads,
    output wire [WIDTH-1:0] out_word
);
  localparam BITS = «address_bits»;
  localparam SLICE_BITS = «slice_bits»;  // bits that share their addresses

  // at + moves, written as gates, because a carry chain or a clock enable would be slower than the network.
  function [BITS-1:0] stepped(input [BITS-1:0] at, input moves);
    integer i;
    for (i = 0; i < BITS; i = i + 1) stepped[i] = at[i] ^ (moves && &(at | {BITS{1'b1}} << i));
  endfunction

  // Each slice has its own address counters, because one address for all of them would be a net across the whole die.
  genvar low;
  generate
    for (low = 0; low < WIDTH; low = low + SLICE_BITS) begin : slice
      localparam SIZE = WIDTH - low < SLICE_BITS ? WIDTH - low : SLICE_BITS;

{% if is_ram_module %}
      reg [BITS-1:0] write_at, read_at;

      // The read takes a cycle, so it is given the next value of read_at.
      «module»_words_ram #(.WIDTH(SIZE)) words (
          .clk(clk), .writes(writes), .write_address(write_at), .write_data(in_word[low+:SIZE]),
          .reads(1'b1), .read_address(stepped(read_at, reads)), .read_data(out_word[low+:SIZE])
      );
{% else %}
      «attributes»reg [SIZE-1:0] words[0:(1<<BITS)-1];
      reg [BITS-1:0] write_at, read_at;

      assign out_word[low+:SIZE] = words[read_at];

      // The FIFO is never full, so the word at write_at is always free, and a write needs no enable.
      always @(posedge clk) words[write_at] <= in_word[low+:SIZE];
{% endif %}

      always @(posedge clk) begin
        write_at <= stepped(write_at, writes);
        read_at  <= stepped(read_at, reads);
        if (rst) {write_at, read_at} <= 0;
      end
    end
  endgenerate
endmodule
