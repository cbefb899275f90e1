// Rate matching (5.4.1): from d to the bits that are sent, at P bits per cycle. On the downlink, the first word leaves
// 19 cycles after the last row of d has arrived.
{% if nr.triangle %}
// On the uplink, e passes the channel interleaver first, and the two code blocks of a frame are joined (5.5).
{% endif %}
{% if nr.sci2 %}
// A second-stage SCI has the same channel interleaver, so here it counts as uplink.
{% endif %}
//
// The input cannot stall: in_ready only says that there is a slot for a further code block. Nothing after that buffer
// stalls either. A FIFO takes the sink's backpressure, and a chunk is read only while that FIFO has room for all the
// chunks in flight.
{% set is_triangle = "cfg_triangle" if nr.sci2 else "cfg_uplink" %}
{% set ends_frame = "cfg_ends_frame" if nr.uplink else "1'b1" %}
{% set pads = "cfg_pads_codeword" if nr.uplink else "1'b0" %}
{% set registers = ["in_ready"] %}
{% include "stage_ports" %}
  localparam P = «p», LOG_P = «log_p», LOG_N = «log_n»;
  localparam SELECT_LATENCY = 8;
  localparam FIFO_BITS = 5, FIFO_LIMIT = 12;  // up to 18 more words can arrive after the limit is reached
  localparam INDEX_BITS = «index_bits»;

  // The configuration of each code block waits in a queue, from its begin until its d is read.
  localparam CONFIG_BITS = «config_bits»;
  wire [13:0] queued_e;
  wire [LOG_N-1:5] queued_length;
  wire queued_punctures«", queued_uplink, queued_ends_frame, queued_pads" if nr.triangle else ""»;
  wire is_queued;
  wire [2:0] unused_queue_level;
  reg  has_next;

{% set of_triangle = ", " ~ is_triangle ~ ", " ~ ends_frame ~ ", " ~ pads if nr.triangle else "" %}
  «name»_fifo #(.WIDTH(CONFIG_BITS), .BITS(3)) queue (
      .clk(clk), .rst(rst), .in_valid(block_begins), .level(unused_queue_level), .out_valid(is_queued), .out_ready(!has_next),
      .in_word({cfg_e, cfg_n_minus_1[LOG_N-1:5], cfg_punctures«of_triangle»}),
      .out_word({queued_e, queued_length, queued_punctures«", queued_uplink, queued_ends_frame, queued_pads" if nr.triangle else ""»})
  );
  wire unused = ^cfg_n_minus_1[4:0];

  // The code block that is read next.
  reg [13:0] next_e;
  reg [LOG_N-1:5] next_length, length;
  reg [LOG_N-1:0] next_first;  // the position in the circular buffer at which e starts
  reg next_punctures, starts;
{% if nr.triangle %}
  reg next_uplink, next_ends_frame, next_pads, is_uplink;

  // S is the least side for which 1 + 2 + ... + S >= E. It takes S cycles to find.
  reg [14:0] cells_left;  // E - 1 minus that sum, which turns negative at S
  reg [7:0] side, side_plus_1;
  reg [13:0] walk_length;
  reg is_sized;
{% endif %}

  always @(posedge clk) begin
    next_first <= next_punctures ? -next_e[LOG_N-1:0] & {next_length, 5'h1f} : 0;
    if (starts) length <= next_length;
{% if nr.triangle %}
    if (starts) is_uplink <= next_uplink;
    if (!cells_left[14]) {cells_left, side, side_plus_1} <= {cells_left - {7'd0, side_plus_1}, side_plus_1, side_plus_1 + 1'b1};
    walk_length <= next_uplink ? {6'd0, side} : next_e;
    is_sized <= has_next && (!next_uplink || cells_left[14]);
{% endif %}
    if (!has_next) begin
      {next_e, next_length, next_punctures} <= {queued_e, queued_length, queued_punctures};
{% if nr.triangle %}
      {next_uplink, next_ends_frame, next_pads} <= {queued_uplink, queued_ends_frame, queued_pads};
      {cells_left, side_plus_1} <= {{1'b0, queued_e - 1'b1}, 8'd1};
{% endif %}
    end
    has_next <= has_next ? !starts : is_queued;
    if (rst) has_next <= 1'b0;
  end

  // The slots of the buffer are reserved, written and read in turn.
  reg  [2:0] reserved_slot, read_slot;
  wire [2:0] write_slot;
  reg  is_reading, has_room;
  wire [FIFO_BITS-1:0] level;
  wire [LOG_P:0] count, e_count;
  wire chunk_valid, chunk_last;
  reg  [SELECT_LATENCY:1] valid, last;  // bit n belongs to pipeline stage n
  wire [P-1:0] e_bits;
{% if nr.triangle %}
  wire [6:0] row, e_row;
  wire [6:LOG_P] chunk, e_chunk;
  wire triangle_may_start, triangle_is_empty;
  reg  [SELECT_LATENCY:1] to_triangle;

  // A code block of the downlink must not overtake one in the channel interleaver.
  wire may_start = is_sized && (next_uplink ? triangle_may_start : triangle_is_empty);
{% else %}
  wire may_start = 1'b1;
{% endif %}

  always @(posedge clk) begin
    if (block_starts) reserved_slot <= reserved_slot + 1'b1;
    in_ready <= reserved_slot != (read_slot ^ 3'b100);
    starts <= has_next && may_start && read_slot != write_slot && !is_reading && !starts;
    is_reading <= starts || (is_reading && !last[3]);
    if (last[3]) read_slot <= read_slot + 1'b1;
    has_room <= level < FIFO_LIMIT;
    {valid, last} <= {valid[SELECT_LATENCY-1:1], chunk_valid, last[SELECT_LATENCY-1:1], chunk_last};
{% if nr.triangle %}
    to_triangle <= {to_triangle[SELECT_LATENCY-1:1], is_uplink};
{% endif %}
    if (rst) {reserved_slot, read_slot, in_ready, starts, is_reading, valid, last} <= 0;
  end

  «name»_walk walk (
{% if nr.triangle %}
      .clk(clk), .rst(rst), .starts(starts), .length(walk_length), .is_triangle(next_uplink), .en(has_room),
      .line(row), .chunk(chunk), .count(count), .valid(chunk_valid), .last(chunk_last)
{% else %}
      .clk(clk), .rst(rst), .starts(starts), .length(next_e), .en(has_room), .count(count), .valid(chunk_valid), .last(chunk_last)
{% endif %}
  );
  «name»_bit_select bit_select (
      .clk(clk), .rst(rst), .in_data(in_data), .in_last(in_last), .in_valid(in_valid), .write_slot(write_slot),
      .read_slot(read_slot[1:0]), .starts(starts), .first(next_first), .length(length), .count(count), .valid(chunk_valid), .bits(e_bits)
  );
  «name»_delay #(.CYCLES(SELECT_LATENCY), .WIDTH(LOG_P + 1)) delay_count (.clk(clk), .en(1'b1), .d(count), .q(e_count));

  // The chunks of f.
  wire [P-1:0] f_bits;
  wire [LOG_P:0] f_count;
  wire f_valid, f_last, f_pads;
{% if nr.triangle %}
  wire [P-1:0] column_bits;
  wire [LOG_P:0] column_count;
  wire column_valid, column_last, column_pads;

  «name»_delay #(.CYCLES(SELECT_LATENCY), .WIDTH(14 - LOG_P)) delay_place (
      .clk(clk), .en(1'b1), .d({row, chunk}), .q({e_row, e_chunk})
  );
  «name»_triangle triangle (
      .clk(clk), .rst(rst), .may_start(triangle_may_start), .is_empty(triangle_is_empty), .starts(starts && next_uplink),
      .side(side), .empty_cells(~cells_left[6:0]), .ends_frame(next_ends_frame), .pads(next_pads),
      .in_bits(e_bits), .in_row(e_row), .in_chunk(e_chunk), .in_valid(valid[SELECT_LATENCY] && to_triangle[SELECT_LATENCY]),
      .in_last(last[SELECT_LATENCY]), .has_room(has_room),
      .out_bits(column_bits), .out_count(column_count), .out_valid(column_valid), .out_last(column_last), .out_pads(column_pads)
  );

  assign {f_bits, f_count, f_last, f_pads} =
      column_valid ? {column_bits, column_count, column_last, column_pads} : {e_bits, e_count, last[SELECT_LATENCY], 1'b0};
  assign f_valid = column_valid || (valid[SELECT_LATENCY] && !to_triangle[SELECT_LATENCY]);
{% else %}
  assign {f_bits, f_count, f_valid, f_last, f_pads} = {e_bits, e_count, valid[SELECT_LATENCY], last[SELECT_LATENCY], 1'b0};
{% endif %}

  wire [P-1:0] word;
  wire [INDEX_BITS-1:0] word_last_index, last_index;
  wire word_valid, word_last;

  «name»_pack #(.INDEX_BITS(INDEX_BITS)) pack (
      .clk(clk), .rst(rst), .in_bits(f_bits), .in_count(f_count), .in_valid(f_valid), .in_last(f_last), .in_pads(f_pads),
      .out_data(word), .out_last_index(word_last_index), .out_valid(word_valid), .out_last(word_last)
  );
  «name»_fifo #(.WIDTH(INDEX_BITS + 1 + P), .BITS(FIFO_BITS)) output_fifo (
      .clk(clk), .rst(rst), .in_word({word_last_index, word_last, word}), .in_valid(word_valid), .level(level),
      .out_word({last_index, out_last, out_data}), .out_valid(out_valid), .out_ready(out_ready)
  );
  wire unused_index = ^last_index;
{% if bytes %}

  // The stages that follow need to know where the frame ends in its last beat.
{% if port_width < p %}
  assign coded_last_part = last_index[LOG_P-1:«log_width»];
{% endif %}
{% set keep = "~(~" ~ bytes ~ "'d1 << last_index[" ~ (log_width - 1) ~ ":3])" %}
{% if bytes == 1 %}
  assign coded_last_keep = 1'b1;
{% elif port_width == p %}
  assign coded_last_keep = «keep»;
{% else %}
  reg [«bytes - 1»:0] last_keep;  // kept while the width converter has the last word
  always @(posedge clk) if (out_valid && out_ready && out_last) last_keep <= «keep»;
  assign coded_last_keep = last_keep;
{% endif %}
{% endif %}

`ifndef SYNTHESIS
  always @(posedge clk)
    if (!rst && in_valid && write_slot == reserved_slot) $error("a word of d arrived with no slot reserved for it");
`endif
endmodule
