// Puts the bits of a code block on the information lanes of each row, from its last bit down. The latency from a row's
// mask to its word is «spread_latency» cycles.
//
// A pointer steps down by the number of ones in each mask. The bits from the pointer up are read from the buffer, and
// lane j takes the one whose number is the count of information lanes below j.
module «module» (
    input  wire clk,
    input  wire «bus» mask,
    input  wire primes,  // an empty mask that comes before the first row, and sets the pointer to block_end
    input  wire [7:0] block_end,
    output wire [«place_bits - 1»:0] read_place,
    input  wire «bus» read_word,  // the buffer's word at read_place, one cycle later
    output reg  «bus» word
);
  localparam P = «p», LOG_P = «log_p», GROUPS = P / 4, COUNT = LOG_P + 1;
  localparam LEVELS = «log_p - 2»;  // of the tree that adds up the groups

{% include "ones_of_four" %}

  // sums_n has a count for each group of four lanes. After the last level it counts the ones up to and with that group.
  reg [GROUPS*COUNT-1:0] sums_0;
  integer g;

  always @(posedge clk) begin
    sums_0 <= 0;
    for (g = 0; g < GROUPS; g = g + 1) sums_0[g*COUNT+:3] <= ones_of_four(mask[g*4+:4]);
  end
{% for level in range(log_p - 2) %}

  reg [GROUPS*COUNT-1:0] sums_«level + 1»;
  always @(posedge clk) begin
    sums_«level + 1» <= sums_«level»;
{% for group in range(p // 4) if group // 2 ** level % 2 == 1 %}
    sums_«level + 1»[«group»*COUNT+:«level + 4»] <=
        sums_«level»[«group»*COUNT+:«level + 4»] + sums_«level»[«group // 2 ** level * 2 ** level - 1»*COUNT+:«level + 4»];
{% endfor %}
  end
{% endfor %}

  wire [GROUPS*COUNT-1:0] sums = sums_«log_p - 2»;
  reg  [LEVELS+1:0] primed;
  reg  [«place_bits + log_p - 1»:0] pointer;
  wire unused = primed[LEVELS+1];
  assign read_place = pointer[«place_bits + log_p - 1»:LOG_P];

  always @(posedge clk) begin
    primed  <= {primed[LEVELS:0], primes};
    pointer <= primed[LEVELS] ? «widened_end» : pointer - {«place_bits - 1»'d0, sums[(GROUPS-1)*COUNT+:COUNT]};
  end

  // The pointer moves down by at most one word per row. So the word above it is the one that was read before.
  reg [LOG_P:0] pointer_1;
  reg [LOG_P-1:0] shift_2;
  reg has_moved_1;
  reg [P-1:0] lower;
  reg [P-2:0] upper;
  wire [P-1:0] bits;

  always @(posedge clk) begin
    {shift_2, pointer_1} <= {pointer_1[LOG_P-1:0], pointer[LOG_P:0]};
    has_moved_1 <= pointer[LOG_P] != pointer_1[LOG_P];
    lower <= read_word;
    if (has_moved_1) upper <= lower[P-2:0];
  end

  «name»_funnel align (.clk(clk), .bits({upper, lower}), .shift(shift_2), .out(bits));

  // Each group takes the four bits that follow those of the groups below it, and then each lane takes its own.
  wire [P-1:0] late_mask;
  reg  [P-1:0] group_bits;

  «name»_delay #(.CYCLES(LEVELS + 7), .WIDTH(P)) delay_mask (.clk(clk), .en(1'b1), .d(mask), .q(late_mask));

  always @(posedge clk) group_bits[3:0] <= bits[3:0];
{% for group in range(1, p // 4) %}
{% set width = start_bits[group] %}

  wire [«width - 1»:0] start_«group»;
  wire [«2 ** width + 2»:0] bits_«group» = {«2 ** width - 4 * group - 1»'d0, bits[«4 * group + 3»:0]} >> start_«group»;
  wire unused_«group» = ^bits_«group»[«2 ** width + 2»:4];
  «name»_delay #(.CYCLES(5), .WIDTH(«width»)) delay_«group» (
      .clk(clk), .en(1'b1), .d(sums[«group - 1»*COUNT+:«width»]), .q(start_«group»)
  );
  always @(posedge clk) group_bits[«4 * group»+:4] <= bits_«group»[3:0];
{% endfor %}
{% if p > 4 %}
  wire unused_sums = ^sums;
{% endif %}

  genvar j;
  generate
    for (j = 0; j < P; j = j + 1) begin : lane
      wire [3:0] choices = group_bits[j/4*4+:4];
      wire [2:0] below = ones_of_four(late_mask[j/4*4+:4] & ~(4'hf << j % 4));
      wire unused_count = below[2];
      always @(posedge clk) word[j] <= late_mask[j] && choices[below[1:0]];
    end
  endgenerate
endmodule
