// Finds the position of the n-th one in a stream of words of W bits. It is there 6 cycles after the word that has it.
module «module» (
    input  wire clk,
    input  wire starts,  // no word may be valid in this cycle or in the two before
    input  wire [«log_n - 1»:0] n_minus_1,  // with `starts`
    input  wire [«scan_bits - 1»:0] ones,
    input  wire valid,
    output wire [«log_n - 1»:0] position,
    output wire is_found  // it stays high until the next start
);
  localparam W = «scan_bits», LOG_W = «log_scan», LOG_N = «log_n», GROUPS = W / 4;

  // The ones in each group of four bits, and then the ones before each group. Those before group GROUPS are all of them.
  reg [W-1:0] ones_1, ones_2;
  reg [GROUPS*3-1:0] counts_1;
  reg [GROUPS*5+4:0] ones_before, ones_before_2;
  reg [2:1] is_valid;
  integer g, h, m, lane;

  always @* begin
    ones_before = 0;
    for (h = 0; h < GROUPS; h = h + 1) ones_before[h*5+5+:5] = ones_before[h*5+:5] + {2'd0, counts_1[h*3+:3]};
  end

  always @(posedge clk) begin
    for (g = 0; g < GROUPS; g = g + 1) counts_1[g*3+:3] <= ones_of_four(ones[g*4+:4]);
    {ones_2, ones_1, ones_before_2} <= {ones_1, ones, ones_before};
    is_valid <= {is_valid[1], valid};
  end

{% include "ones_of_four" %}

  // The ones that are still to be skipped. When that count turns negative, the word with the n-th one is kept.
  reg [LOG_N-1:0] to_skip;
  reg has_word;
  reg [LOG_N-1:LOG_W] word_number;
  reg [W-1:0] word;
  reg [GROUPS*5-1:0] word_ones_before;
  reg [4:0] word_skip;
  reg [3:1] settles;

  always @(posedge clk) begin
    if (is_valid[2] && !has_word) begin
      {has_word, to_skip} <= {1'b0, to_skip} - {«log_n - 4»'d0, ones_before_2[GROUPS*5+:5]};
      word_number <= word_number + 1'b1;
      {word, word_ones_before, word_skip} <= {ones_2, ones_before_2[GROUPS*5-1:0], to_skip[4:0]};
    end
    settles <= {settles[2:1], has_word};
    if (starts) {has_word, settles, to_skip, word_number} <= {4'd0, n_minus_1, {LOG_N - LOG_W{1'b1}}};
  end

  // Within that word, the last group that is reached has the one, and then the last lane that is reached.
  reg [GROUPS-1:0] is_reached;
  reg [2:0] group;
  reg [1:0] group_skip;
  reg [LOG_W-1:0] group_start, in_word;

  always @(posedge clk) begin
    for (m = 0; m < GROUPS; m = m + 1) begin
      is_reached[m] <= word_ones_before[m*5+:5] <= word_skip;
      if (m == 0 || is_reached[m]) begin
        {group, group_skip} <= {word[m*4+:3], word_skip[1:0] - word_ones_before[m*5+:2]};
        group_start <= m[LOG_W-1:0] << 2;
      end
    end
    for (lane = 0; lane < 4; lane = lane + 1)
      if (ones_of_four({1'b0, group} & ~(4'hf << lane)) <= {1'b0, group_skip}) in_word <= group_start | lane[LOG_W-1:0];
  end

  assign {position, is_found} = {word_number, in_word, settles[3]};
  wire unused = ^{word, is_reached[0]};
endmodule
