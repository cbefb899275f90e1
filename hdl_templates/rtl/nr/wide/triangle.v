// The channel interleaver of the uplink (5.4.1.3). e fills a triangle of side S row by row, and f is its columns.
//
// The cell in row r and column j lies in bank (r + j) mod P. So P neighbours in a row lie in different banks, and so do P
// neighbours in a column. The banks are a ping-pong buffer: one triangle is written while the one before it is read.
// The first chunk of f leaves 11 cycles after the last chunk of e has arrived.
module «module» (
    input  wire clk,
    input  wire rst,
    output reg  may_start,  // a further code block may start
    output wire is_empty,
    input  wire starts,     // it brings these four:
    input  wire [7:0] side,
    input  wire [6:0] empty_cells,  // S (S + 1) / 2 - E
    input  wire ends_frame,
    input  wire pads,
    // The chunks of each row. The empty cells are written too, and never read.
    input  wire «bus» in_bits,
    input  wire [6:0] in_row,
    input  wire [6:«log_p»] in_chunk,
    input  wire in_valid,
    input  wire in_last,
    // The chunks of each column. One may follow up to 7 cycles after has_room has fallen.
    input  wire has_room,
    output wire «bus» out_bits,
    output reg  [«log_p»:0] out_count,
    output wire out_valid,
    output wire out_last,  // the chunk ends the frame
    output reg  out_pads
);
  localparam P = «p», LOG_P = «log_p», ADDRESS_BITS = 1 + 7 + 7 - LOG_P;

  // The empty cells are the last ones. They take up some whole rows at the tip, and the end of the row above those.
  // This finds that row while the triangle is written.
  reg [7:0] next_side;
  reg [6:0] tip_length, tip_empty;  // the cells of the row in question, and the empty cells up to and with it
  reg next_ends_frame, next_pads;
  wire [7:0] after_row = {1'b0, tip_empty} - {1'b0, tip_length};

  always @(posedge clk) begin
    if (!after_row[7]) {tip_empty, tip_length} <= {after_row[6:0], tip_length + 1'b1};
    if (starts) {next_side, tip_empty, tip_length, next_ends_frame, next_pads} <= {side, empty_cells, 7'd1, ends_frame, pads};
  end

  reg write_slot, read_slot;
  reg is_written, reads, is_reading;
  reg [2:1] writes, writes_last;
  reg [6:1] valid, last;  // bit n belongs to pipeline stage n of the reads
  reg [6:0] full_rows, cells_of_last_row;
  reg is_frame_end, was_reset;

  assign {out_valid, out_last} = {valid[6], last[6] && is_frame_end};
  assign is_empty = may_start && !is_reading;

  always @(posedge clk) begin
    {writes, writes_last} <= {writes[1], in_valid, writes_last[1], in_valid && in_last};
    write_slot <= write_slot ^ writes_last[2];
    is_written <= writes_last[1] || (is_written && !reads);
    reads <= is_written && !is_reading && !reads;
    is_reading <= reads || (is_reading && !last[5]);
    read_slot <= read_slot ^ last[5];
    may_start <= reads || (may_start && !starts) || was_reset;
    was_reset <= rst;
    if (reads) begin
      {full_rows, cells_of_last_row} <= {next_side[6:0] - tip_length, tip_length - tip_empty};
      {is_frame_end, out_pads} <= {next_ends_frame, next_pads};
    end
    if (rst) {writes, writes_last, write_slot, read_slot, is_written, reads, is_reading, may_start} <= 0;
  end

  wire [6:0] column;
  wire [6:LOG_P] chunk;
  wire [LOG_P:0] count;
  wire chunk_valid, chunk_last;

  «name»_walk #(.LENGTH_BITS(8)) walk (
      .clk(clk), .rst(rst), .starts(reads), .length(next_side), .is_triangle(1'b1), .en(has_room),
      .line(column), .chunk(chunk), .count(count), .valid(chunk_valid), .last(chunk_last)
  );

  // The banks lie all over the chip. So two plain registers follow them, one for each end of a long wire.
  wire [P-1:0] to_banks, from_banks_2;
  reg  [P-1:0] from_banks_3, from_banks_4;
  reg  [ADDRESS_BITS-2:0] write_at_1, write_at_2;
  reg  [6:0] column_1;
  reg  [6:LOG_P] chunk_1;
  reg  [LOG_P-1:0] shift_2, shift_3, shift_4;

  «name»_funnel rotate_in (.clk(clk), .bits({in_bits[P-2:0], in_bits}), .shift(-in_row[LOG_P-1:0]), .out(to_banks));
  «name»_funnel rotate_out (.clk(clk), .bits({from_banks_4[P-2:0], from_banks_4}), .shift(shift_4), .out(out_bits));

  always @(posedge clk) begin
    {write_at_2, write_at_1} <= {write_at_1, in_row, in_chunk};
    {column_1, chunk_1} <= {column, chunk};
    {shift_4, shift_3, shift_2} <= {shift_3, shift_2, column_1[LOG_P-1:0]};
    {from_banks_4, from_banks_3} <= {from_banks_3, from_banks_2};
  end

  genvar b;
  generate
    for (b = 0; b < P; b = b + 1) begin : bank
      localparam [31:0] NUMBER = b;
      reg [LOG_P-1:0] row_1;  // which row of the chunk has its cell in this bank

      always @(posedge clk) row_1 <= NUMBER[LOG_P-1:0] - column[LOG_P-1:0];

{% set reads = [["", "{read_slot, chunk_1, row_1, column_1[6:LOG_P]}", "cell_2"]] %}
{% set write = ["writes[2]", "{write_slot, write_at_2}", "to_banks[b]"] %}
{% set ram = {"name": "cells", "top": 0, "last": "(1<<ADDRESS_BITS)-1"} %}
{% filter indent(4, true) %}
{% include "ram" %}
{% endfilter %}


      assign from_banks_2[b] = cell_2;
    end
  endgenerate

  // A column ends where the triangle does, or at the last row that has a cell of e in it, whichever comes first.
  reg [7:0] rows_1;
  reg [8:0] rows_left_2;  // from this chunk on, and negative if the chunk lies past them
  reg [LOG_P:0] count_1, count_2, count_3, count_4, count_5, limit_3;

  always @(posedge clk) begin
    rows_1 <= {1'b0, full_rows} + {7'd0, column < cells_of_last_row};
    rows_left_2 <= {1'b0, rows_1} - {2'd0, chunk_1, {LOG_P{1'b0}}};
    limit_3 <= rows_left_2[8] ? 0 : rows_left_2[7:LOG_P] != 0 ? P : rows_left_2[LOG_P:0];
    {count_3, count_2, count_1} <= {count_2, count_1, count};
    count_4 <= count_3 < limit_3 ? count_3 : limit_3;
    {out_count, count_5} <= {count_5, count_4};
    {valid, last} <= {valid[5:1], chunk_valid, last[5:1], chunk_last};
    if (rst) {valid, last} <= 0;
  end
endmodule
