// The sub-block interleaver (5.4.1.1) and bit selection (5.4.1.2): e_k = y_((first + k) mod N), where y_n = d_J(n).
//
// The circular buffer y is never stored. Each of its words is put together from two rows of d as it is read. For each
// chunk that is asked for, the module gives the next `count` bits of e in the lowest lanes, with a latency of 8 cycles.
module «module» (
    input  wire clk,
    input  wire rst,
    // d, from its highest row down.
    input  wire «bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output reg  [2:0] write_slot,  // counts the code blocks that are stored
    input  wire [1:0] read_slot,   // must be steady for 3 cycles after the last chunk
    input  wire starts,            // two cycles or more before the first chunk
    input  wire [«log_n - 1»:0] first,  // with `starts`
    input  wire [«log_n - 1»:5] length,  // the high bits of N - 1, from the cycle after `starts`
    input  wire [«log_p»:0] count,
    input  wire valid,
    output wire «bus» bits
);
  localparam P = «p», LOG_P = «log_p», LOG_N = «log_n», ROW_BITS = LOG_N - LOG_P;

  // Each of the four slots is filled from its top down, so a short code leaves its lowest rows unused.
  reg [ROW_BITS-1:0] write_row;

  always @(posedge clk) begin
    if (in_valid) write_row <= in_last ? ~0 : write_row - 1'b1;
    if (in_valid && in_last) write_slot <= write_slot + 1'b1;
    if (rst) {write_slot, write_row} <= {3'd0, {ROW_BITS{1'b1}}};
  end

  // A chunk can reach into the next word of y, so `ahead` points one word past its first bit. That pointer moves on by at
  // most one word per chunk, and the word below it is the one that was read before. The suffix _n of a name is its
  // pipeline stage.
  reg [LOG_N:0] ahead;
  reg primes, word_is_odd;
  reg [5:1] has_moved;
  reg [ROW_BITS:0] address_1;
  wire [LOG_N-1:0] n_minus_1 = {length, 5'h1f};
  wire [ROW_BITS-1:0] last_word = n_minus_1[LOG_N-1:LOG_P];
  wire unused = ^n_minus_1[LOG_P-1:0];

  always @(posedge clk) begin
    primes <= starts;
    ahead <= starts ? {1'b0, first} : ahead + {{ROW_BITS{1'b0}}, primes ? «log_p + 1»'d«p» : valid ? count : «log_p + 1»'d0};
    address_1 <= ({last_word, 1'b1} & ~{1'b0, last_word}) | {1'b0, ahead[LOG_N-1:LOG_P] & last_word};
    word_is_odd <= ahead[LOG_P];
    has_moved <= {has_moved[4:1], ahead[LOG_P] != word_is_odd};
  end

  wire [ROW_BITS-1:0] row_a_3, row_b_3;
  wire [«pattern_bits - 1»:0] pattern_3;
  reg  [«pattern_bits - 1»:0] pattern_4, pattern_5;
  reg  [P-1:0] a, b, upper, lower;
  wire [LOG_P-1:0] shift_6;

  «name»_subblocks subblocks (.clk(clk), .address(address_1), .entry({pattern_3, row_b_3, row_a_3}));

{% set reads = [["", "{read_slot, row_a_3}", "a_4"], ["", "{read_slot, row_b_3}", "b_4"]] %}
{% set write = ["in_valid", "{write_slot[1:0], write_row}", "in_data"] %}
{% set ram = {"name": "d", "top": "P-1", "last": "(4<<ROW_BITS)-1"} %}
{% include "ram" %}

  always @(posedge clk) begin
    {a, b, pattern_5, pattern_4} <= {a_4, b_4, pattern_4, pattern_3};
    case (pattern_5)
{% for lines in patterns %}
{% if lines | length == 1 %}
      «"default" if loop.last else loop.index0»: upper <= {«lines[0]»};
{% else %}
      «"default" if loop.last else loop.index0»: upper <= {
{% for line in lines %}
        «line»{% if not loop.last %},{% endif %}
{% endfor %}
      };
{% endif %}
{% endfor %}
    endcase
    if (has_moved[5]) lower <= upper;
  end

  «name»_delay #(.CYCLES(6), .WIDTH(LOG_P)) delay_shift (.clk(clk), .en(1'b1), .d(ahead[LOG_P-1:0]), .q(shift_6));
  «name»_funnel align (.clk(clk), .bits({upper[P-2:0], lower}), .shift(shift_6), .out(bits));
endmodule
