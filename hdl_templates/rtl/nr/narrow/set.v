// Computes and stores the information set Q_I of a new configuration (5.3.1.2, 5.4.1.1). It is ready N + 7 cycles after cfg_starts.
//
// It goes down the reliability sequence, and takes the first K indices that rate matching does not pre-freeze«"," if nr.uplink else "."»
{% if nr.uplink %}
// and three more if there are parity-check bits.
{% endif %}
// The memory is a ping-pong buffer, so the next set is computed while a code block is placed.
// The suffix _n is the pipeline stage.
module «module» (
    input  wire clk,
    input  wire rst,
{% for port in inner_ports %}
    input  wire «port.range»«port.name»,
{% endfor %}
    output reg  is_ready,
    input  wire starts_pass,  // from the next cycle on, the newest set is the one that is read
    input  wire [«log_n - 1»:1] row,
{% if nr.uplink %}
    output wire [1:0] is_parity,
{% endif %}
    output wire [1:0] is_message  // for indices 2 * row + 1 and 2 * row, one cycle later
);
  localparam LOG_N = «log_n», K_BITS = «k_bits», ROLE = «role_bits»;

  wire starts = cfg_starts && cfg_is_new;

  reg [6:0] valid;
  reg [LOG_N:0] address;
  wire [LOG_N-1:0] index_1, position_4;
  reg [LOG_N-1:0] index_2, index_3, index_4, index_5, index_6;

  «name»_reliability reliability (.clk(clk), .address(address), .entry(index_1));
  «name»_subblock #(.INVERSE(1)) subblock (.clk(clk), .en(1'b1), .n_minus_1(cfg_n_minus_1), .index(index_2), .moved(position_4));

  wire continues = valid[0] && (address[LOG_N-1:0] & cfg_n_minus_1) != 0;

  always @(posedge clk) begin
    valid <= rst ? 0 : {valid[5:0], starts || continues};
    is_ready <= !starts && valid[5:0] == 0;
    address <= continues ? address - 1'b1 : {cfg_n_minus_1, 1'b1};
    {index_2, index_3, index_4, index_5, index_6} <= {index_1, index_2, index_3, index_4, index_5};
  end

  // An index is pre-frozen if its bit is not sent: its position after the sub-block interleaver is below N - E when
  // puncturing, and otherwise at least E. Puncturing also freezes the indices below 3N/4 - E/2 or, if E < 3N/4, those
  // below 9N/16 - E/4. Puncturing implies N/2 < E < N, so one bit of E tells which case applies.
  wire [LOG_N-1:0] half_n = cfg_n_minus_1 & ~(cfg_n_minus_1 >> 1), e = cfg_e[LOG_N-1:0];
  reg [LOG_N-1:0] lowest;
  reg [13:0] border;
  reg is_three_quarters, is_low_5, is_before_5;

  always @(posedge clk) begin
    is_three_quarters <= (e & (half_n >> 1)) != 0;
    lowest <= (half_n | (is_three_quarters ? half_n >> 1 : half_n >> 3)) - (is_three_quarters ? e >> 1 : e >> 2);
    border <= cfg_punctures ? {«14 - log_n»'d0, -e & cfg_n_minus_1} : cfg_e;
    is_low_5 <= index_4 < lowest;
    is_before_5 <= {«14 - log_n»'d0, position_4} < border;
  end

  wire is_free_5 = valid[5] && (cfg_punctures ? !is_before_5 && !is_low_5 : is_before_5);

  reg [K_BITS-1:0] left;
  reg [ROLE-1:0] role_6;
{% if nr.uplink %}
  reg [3:0] taken;  // bit i: K + i indices are taken

  // The parity-check bits take the three least reliable indices. With cfg_by_weight (n_PC_wm = 1), one of them takes the
  // most reliable index of minimum row weight instead. N is then always 256, and that index depends only on K.
  localparam LIGHTEST_UP_TO_K_21 = 252, LIGHTEST_ABOVE_K_21 = 248;
  reg is_lightest_5;
  wire is_member_5 = is_free_5 && !(cfg_has_parity ? taken[3] : taken[0]);
  wire is_parity_5 = cfg_has_parity && (cfg_by_weight ? taken[1] || is_lightest_5 : taken[0]);

  always @(posedge clk) begin
    is_lightest_5 <= index_4 == (cfg_k[4:0] > 21 ? LIGHTEST_ABOVE_K_21 : LIGHTEST_UP_TO_K_21);
    role_6 <= {2{is_member_5}} & {is_parity_5, !is_parity_5};
    if (is_free_5) begin
      left  <= left - 1'b1;
      taken <= {taken[2:0], taken[0] || left == 1};
    end
    if (starts) begin
      left  <= cfg_k;
      taken <= 0;
    end
  end
{% else %}
  reg is_full;

  always @(posedge clk) begin
    role_6 <= is_free_5 && !is_full;
    if (is_free_5) begin
      left    <= left - 1'b1;
      is_full <= is_full || left == 1;
    end
    if (starts) begin
      left    <= cfg_k;
      is_full <= 1'b0;
    end
  end
{% endif %}

  reg write_half, read_half;

{% set reads = [["", "{read_half, row, 1'b1}", "high"], ["", "{read_half, row, 1'b0}", "low"]] %}
{% set write = ["valid[6]", "{write_half, index_6}", "role_6"] %}
{% set ram = {"name": "roles", "top": "ROLE-1", "last": "(2<<LOG_N)-1"} %}
{% include "ram" %}

  always @(posedge clk) begin
    write_half <= !rst && write_half != starts;
    if (starts_pass) read_half <= write_half;
  end

{% if nr.uplink %}
  assign {is_parity, is_message} = {high[1], low[1], high[0], low[0]};
{% else %}
  assign is_message = {high, low};
{% endif %}
endmodule
