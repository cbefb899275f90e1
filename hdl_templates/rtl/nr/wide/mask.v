// The information lanes of one row of u, from the thresholds of the module `search`, with a latency of 4 cycles.
// No information set is ever stored. The code must be steady from one cycle before the row.
module «module» (
    input  wire clk,
{% for field in code_fields if field.name != "block_end" %}
    input  wire «field.range»«field.name»,
{% endfor %}
    input  wire [«log_n - 1»:«log_p»] row,
    input  wire valid,
{% if nr.uplink %}
    output reg  «bus» is_parity,
{% endif %}
    output reg  «bus» is_message
);
  localparam P = «p», LOG_P = «log_p», LOG_N = «log_n»;

  // The lanes of the row that lie below each of the three bounds of the pre-frozen ranges.
  wire [3*LOG_N-1:0] bounds = {second_end, second_start, first_end};
  wire [3*P-1:0] below_1;

  genvar b;
  generate
    for (b = 0; b < 3; b = b + 1) begin : bound
      wire [LOG_N-1:0] index = bounds[b*LOG_N+:LOG_N];
      reg [P-1:0] lanes_below;
      reg is_below_1, is_at_1;

      always @(posedge clk) begin
        lanes_below <= ~({P{1'b1}} << index[LOG_P-1:0]);
        {is_below_1, is_at_1} <= {row < index[LOG_N-1:LOG_P], row == index[LOG_N-1:LOG_P]};
      end
      assign below_1[b*P+:P] = {P{is_below_1}} | ({P{is_at_1}} & lanes_below);
    end
  endgenerate

  wire [LOG_N-1:0] n_minus_1 = {length, 5'h1f};
  wire [LOG_N:LOG_P] rows = {n_minus_1[LOG_N-1:LOG_P], 1'b1} & ~{1'b0, n_minus_1[LOG_N-1:LOG_P]};  // N / P
  wire unused = ^n_minus_1[LOG_P-1:0];
  wire [P*LOG_N-1:0] ranks_2;

  «name»_ranks ranks (.clk(clk), .address(rows | {1'b0, row}), .entry(ranks_2));

  reg [P-1:0] is_before_2, is_free_3, is_reliable_3;
  reg [2:1] is_valid;
  integer j;

  always @(posedge clk) begin
    is_valid <= {is_valid[1], valid};
    is_before_2 <= below_1[0+:P] | (~below_1[P+:P] & below_1[2*P+:P]);
    is_free_3 <= (is_before_2 ^ {P{!shortens}}) & {P{is_valid[2]}};
    for (j = 0; j < P; j = j + 1) is_reliable_3[j] <= ranks_2[j*LOG_N+:LOG_N] <= threshold;
  end
{% if nr.uplink %}

  // The parity-check bits lie between the two thresholds. One that is placed by weight is at index 252 if K is at most
  // 21, and otherwise at 248: N is then always 256, and those are the most reliable indices of the least weight.
  localparam [LOG_N-1:0] INDEX_OF_SMALL_K = 252, INDEX_OF_LARGE_K = 248;
  reg [1:0] by_weight_1, by_weight_2, by_weight_3;
  reg [P-1:0] is_in_set_3;
  wire [P-1:0] by_weight = ({«p - 1»'d0, by_weight_3[1]} << INDEX_OF_SMALL_K[LOG_P-1:0])
                         | ({«p - 1»'d0, by_weight_3[0]} << INDEX_OF_LARGE_K[LOG_P-1:0]);
  integer lane;

  always @(posedge clk) begin
    by_weight_1 <= parity_by_weight & {row == INDEX_OF_SMALL_K[LOG_N-1:LOG_P], row == INDEX_OF_LARGE_K[LOG_N-1:LOG_P]};
    {by_weight_3, by_weight_2} <= {by_weight_2, by_weight_1};
    for (lane = 0; lane < P; lane = lane + 1) is_in_set_3[lane] <= ranks_2[lane*LOG_N+:8] <= set_threshold;
    is_message <= is_free_3 & is_reliable_3 & ~by_weight;
    is_parity  <= is_free_3 & {P{has_parity}} & ((is_in_set_3 & ~is_reliable_3) | by_weight);
  end
{% else %}

  always @(posedge clk) is_message <= is_free_3 & is_reliable_3;
{% endif %}
endmodule
