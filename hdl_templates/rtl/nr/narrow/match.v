// Rate matching (5.4.1). It stores the d of a code block, and reads it in the order of transmission:
// e_k = d_J(k mod N), with k offset by N - E when puncturing. So the sub-block interleaver J and bit selection only
// compute addresses«", as does the channel interleaver" if nr.triangle else ""».
// The first bit reaches the packer 7 cycles after d is complete, if the previous code block has left.
{% if nr.sci2 %}
// A second-stage SCI has the same channel interleaver, so here it counts as uplink.
{% endif %}
//
// The input cannot stall: in_ready only says that a further code block may start. The memory is a ping-pong buffer, so one
// code block arrives while the previous one leaves. The suffix _n is the pipeline stage.
{% set is_triangle = "cfg_triangle" if nr.sci2 else "cfg_uplink" %}
{% set ends_frame = "cfg_ends_frame" if nr.uplink else "1'b1" %}
{% set pads = "cfg_pads_codeword" if nr.uplink else "1'b0" %}
{% set registers = [] %}
{% include "stage_ports" %}
  localparam P = «p», LOG_N = «log_n», LOG_P = «log_p»;

  wire en;  // the clock enable of the read side
  reg swaps;  // the ping-pong buffer changes sides
  reg is_reading;

  // The code block that arrives, and its configuration (next_*).
  reg [LOG_N-1:LOG_P] row;
  reg write_half, has_next, is_complete;
  reg [LOG_N-1:0] next_n_minus_1;
  reg [13:0] next_e;
  reg next_punctures«", next_uplink, next_ends_frame, next_pads" if nr.triangle else ""»;

  assign in_ready = !has_next;

  always @(posedge clk) begin
    if (in_valid) begin
      row         <= row - 1'b1;
      is_complete <= in_last;
    end
    if (block_starts) begin
      has_next       <= 1'b1;
      row            <= cfg_n_minus_1[LOG_N-1:LOG_P];
      next_n_minus_1 <= cfg_n_minus_1;
      next_e         <= cfg_e;
      next_punctures <= cfg_punctures;
{% if nr.triangle %}

      next_uplink     <= «is_triangle»;
      next_ends_frame <= «ends_frame»;
      next_pads       <= «pads» && «ends_frame»;
{% endif %}
    end
    if (en && swaps) begin
      {has_next, is_complete} <= 0;
      write_half <= !write_half;
    end
    if (rst) {has_next, is_complete, write_half} <= 0;
  end

{% if nr.triangle %}
  // Meanwhile, the side T of the channel interleaver's triangle grows until T(T + 1)/2 >= E.
  reg [7:0] side;
  reg [14:0] cells_left;  // E - 1 minus the cells so far, which turns negative when there are enough
  wire is_sized = cells_left[14] || !next_uplink;

  always @(posedge clk)
    if (block_starts) begin
      side       <= 0;
      cells_left <= {1'b0, cfg_e} - 1'b1;
    end else if (!is_sized) begin
      side       <= side + 1'b1;
      cells_left <= cells_left + ~{7'd0, side};  // subtracts the side + 1 cells of one more diagonal
    end

{% endif %}
  // Bit selection. A position in the circular buffer counts mod N, and positions 0 to E - 1 are sent. A punctured code
  // block sends its last E bits instead. Every N divides 1024, so those are the E positions below 1024, whatever N is.
  reg [LOG_N-1:0] n_minus_1;
  reg [13:0] limit;
{% if nr.triangle %}
  reg ends_frame, pads;
{% endif %}

  wire [14*P-1:0] positions_1;
  wire [P-1:0] is_cell_1;
  wire ends_1;
  reg [P-1:0] is_sent_2, is_sent_3, is_sent_4, is_sent_5;
  reg [6:2] ends;  // the slot after the last bit of the code block
  reg is_past_2;

  «name»_order order (
      .clk(clk), .rst(rst), .en(en), .starts(swaps), .first(next_punctures ? -next_e[9:0] : 10'd0),
{% if nr.triangle %}
      .is_triangle(next_uplink), .side(side),
{% endif %}
      .is_past(is_past_2), .positions(positions_1), .is_cell(is_cell_1), .ends(ends_1)
  );

  // Each lane reads the word of d that has its bit.
  wire [P-1:0] is_below_1;
  wire [LOG_N-1:0] index_3[0:P-1];

  genvar j;
  generate
    for (j = 0; j < P; j = j + 1) begin : lane
      wire [13:0] position_1 = positions_1[14*j+:14];

      assign is_below_1[j] = position_1 < limit;
      «name»_subblock subblock (.clk(clk), .en(en), .n_minus_1(n_minus_1), .index(position_1[LOG_N-1:0]), .moved(index_3[j]));
    end
  endgenerate

{% set first_read = ["en", "{!write_half, index_3[0][LOG_N-1:LOG_P]}", "first_word_4"] %}
{% set second_read = ["en", "{!write_half, index_3[1][LOG_N-1:LOG_P]}", "second_word_4"] %}
{% set reads = [first_read, second_read][:p] %}
{% set write = ["in_valid", "{write_half, row}", "in_data"] %}
{% set ram = {"name": "words", "top": "P-1", "last": "(2<<LOG_N)/P-1"} %}
{% include "ram" %}

{% if p > 1 %}
  reg [1:0] places_4;
  always @(posedge clk) if (en) places_4 <= {index_3[1][0], index_3[0][0]};
{% endif %}
  wire [P-1:0] bits_4 = «"{second_word_4[places_4[1]], first_word_4[places_4[0]]}" if p > 1 else "first_word_4"»;
  reg  [P-1:0] bits_5;

  always @(posedge clk) begin
    if (en) begin
      swaps      <= is_complete«" && is_sized" if nr.triangle else ""» && !is_reading && !swaps;
      is_reading <= swaps || (is_reading && !ends[5]);
      if (swaps) begin
        n_minus_1 <= next_n_minus_1;
        limit     <= next_punctures ? 14'd1024 : next_e;
{% if nr.triangle %}
        {ends_frame, pads} <= {next_ends_frame, next_pads};
{% endif %}
      end

      bits_5 <= bits_4 & is_sent_4;
      is_past_2 <= is_cell_1[0] && !is_below_1[0];
      {is_sent_2, is_sent_3, is_sent_4, is_sent_5} <= {is_cell_1 & is_below_1, is_sent_2, is_sent_3, is_sent_4};
{% if nr.triangle %}
      if (ends[4]) is_sent_5[0] <= pads;  // the zero that follows two code blocks if E is odd (6.3.1.5)
{% endif %}
      ends <= {ends[5]«" && ends_frame" if nr.triangle else ""», ends[4:2], ends_1};
    end
    if (rst) {swaps, is_reading, is_past_2, is_sent_2, is_sent_3, is_sent_4, is_sent_5, bits_5, ends} <= 0;
  end

  «name»_pack pack (
      .clk(clk), .rst(rst), .en(en), .bits(bits_5), .is_sent(is_sent_5), .ends(ends[6]),«" .last_keep(coded_last_keep)," if bytes else ""»
      .out_data(out_data), .out_last(out_last), .out_valid(out_valid), .out_ready(out_ready)
  );

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && in_valid && (!has_next || is_complete)) $error("a word of d arrived outside its code block");
    if (!rst && block_starts && has_next) $error("a code block started while the buffer was full");
  end
`endif
endmodule
