// Appends the CRC of «polynomial» to each message, at one word per cycle and with a latency of 4 cycles. Bit 0 enters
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

  // The whole stage advances when its output is ready. The input waits while the extra words of the CRC go out.
  wire en = out_ready;
  reg  waiting;
  reg  [«extra_bits - 1»:0] extra_left;  // the extra words that are still to go out
  wire takes = in_valid && !waiting;
  assign in_ready = en && !waiting;

  reg [P-1:0] previous, aligned_1, word_1, word_2, word_3;
  reg [L-1:0] share_2, remainder_3;  // in the order of sending: the highest coefficient is bit 0
  reg [3:1] is_word, ends_message, is_valid, is_last;
  reg is_open;  // remainder_3 belongs to a message that has not ended
{% if dest_bits %}
  reg [«dest_bits - 1»:0] code_1, code_2, code_3;
{% endif %}

  wire [2*P-1:0] both = {in_data, previous} >> «used_0»;
  wire [L-1:0] share, carried;
  wire unused = ^both[2*P-1:P];

  genvar i;
  generate
    for (i = 0; i < L; i = i + 1) begin : coefficient
      assign share[i]   = ^(aligned_1 & FROM_WORD[i*P+:P]);
      assign carried[i] = ^(remainder_3 & FROM_REMAINDER[i*L+:L]);
    end
  endgenerate

  // The message's last bits, and then the check bits.
  wire [TAIL_BITS-1:0] check = «widened_check»;
  wire [TAIL_BITS-1:0] word = «widened_word»;
  wire [TAIL_BITS-1:0] ending = (check << «used_3») | (word & ~({TAIL_BITS{1'b1}} << «used_3»));
  reg  [TAIL_BITS-1:0] tail;
  assign out_data = tail[P-1:0];

  always @(posedge clk) begin
    if (en) begin
      previous <= (in_data & {P{takes && !in_last}}) | (previous & {P{!takes}});  // gates, so that there is one enable
      aligned_1 <= both[P-1:0];
      share_2 <= share;
      if (is_word[2]) begin
        remainder_3 <= share_2 ^ (carried & {L{is_open}});
        is_open <= !ends_message[2];
      end
      {word_1, word_2, word_3} <= {in_data, word_1, word_2};
      tail <= ends_message[3] ? ending : is_word[3] ? word : tail >> P;

      extra_left <= waiting ? extra_left - 1'b1 : «extra_0»;
      waiting <= waiting ? extra_left != 1 : takes && in_last && «extra_0» != 0;
      is_word <= {is_word[2:1], takes};
      ends_message <= {ends_message[2:1], takes && in_last};
      {out_valid, is_valid} <= {is_valid, takes || waiting};
      {out_last, is_last} <= {is_last, waiting ? extra_left == 1 : takes && in_last && «extra_0» == 0};
{% if dest_bits %}
      {out_dest, code_3, code_2, code_1} <= {code_3, code_2, code_1, waiting ? code_1 : in_dest};
{% endif %}
    end

    if (rst) {previous, waiting, is_open, is_word, is_valid, is_last, out_valid, out_last} <= 0;
  end
endmodule
