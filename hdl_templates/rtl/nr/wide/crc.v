// CRC attachment (5.1): c is each message a(D), followed by the remainder of a(D) * D^L divided by the polynomial.
// It takes P bits per cycle, with a latency of 4 cycles, and the CRC follows 3 cycles after the message.
//
// The message ends on a word boundary, and the words in front of it hold bits that are not part of c.
{% if nr.uplink %}
// out_place is a word's address in a buffer in which the CRC starts at address 0.
{% endif %}
// The output cannot stall: out_ready only says that a further code block may begin.
{% set registers = ["out_data", "out_place", "out_last", "out_valid", "block_done"] %}
{% include "stage_ports" %}
  localparam P = «p», TAIL_WORDS = «tail_words»;  // the words of the longest CRC

  wire [P-1:0] message;
  wire [«10 - log_p»:0] «"words_left" if nr.uplink else "unused_words_left"»;
  wire message_valid, message_last;

  «name»_segment segment (
      .clk(clk), .rst(rst),
{% for line in inner_connections %}
      «line»,
{% endfor %}
      .may_begin(out_ready), .begins(block_begins), .has_left(out_last),
      .words_left(«"words_left" if nr.uplink else "unused_words_left"»),
      .in_data(in_data), .in_last(in_last), .in_valid(in_valid), .in_ready(in_ready),
      .out_data(message), .out_valid(message_valid), .out_last(message_last)
  );

  reg valid_1, last_1;
  genvar i;
{% for crc in crcs %}

  // «crc.name». Bit i of the next remainder is the XOR of the bits that row i of each table marks. Row 0 stands last.
  // Bit 0 of a remainder is its highest coefficient, which is sent first.
  localparam [«crc.degree»*P-1:0] «crc.name»_FROM_WORD = {
{% for line in crc.from_word %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
  localparam [«crc.degree»*«crc.degree»-1:0] «crc.name»_FROM_REMAINDER = {
{% for line in crc.from_remainder %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% set r = "remainder_" ~ crc.degree %}
  reg  [«crc.degree - 1»:0] «r», «r»_of_word;
  wire [«crc.degree - 1»:0] «r»_next_of_word, «r»_carried;

  generate
    for (i = 0; i < «crc.degree»; i = i + 1) begin : bit_of_«crc.degree»
      assign «r»_next_of_word[i] = ^(message & «crc.name»_FROM_WORD[i*P+:P]);
      assign «r»_carried[i] = ^(«r» & «crc.name»_FROM_REMAINDER[i*«crc.degree»+:«crc.degree»]);
    end
  endgenerate

  always @(posedge clk) begin
    «r»_of_word <= «r»_next_of_word;
    if (valid_1) «r» <= «r»_carried ^ «r»_of_word;
    if (block_begins) «r» <= 0;
  end
{% endfor %}

  // The CRC of the code block, and a 1 for each of its words.
  reg [TAIL_WORDS*P-1:0] check, tail;
  reg [TAIL_WORDS-1:0] check_words, tail_valid;
{% if nr.dci %}
  integer j;
{% endif %}

  always @* begin
    {check, check_words} = 0;
{% for crc in crcs %}
    «"if (" ~ crc.condition ~ ") " if crc.condition else ""»{check[«crc.degree - 1»:0], check_words[«crc.words - 1»:0]} =
        {remainder_«crc.degree», {«crc.words»{1'b1}}};
{% endfor %}
{% if nr.dci %}
    // The RNTI masks the last 16 bits, its highest bit first (7.3.2). It is 0 for the other channels.
    for (j = 0; j < 16; j = j + 1) check[8+j] = check[8+j] ^ cfg_rnti[15-j];
{% endif %}
  end

  always @(posedge clk) begin
    {valid_1, last_1, block_done} <= {message_valid, message_last, last_1};
    {tail, tail_valid} <= block_done ? {check, check_words} : {tail >> P, tail_valid >> 1};

    out_data  <= message_valid ? message : tail[P-1:0];
    out_valid <= message_valid || tail_valid[0];
    out_last  <= tail_valid == 1;
{% if nr.uplink %}
    out_place <= block_begins ? ~words_left : out_place + {«10 - log_p»'d0, out_valid};
{% endif %}

    if (rst) {valid_1, last_1, block_done, tail_valid, out_valid, out_last} <= 0;
  end
endmodule
