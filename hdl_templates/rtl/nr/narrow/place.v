// Builds u (5.3.1.2): the bits of a code block on the information set, and zeros elsewhere. The core needs the highest
// index first, so the code block is stored and read from its end. The first word leaves 7 cycles after block_starts.
//
// A pass over u starts when the code block and the set are complete, and out_ready says that rate matching has room. It
// never stalls. The memory is a ping-pong buffer, so the next code block arrives meanwhile.
{% if nr.uplink %}
//
// A parity-check bit is a sum of bits at lower indices, which a pass reaches later. So such a code block first gets a parity
// pass, which adds up all its bits. The data pass subtracts each bit again, which leaves the sum of those below it.
{% endif %}
{% set registers = ["out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam LOG_N = «log_n», K_BITS = «k_bits»;

  // A row is two indices. The suffix _n, like bit n of `valid` and `last`, is the pipeline stage.
  reg [5:0] valid, last;
  reg [LOG_N-1:1] row;
  localparam [1:0] IDLE = 2'b00, START_PASS = 2'b01, READ_ROWS = 2'b10;
  reg [1:0] state;
  wire starts_pass = state[0], reads_rows = state[1];
{% if nr.uplink %}
  localparam DATA_PASS = 1'b0, PARITY_PASS = 1'b1;
  reg pass, is_summed;
{% endif %}
  wire has_set;
  wire [1:0] is_message_1«", is_parity_1" if nr.uplink else ""»;

  «name»_set info_set (
      .clk(clk), .rst(rst),
{% for line in inner_connections %}
      «line»,
{% endfor %}
      .is_ready(has_set), .starts_pass(starts_pass), .row(row),«" .is_parity(is_parity_1)," if nr.uplink else ""» .is_message(is_message_1)
  );

  reg is_complete, write_half, read_half;
  reg [K_BITS-1:0] next;  // 1 + the bits that the rows so far have used

{% set reads = [["", "{read_half, next[K_BITS-1:1], 1'b1}", "odd_3"], ["", "{read_half, next[K_BITS-1:1], 1'b0}", "even_3"]] %}
{% set write = ["in_valid && in_ready", "{write_half, in_place}", "in_data"] %}
{% set ram = {"name": "bits", "top": 0, "last": "(2<<K_BITS)-1"} %}
{% include "ram" %}

  assign in_ready = !is_complete;
  assign block_starts = starts_pass«" && pass == DATA_PASS" if nr.uplink else ""»;

  always @(posedge clk) begin
    if (in_valid && in_last) is_complete <= 1'b1;
    if (starts_pass) read_half <= write_half;
    if (block_starts) begin
      is_complete <= 1'b0;
      write_half  <= !write_half;
    end
    if (rst) {is_complete, write_half} <= 0;
  end

  // A pass counts the rows down.«" The core takes one bit per cycle, so a row of a data pass takes two." if p == 1 else ""»
  wire is_idle = state == IDLE && valid == 0;
{% if nr.uplink %}
  wire has_summed_all = pass == PARITY_PASS && next[4:0] == cfg_k[4:0] + 1'b1;  // no message bit is in a lower row
{% endif %}
  wire continues = reads_rows && !(valid[0] && last[0])«" && !has_summed_all" if nr.uplink else ""»;

  always @(posedge clk) begin
    if (starts_pass || continues) state <= READ_ROWS;
    else state <= is_idle && is_complete && has_set && out_ready ? START_PASS : IDLE;
{% if p == 1 %}
    valid <= {valid[4:0], starts_pass || (continues && «"(pass == PARITY_PASS || !valid[0])" if nr.uplink else "!valid[0]"»)};
{% else %}
    valid <= {valid[4:0], starts_pass || continues};
{% endif %}
    last[5:1] <= last[4:0];
    if (valid[0]) begin
      row     <= row - 1'b1;
      last[0] <= row == 1;
    end
    if (starts_pass) begin
      row     <= cfg_n_minus_1[LOG_N-1:1];
      last[0] <= 1'b0;
    end
{% if nr.uplink %}

    if (is_idle) pass <= cfg_has_parity && !is_summed ? PARITY_PASS : DATA_PASS;
    if (starts_pass) is_summed <= pass == PARITY_PASS;
{% endif %}
    if (rst) {state, valid«", is_summed" if nr.uplink else ""»} <= 0;
  end

  // Each row takes the next bits of the code block, which the memory gives in pairs. After an odd number of bits, the first
  // of them is left over from the previous pair.
  reg [1:0] is_message_2, is_message_3, is_message_4, word_4, message_5;
  reg is_odd_3, is_odd_4, left_over;

  wire first_4 = is_odd_4 ? left_over : word_4[0], second_4 = is_odd_4 ? word_4[0] : word_4[1];

  always @(posedge clk) begin
    {is_message_2, is_message_3, is_message_4} <= {is_message_1 & {2{valid[1]}}, is_message_2, is_message_3};
    next <= starts_pass ? 1 : next + {{(K_BITS - 2) {1'b0}}, &is_message_2, ^is_message_2};
    is_odd_3 <= !next[0];
    is_odd_4 <= is_odd_3;
    word_4   <= {odd_3, even_3};
    if (is_message_4 != 0) left_over <= word_4[1];
    message_5 <= is_message_4 & {first_4, is_message_4[1] ? second_4 : first_4};
  end

{% if nr.uplink %}
  // The standard's cyclic register y is one sum for each index mod 5. A one-hot ring selects the sum of each index.
  reg [1:0] is_parity_2, is_parity_3, is_parity_4, is_parity_5;
  reg [4:0] sums, high_turn;

  wire [4:0] low_turn = {high_turn[3:0], high_turn[4]};
  wire [1:0] u_5 = message_5 | (is_parity_5 & {|(sums & high_turn), |(sums & low_turn)});
  wire leaves_5 = valid[5] && pass == DATA_PASS;

  always @(posedge clk) begin
    {is_parity_2, is_parity_3, is_parity_4, is_parity_5} <= {is_parity_1, is_parity_2, is_parity_3, is_parity_4};
    if (valid[5]) begin
      sums <= sums ^ (high_turn & {5{message_5[1]}}) ^ (low_turn & {5{message_5[0]}});
      high_turn <= {low_turn[3:0], low_turn[4]};
    end
    if (starts_pass) high_turn <= 1;
    if (starts_pass && pass == PARITY_PASS) sums <= 0;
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

`ifndef SYNTHESIS
  always @(posedge clk)
    if (!rst && in_valid && in_place >= cfg_k && !is_complete) $error("a bit was placed outside its code block");
`endif
endmodule
