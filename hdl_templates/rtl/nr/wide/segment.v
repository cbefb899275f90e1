// Cuts the payload a into the messages of its code blocks (5.2.1), with a latency of 3 cycles.
//
// Each message is shifted so that it ends on a word boundary, which lets the CRC take whole words only. In front of it
// come PREAMBLE words of zeros, which change no CRC.
{% if nr.dci %}
// For a DCI the preamble ends in the 24 ones of 7.3.2, and a payload of fewer than 12 bits is padded with zeros (7.3.1).
{% endif %}
{% if nr.uplink %}
// If A is odd and there are two code blocks, the last zero of the first preamble is the filler bit.
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,
{% for port in inner_ports %}
    input  wire «port.range»«port.name»,
{% endfor %}
    input  wire may_begin,  // the later stages have room for a code block
    output reg  begins,     // high for one cycle before the first word of a code block
    output reg  [«10 - log_p»:0] words_left,  // with `begins`: the words of the message and its preamble, minus 1
    input  wire has_left,   // the last word of the code block's CRC has left the stage
    input  wire «bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output wire in_ready,
    output wire «bus» out_data,
    output wire out_valid,
    output wire out_last
);
  localparam P = «p», LOG_P = «log_p»;
  localparam [10-LOG_P:0] PREAMBLE = «preamble_words»;
  localparam [1:0] IDLE = 0, SEND_PREAMBLE = 1, SEND_PAYLOAD = 2, WAIT_FOR_CRC = 3;

  // The index in the payload of the code block's last bit, and the number of its payload words minus 1.
  reg [10:0] first_block_end;
{% if nr.uplink %}
  reg [10:0] second_block_start;
  reg [10-LOG_P:0] second_block_words;
  reg [P-1:0] second_block_lanes;  // the lanes of its first word that belong to it
  reg shares_word;                 // the other lanes of that word end the first code block
  wire is_second = cfg_two_blocks && cfg_ends_frame;
  wire [LOG_P-1:0] last_lane = is_second ? cfg_a_minus_1[LOG_P-1:0] : first_block_end[LOG_P-1:0];
  wire [10-LOG_P:0] payload_words = is_second ? second_block_words : first_block_end[10:LOG_P];
{% else %}
  wire [LOG_P-1:0] last_lane = first_block_end[LOG_P-1:0];
  wire [10-LOG_P:0] payload_words = first_block_end[10:LOG_P];
{% endif %}
{% if nr.dci %}
  reg [P-1:0] last_word_lanes;  // the lanes of the payload's last word that belong to it
{% endif %}

  always @(posedge clk) begin
    first_block_end <= cfg_a_minus_1;
{% if nr.dci %}
    if (cfg_a_minus_1 < 11) first_block_end <= 11;
    last_word_lanes <= ~({P{1'b1}} << 1 << cfg_a_minus_1[LOG_P-1:0]);
{% endif %}
{% if nr.uplink %}
    if (cfg_two_blocks) first_block_end <= (cfg_a_minus_1 - 1'b1) >> 1;
    second_block_start <= (cfg_a_minus_1 + 1'b1) >> 1;
    second_block_words <= cfg_a_minus_1[10:LOG_P] - second_block_start[10:LOG_P];
    second_block_lanes <= {P{1'b1}} << second_block_start[LOG_P-1:0];
    shares_word <= cfg_two_blocks && !cfg_ends_frame && second_block_start[LOG_P-1:0] != 0;
{% endif %}
  end

  reg [1:0] state;
  reg is_pending;  // the frame has a code block that has not begun
  reg [PREAMBLE-1:0] preamble_step;  // one-hot
  reg is_last_word;
  reg has_ended;  // the payload is used up
  reg [LOG_P-1:0] shift;

  wire sends_payload = state == SEND_PAYLOAD && (in_valid || has_ended);
  wire sends = state == SEND_PREAMBLE || sends_payload;
  assign in_ready = state == SEND_PAYLOAD && !has_ended«" && !(is_last_word && shares_word)" if nr.uplink else ""»;

  always @(posedge clk) begin
    begins <= state == IDLE && (is_pending || cfg_starts) && may_begin && !begins;
    if (cfg_starts) {is_pending, has_ended} <= 2'b10;
    if (begins) is_pending <= «"!cfg_ends_frame" if nr.uplink else "1'b0"»;
    if (in_valid && in_ready && in_last) has_ended <= 1'b1;
    preamble_step <= preamble_step << 1;
    if (sends) {words_left, is_last_word} <= {words_left - 1'b1, words_left == 1};

    case (state)
      IDLE: begin
        {words_left, shift, preamble_step} <= {payload_words + PREAMBLE, last_lane, «preamble_words»'d1};
        if (begins) state <= SEND_PREAMBLE;
      end
      SEND_PREAMBLE: if (preamble_step[PREAMBLE-1]) state <= SEND_PAYLOAD;
      SEND_PAYLOAD:  if (sends_payload && is_last_word) state <= WAIT_FOR_CRC;
      WAIT_FOR_CRC:  if (has_left) state <= IDLE;
    endcase

    if (rst) {state, is_pending, begins} <= {IDLE, 2'b00};
  end

  // Each word that leaves is cut from the newest word and the one before it.
  reg [P-1:0] word_1;
  reg [P-1:1] previous;
  reg [3:1] valid, last;
{% if nr.uplink %}
  reg is_first_word;
{% endif %}
  reg [P-1:0] lanes;
  assign {out_valid, out_last} = {valid[3], last[3]};

  always @* begin
    lanes = {P{!has_ended}};
{% if nr.dci %}
    if (in_last) lanes = lanes & last_word_lanes;
{% endif %}
{% if nr.uplink %}
    if (is_first_word) lanes = lanes & second_block_lanes;
{% endif %}
  end

  always @(posedge clk) begin
    word_1 <= state == SEND_PAYLOAD ? in_data & lanes : «preamble»;
{% if nr.uplink %}
    if (begins || sends_payload) is_first_word <= begins && is_second;
{% endif %}
    if (valid[1]) previous <= word_1[P-1:1];
    if (begins) previous <= 0;
    {valid, last} <= {valid[2:1], sends, last[2:1], sends_payload && is_last_word};
    if (rst) {valid, last} <= 0;
  end

  «name»_funnel align (.clk(clk), .bits({word_1, previous}), .shift(shift), .out(out_data));
endmodule
