// Describes the information set of a code block (5.3.1.2) by a threshold:
//
//     index i is in the set if it is not pre-frozen, and rank(i) <= the threshold,
//
// where rank 0 is the most reliable index below N. The search goes down the reliability sequence, W entries per cycle,
// until it has passed K indices that are not pre-frozen. It takes 16 cycles plus one for each word of W entries.
{% if nr.uplink %}
// With parity-check bits, a second threshold takes in three more indices.
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,
{% for port in inner_ports %}
    input  wire «port.range»«port.name»,
{% endfor %}
    // The results, which are valid from is_done until `is_taken`. The module `prefrozen` explains the ranges.
{% for field in code_fields %}
    output «"wire" if "threshold" in field.name else "reg "» «field.range»«field.name»,  // «field.about»
{% endfor %}
    output wire is_done,
    input  wire is_taken
);
  localparam W = «scan_bits», LOG_W = «log_scan», LOG_N = «log_n»;

  wire [LOG_N-1:0] cfg_first_end, cfg_second_start, cfg_second_end;
  wire cfg_shortens;

  «name»_prefrozen prefrozen (
      .clk(clk), .cfg_e(cfg_e), .cfg_n_minus_1(cfg_n_minus_1), .cfg_punctures(cfg_punctures),
      .first_end(cfg_first_end), .second_start(cfg_second_start), .second_end(cfg_second_end), .shortens(cfg_shortens)
  );

  // The ranges are ready four cycles after the earliest begin of a code block, just as the first entries arrive.
  reg [4:1] begun;
  reg is_searching;
  reg [LOG_N:LOG_W] address;
  reg [4:0] valid;  // bit n belongs to pipeline stage n
  reg [LOG_N-1:0] message_bits_minus_1;
{% if nr.uplink %}
  wire by_weight = cfg_has_parity && cfg_by_weight;
  reg [LOG_N-1:0] set_bits_minus_1;
{% endif %}

  always @(posedge clk) begin
    begun <= {begun[3:1], block_begins};
    address <= begun[2] ? {1'b0, cfg_n_minus_1[LOG_N-1:LOG_W]} + 1'b1 : address + 1'b1;
    valid <= {valid[3:0], begun[2] || valid[0]};
    is_searching <= begun[4] || is_searching;
    if (is_done) valid <= 0;
{% if nr.uplink %}
    // If one parity-check bit is placed by weight, it takes the place of a message bit, which moves down by one.
    message_bits_minus_1 <= cfg_k - {«log_n - 1»'d0, !by_weight};
    set_bits_minus_1 <= cfg_has_parity ? cfg_k + 2 : cfg_k - 1'b1;
{% else %}
    message_bits_minus_1 <= {1'b0, cfg_k} - 1'b1;
{% endif %}

    if (begun[4]) begin
      {first_end, second_start, second_end, shortens} <= {cfg_first_end, cfg_second_start, cfg_second_end, cfg_shortens};
      length <= cfg_n_minus_1[LOG_N-1:5];
{% if nr.uplink %}
      has_parity <= cfg_has_parity;
      parity_by_weight <= {by_weight && cfg_k[4:0] <= 21, by_weight && cfg_k[4:0] > 21};
      block_end <= «"!cfg_uplink ? cfg_k[7:0] : " if nr.downlink else ""»cfg_has_parity ? 6 : 11;
{% else %}
      block_end <= cfg_k;
{% endif %}
    end

    if (is_taken) is_searching <= 1'b0;
    if (rst) {begun, valid, is_searching} <= 0;
  end

  wire [W*LOG_N-1:0] indices_2;
  reg  [W-1:0] in_first_3, below_second_3, below_end_3, is_free_4;
  integer j;

  «name»_sequence reliability (.clk(clk), .address(address), .entry(indices_2));

  always @(posedge clk) begin
    for (j = 0; j < W; j = j + 1) begin
      in_first_3[j] <= indices_2[j*LOG_N+:LOG_N] < first_end;
      below_second_3[j] <= indices_2[j*LOG_N+:LOG_N] < second_start;
      below_end_3[j] <= indices_2[j*LOG_N+:LOG_N] < second_end;
    end
    is_free_4 <= (in_first_3 | (~below_second_3 & below_end_3)) ^ {W{!shortens}};
  end

  wire has_threshold«", has_set_threshold" if nr.uplink else ""»;
  assign is_done = is_searching && has_threshold«" && has_set_threshold" if nr.uplink else ""»;

  «name»_find find_message (
      .clk(clk), .starts(begun[4]), .n_minus_1(message_bits_minus_1), .ones(is_free_4), .valid(valid[4]),
      .position(threshold), .is_found(has_threshold)
  );
{% if nr.uplink %}

  wire [LOG_N-1:8] unused_high_bits;  // parity-check bits occur only up to N = 256

  «name»_find find_set (
      .clk(clk), .starts(begun[4]), .n_minus_1(set_bits_minus_1), .ones(is_free_4), .valid(valid[4]),
      .position({unused_high_bits, set_threshold}), .is_found(has_set_threshold)
  );
{% endif %}
endmodule
