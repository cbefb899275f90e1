// Rate matching (5.4.1). It keeps a block's d, and reads it in the order of sending. So the sub-block interleaver and
// the choice of bits are only its addresses«", as is the channel interleaver" if nr.uplink else ""».
//
// Every valid word is taken, and in_ready says that a further block may start. The memory has two halves, so that
// one comes in while the one before leaves. A name ends in the enabled clocks since its position was chosen.
{% set registers = [] %}
{% include "stage_ports" %}
  localparam P = «p», LOG_N = «log_n», LOG_P = «log_p»;

  wire en;  // moves all that reads
  reg hands_over, is_reading;

  // The block that comes in, with its plan.
  «attributes» reg [P-1:0] words[0:(2<<LOG_N)/P-1];
  reg [LOG_N-1:LOG_P] row;
  reg write_half, is_due, is_whole;
  reg [LOG_N-1:0] due_top;
  reg [13:0] due_e;
  reg due_punctures«", due_uplink, due_ends_frame, due_pads" if nr.uplink else ""»;

  assign in_ready = !is_due;

  always @(posedge clk) begin
    if (in_valid) begin
      words[{write_half, row}] <= in_data;
      row      <= row - 1'b1;
      is_whole <= in_last;
    end
    if (block_starts) begin
      is_due        <= 1'b1;
      row           <= cfg_n_minus_1[LOG_N-1:LOG_P];
      due_top       <= cfg_n_minus_1;
      due_e         <= cfg_e;
      due_punctures <= cfg_punctures;
{% if nr.uplink %}

      due_uplink     <= cfg_uplink;
      due_ends_frame <= cfg_ends_frame;
      due_pads       <= cfg_pads_codeword && cfg_ends_frame;
{% endif %}
    end
    if (en && hands_over) begin
      {is_due, is_whole} <= 0;
      write_half <= !write_half;
    end
    if (rst) {is_due, is_whole, write_half} <= 0;
  end

{% if nr.uplink %}
  // Meanwhile, the side of the channel interleaver's triangle grows until that has E cells.
  reg [7:0] side;
  reg [14:0] lacking;  // cells, less 1
  wire is_sized = lacking[14] || !due_uplink;

  always @(posedge clk)
    if (block_starts) begin
      side    <= 0;
      lacking <= {1'b0, cfg_e} - 1'b1;
    end else if (!is_sized) begin
      side    <= side + 1'b1;
      lacking <= lacking + ~{7'd0, side};  // less the side + 1 cells of a further diagonal
    end

{% endif %}
  // The block that leaves. A position counts mod N, and the bits that are sent have those from 0 to E - 1. A punctured
  // block sends its last E. Every N divides 1024, so those are the E positions below 1024, whatever N is.
  reg [LOG_N-1:0] top;
  reg [13:0] limit;
{% if nr.uplink %}
  reg ends_frame, pads;
{% endif %}

  wire [14*P-1:0] positions_1;
  wire [P-1:0] is_cell_1;
  wire ends_1;
  reg [P-1:0] is_sent_2, is_sent_3, is_sent_4, is_sent_5;
  reg [6:2] ends;  // the slot after the block's last
  reg is_past_2;

  «name»_order order (
      .clk(clk), .rst(rst), .en(en), .starts(hands_over), .first(due_punctures ? -due_e[9:0] : 10'd0),
{% if nr.uplink %}
      .is_triangle(due_uplink), .side(side),
{% endif %}
      .is_past(is_past_2), .positions(positions_1), .is_cell(is_cell_1), .ends(ends_1)
  );

  wire [P-1:0] is_below_1, bits_4;
  reg [P-1:0] bits_5;

  genvar j;
  generate
    for (j = 0; j < P; j = j + 1) begin : lane
      wire [13:0] position_1 = positions_1[14*j+:14];
      wire [LOG_N-1:0] index_3;
      reg [P-1:0] word_4;
{% if p > 1 %}
      reg place_4;
{% endif %}

      assign is_below_1[j] = position_1 < limit;
      «name»_subblock subblock (.clk(clk), .en(en), .top(top), .index(position_1[LOG_N-1:0]), .moved(index_3));

      always @(posedge clk)
        if (en) begin
          word_4 <= words[{!write_half, index_3[LOG_N-1:LOG_P]}];
{% if p > 1 %}
          place_4 <= index_3[0];
{% endif %}
        end
      assign bits_4[j] = «"word_4[place_4]" if p > 1 else "word_4"»;
    end
  endgenerate

  always @(posedge clk) begin
    if (en) begin
      hands_over <= is_whole«" && is_sized" if nr.uplink else ""» && !is_reading && !hands_over;
      is_reading <= hands_over || (is_reading && !ends[5]);
      if (hands_over) begin
        top   <= due_top;
        limit <= due_punctures ? 14'd1024 : due_e;
{% if nr.uplink %}
        {ends_frame, pads} <= {due_ends_frame, due_pads};
{% endif %}
      end

      bits_5 <= bits_4 & is_sent_4;
      is_past_2 <= is_cell_1[0] && !is_below_1[0];
      {is_sent_2, is_sent_3, is_sent_4, is_sent_5} <= {is_cell_1 & is_below_1, is_sent_2, is_sent_3, is_sent_4};
{% if nr.uplink %}
      if (ends[4]) is_sent_5[0] <= pads;  // the zero after two blocks, where E is odd
{% endif %}
      ends <= {ends[5]«" && ends_frame" if nr.uplink else ""», ends[4:2], ends_1};
    end
    if (rst) {hands_over, is_reading, is_past_2, is_sent_2, is_sent_3, is_sent_4, is_sent_5, bits_5, ends} <= 0;
  end

  «name»_pack pack (
      .clk(clk), .rst(rst), .en(en), .bits(bits_5), .is_sent(is_sent_5), .ends(ends[6]),«" .last_keep(coded_last_keep)," if bytes else ""»
      .out_data(out_data), .out_last(out_last), .out_valid(out_valid), .out_ready(out_ready)
  );
endmodule
