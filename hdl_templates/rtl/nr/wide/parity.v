// Adds the parity-check bits (5.3.1.2), with a latency of 3 cycles. At a parity-check index i,
//
//     u_i = XOR of the bits of c at the indices below i that equal i mod 5.
//
// The rows come from the highest down. So a first pass adds up all five classes, and the second pass takes each row out of
// those sums again, which leaves the sums of the rows below it.
module «module» (
    input  wire clk,
    input  wire [7:5] length,  // the high bits of N - 1
    input  wire primes,        // an empty row that comes before each pass
    input  wire is_data_pass,
    input  wire «bus» message,
    input  wire «bus» is_parity,
    output reg  «bus» word
);
  localparam P = «p»;

  // The classes are counted from lane 0 of the current row. This gives them for a row that starts `lanes` lower.
  function [4:0] seen_from_below(input [4:0] sums, input integer lanes);
    seen_from_below = sums << lanes % 5 | sums >> 5 - lanes % 5;
  endfunction

  reg [4:0] of_row, of_row_1, sums_2;
  reg [P-1:0] in_row, in_row_1, in_row_2, message_1, message_2, is_parity_1, is_parity_2;
  reg primes_1, is_data_pass_1;
  integer i, j;

  always @* begin
    of_row = 0;
    for (i = 0; i < P; i = i + 1) begin
      in_row[i]   = of_row[i%5];
      of_row[i%5] = of_row[i%5] ^ message[i];
    end
  end

  // The second pass starts from index N, and going up by N is the same as going down by 4N.
  wire [4:0] from_32 = seen_from_below(sums_2, 4 * 32), from_64 = seen_from_below(sums_2, 4 * 64);
  wire [4:0] from_128 = seen_from_below(sums_2, 4 * 128), from_256 = seen_from_below(sums_2, 4 * 256);
  wire [4:0] from_top = length[7] ? from_256 : length[6] ? from_128 : length[5] ? from_64 : from_32;
  wire [4:0] from_row_above = seen_from_below(sums_2, P);

  always @(posedge clk) begin
    {of_row_1, in_row_1, message_1, is_parity_1} <= {of_row, in_row, message, is_parity};
    {primes_1, is_data_pass_1} <= {primes, is_data_pass};
    sums_2 <= !primes_1 ? from_row_above ^ of_row_1 : is_data_pass_1 ? from_top : 0;
    {in_row_2, message_2, is_parity_2} <= {in_row_1, message_1, is_parity_1};
    for (j = 0; j < P; j = j + 1) word[j] <= message_2[j] || (is_parity_2[j] && (sums_2[j%5] ^ in_row_2[j]));
  end
endmodule
