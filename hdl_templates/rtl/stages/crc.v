// Appends the CRC of «polynomial» to each message, at one word per cycle and with a latency of 5 cycles. Bit 0 enters
// first, and the highest coefficient leaves first. The suffix _n of a name is its pipeline stage.
//
// Zeros in front of a message do not change its remainder. So the message is shifted until it ends on a word boundary,
// and every word then takes the same step. The start value and the final XOR together add one constant.
{% set registers = ["out_dest", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam P = «p», L = «degree»;
  localparam TAIL_BITS = «tail_bits»;  // the whole words that hold a message's last word and its CRC
{% include "by_code" %}

  // Bit i of the next remainder is the XOR of the bits that row i of each table marks. Row 0 stands last.
  localparam [L*P-1:0] FROM_WORD = {
{% for line in from_word %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
  localparam [L*L-1:0] FROM_REMAINDER = {
{% for line in from_remainder %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };

  // The input waits while the extra words of the CRC go out.
  reg waiting;
  reg [«extra_bits - 1»:0] extra_left;  // the extra words that are still to go out
{% if runs_free %}

  // The buffer that follows has room for every word in flight, so only the input ever stalls.
  wire en = 1'b1;
  reg  ready;
  assign in_ready = ready;
  wire takes = in_valid && ready;
{% else %}

  // The whole stage advances when its output is ready.
  wire en = out_ready;
  assign in_ready = en && !waiting;
  wire takes = in_valid && !waiting;
{% endif %}
  wire waiting_next = waiting ? extra_left != 1 : takes && in_last && «extra_0» != 0;

  reg [P-1:0] word_1, word_2, word_3, word_4, aligned_2;
  reg [P-1:0] previous;  // the word of the message before word_1, or zeros
  reg [L-1:0] share_3, remainder_4;  // in the order of sending: the highest coefficient is bit 0
  reg [4:1] is_word, ends_message, is_valid, is_last;
  reg is_open;  // remainder_4 belongs to a message that has not ended
{% if dest_bits %}
  reg [«dest_bits - 1»:0] code_1, code_2, code_3, code_4;
{% endif %}

  wire [2*P-1:0] both = {word_1, previous} >> «used_1»;
  wire [L-1:0] share, carried;
  wire unused = ^both[2*P-1:P];

  genvar i;
  generate
    for (i = 0; i < L; i = i + 1) begin : coefficient
      assign share[i]   = ^(aligned_2 & FROM_WORD[i*P+:P]);
      assign carried[i] = ^(remainder_4 & FROM_REMAINDER[i*L+:L]);
    end
  endgenerate

  // The message's last bits, and then the check bits.
  wire [TAIL_BITS-1:0] check = «widened_check»;
  wire [TAIL_BITS-1:0] word = «widened_word»;
  wire [TAIL_BITS-1:0] ending = (check << «used_4») | (word & ~({TAIL_BITS{1'b1}} << «used_4»));
  reg  [TAIL_BITS-1:0] tail;
  assign out_data = tail[P-1:0];

  always @(posedge clk) begin
    if (en) begin
      // This is written as gates, so that it needs no enable of its own.
      previous <= (word_1 & {P{is_word[1] && !ends_message[1]}}) | (previous & {P{!is_word[1]}});
      aligned_2 <= both[P-1:0];
      share_3 <= share;
      if (is_word[3]) begin
        remainder_4 <= share_3 ^ (carried & {L{is_open}});
        is_open <= !ends_message[3];
      end
      {word_1, word_2, word_3, word_4} <= {in_data, word_1, word_2, word_3};
      tail <= ends_message[4] ? ending : is_word[4] ? word : tail >> P;

      extra_left <= waiting ? extra_left - 1'b1 : «extra_0»;
      waiting <= waiting_next;
      is_word <= {is_word[3:1], takes};
      ends_message <= {ends_message[3:1], takes && in_last};
      {out_valid, is_valid} <= {is_valid, takes || waiting};
      {out_last, is_last} <= {is_last, waiting ? extra_left == 1 : takes && in_last && «extra_0» == 0};
{% if dest_bits %}
      {out_dest, code_4, code_3, code_2, code_1} <= {code_4, code_3, code_2, code_1, waiting ? code_1 : in_dest};
{% endif %}
    end
{% if runs_free %}
    ready <= out_ready && !waiting_next && !rst;
{% endif %}

    if (rst) {previous, waiting, is_open, is_word, is_valid, is_last, out_valid, out_last} <= 0;
  end
endmodule
