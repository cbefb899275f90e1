// Keeps a block, and puts its bits on the information set (5.3.1.2). u leaves with its highest index first, as the
// core needs it, so the block is read from its end.
//
// A pass over u starts when the block and the set are whole, and out_ready says that rate matching has room for it.
// After that nothing waits. The memory has two halves, so the next block comes in meanwhile.
{% if nr.uplink %}
//
// A parity-check bit is a sum of bits at lower indices, which a pass meets later. So such a block gets a dry pass
// first, which sums all its bits. The real pass takes each out again, which leaves the sum of those below.
{% endif %}
{% set registers = ["out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam LOG_N = «log_n», K_BITS = «k_bits»;

  // A row is two indices. A name ends in the clocks since its row was addressed.
  reg [5:0] valid, last;
  reg [LOG_N-1:1] row;
  reg opens, walking;  // a pass is about to start; it has rows to go
{% if nr.uplink %}
  reg dry, is_summed;
{% endif %}
  wire has_set;
  wire [1:0] is_message_1«", is_parity_1" if nr.uplink else ""»;

  «name»_set info_set (
      .clk(clk), .rst(rst),
{% for line in inner_connections %}
      «line»,
{% endfor %}
      .is_ready(has_set), .opens(opens), .row(row),«" .is_parity(is_parity_1)," if nr.uplink else ""» .is_message(is_message_1)
  );

  «attributes» reg bits[0:(2<<K_BITS)-1];
  reg is_whole, write_half, read_half;
  reg [K_BITS-1:0] next;  // 1 + the bits that the rows so far have used
  reg [1:0] word_3;

  assign in_ready = !is_whole;
  assign block_starts = opens«" && !dry" if nr.uplink else ""»;

  always @(posedge clk) begin
    if (in_valid && in_ready) bits[{write_half, in_place}] <= in_data;
    word_3 <= {bits[{read_half, next[K_BITS-1:1], 1'b1}], bits[{read_half, next[K_BITS-1:1], 1'b0}]};

    if (in_valid && in_last) is_whole <= 1'b1;
    if (opens) read_half <= write_half;
    if (block_starts) begin
      is_whole   <= 1'b0;
      write_half <= !write_half;
    end
    if (rst) {is_whole, write_half} <= 0;
  end

  // The rows.«" The core takes a bit a clock, so a row of its pass has two clocks." if p == 1 else ""»
  wire is_idle = !opens && !walking && valid == 0;
{% if nr.uplink %}
  wire is_spent = dry && next[4:0] == cfg_k[4:0] + 1'b1;  // no bit lies lower
{% endif %}
  wire goes_on = walking && !(valid[0] && last[0])«" && !is_spent" if nr.uplink else ""»;

  always @(posedge clk) begin
    opens <= is_idle && is_whole && has_set && out_ready;
    walking <= opens || goes_on;
{% if p == 1 %}
    valid <= {valid[4:0], opens || (goes_on && «"(dry || !valid[0])" if nr.uplink else "!valid[0]"»)};
{% else %}
    valid <= {valid[4:0], opens || goes_on};
{% endif %}
    last[5:1] <= last[4:0];
    if (valid[0]) begin
      row     <= row - 1'b1;
      last[0] <= row == 1;
    end
    if (opens) begin
      row     <= cfg_n_minus_1[LOG_N-1:1];
      last[0] <= 1'b0;
    end
{% if nr.uplink %}

    if (is_idle) dry <= cfg_has_parity && !is_summed;
    if (opens) is_summed <= dry;
{% endif %}
    if (rst) {opens, walking, valid«", is_summed" if nr.uplink else ""»} <= 0;
  end

  // A row takes the next bits of the block, which the memory gives in pairs. After an odd count, the first of them
  // is left over from the pair before.
  reg [1:0] is_message_2, is_message_3, is_message_4, word_4, message_5;
  reg is_odd_3, is_odd_4, left_over;

  wire first_4 = is_odd_4 ? left_over : word_4[0], second_4 = is_odd_4 ? word_4[0] : word_4[1];

  always @(posedge clk) begin
    {is_message_2, is_message_3, is_message_4} <= {is_message_1 & {2{valid[1]}}, is_message_2, is_message_3};
    next <= opens ? 1 : next + {{(K_BITS - 2) {1'b0}}, &is_message_2, ^is_message_2};
    is_odd_3 <= !next[0];
    is_odd_4 <= is_odd_3;
    word_4   <= word_3;
    if (is_message_4 != 0) left_over <= word_4[1];
    message_5 <= is_message_4 & {first_4, is_message_4[1] ? second_4 : first_4};
  end

{% if nr.uplink %}
  // There is a sum for each index mod 5, and a one-hot ring says whose turn it is.
  reg [1:0] is_parity_2, is_parity_3, is_parity_4, is_parity_5;
  reg [4:0] sums, high_turn;

  wire [4:0] low_turn = {high_turn[3:0], high_turn[4]};
  wire [1:0] u_5 = message_5 | (is_parity_5 & {|(sums & high_turn), |(sums & low_turn)});
  wire leaves_5 = valid[5] && !dry;

  always @(posedge clk) begin
    {is_parity_2, is_parity_3, is_parity_4, is_parity_5} <= {is_parity_1, is_parity_2, is_parity_3, is_parity_4};
    if (valid[5]) begin
      sums <= sums ^ (high_turn & {5{message_5[1]}}) ^ (low_turn & {5{message_5[0]}});
      high_turn <= {low_turn[3:0], low_turn[4]};
    end
    if (opens) high_turn <= 1;
    if (opens && dry) sums <= 0;
  end
{% else %}
  wire [1:0] u_5 = message_5;
  wire leaves_5 = valid[5];
{% endif %}

  reg [1:0] u_6;
{% if p == 1 %}
  reg has_second, ends;
  assign out_data = u_6[1];

  always @(posedge clk) begin
    u_6 <= leaves_5 ? u_5 : u_6 << 1;
    has_second <= leaves_5;
    ends       <= leaves_5 && last[5];
    out_valid <= leaves_5 || has_second;
    out_last  <= ends;
    if (rst) {has_second, out_valid} <= 0;
  end
{% else %}
  assign out_data = u_6;

  always @(posedge clk) {u_6, out_last, out_valid} <= {u_5, last[5], leaves_5 && !rst};
{% endif %}
endmodule
