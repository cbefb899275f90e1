// Generates the positions in e of the bits, in the order of transmission, «"two" if p == 2 else "one"» per enabled cycle.
// The first follows `starts` by 2 cycles.
//
// On the downlink they count up, until is_past says that they have left the code block.
{% if nr.triangle %}
// On the uplink, e fills a triangle row by row, and is read column by column (5.4.1.3). The last rows may have NULL cells.
// Their positions are generated like any other, and the caller drops them.
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire en,
    input  wire starts,
    input  wire [9:0] first,  // the first position; this«" and the next two are" if nr.triangle else " is"» sampled with `starts`
{% if nr.triangle %}
    input  wire is_triangle,
    input  wire [7:0] side,
{% endif %}
    input  wire is_past,
    output reg  [«14 * p - 1»:0] positions,
    output reg  [«p - 1»:0] is_cell,
    output reg  ends  // marks the slot after the last position
);
  localparam P = «p»;

  reg is_active, was_active;
  reg [13:0] position;
{% if nr.triangle %}
  reg in_triangle;
  reg [10:0] next_column;  // the position at the top of the next column
  reg [6:0] last_row, columns_left, rows_left;
  reg [6:0] gap;  // the positions between this cell and the one below: the length of its row, less 1

  wire [6:0] longest_gap = is_triangle ? side[6:0] - 1'b1 : 0;
  wire ends_column = in_triangle && rows_left < P;
  wire unused = side[7];  // a side of 128 wraps to 127 too

  always @(posedge clk)
    if (en && (starts || is_active)) begin
      if (starts) begin
        in_triangle <= is_triangle;
        position    <= {4'd0, first};
        next_column <= {1'b0, first} + 1'b1;
        {last_row, columns_left, rows_left, gap} <= {4{longest_gap}};
      end else if (ends_column) begin
        position     <= {3'd0, next_column};
        next_column  <= next_column + 1'b1;
        columns_left <= columns_left - 1'b1;
        rows_left    <= columns_left - 1'b1;
        gap          <= last_row;
      end else begin
{% if p == 1 %}
        position <= position + {7'd0, gap} + 1'b1;
{% else %}
        position <= position + {6'd0, gap, 1'b1} + {13'd0, !in_triangle};  // the second row is shorter by 1
{% endif %}
        if (in_triangle) begin
          rows_left <= rows_left - P[6:0];
          gap       <= gap - P[6:0];
        end
      end
    end

  wire stops = in_triangle ? ends_column && columns_left == 0 : is_past;
{% else %}

  always @(posedge clk) if (en && (starts || is_active)) position <= starts ? {4'd0, first} : position + P;

  wire stops = is_past;
{% endif %}

  always @(posedge clk) begin
    if (en) begin
      is_active <= starts || (is_active && !stops);
      was_active <= is_active;
      ends <= was_active && !is_active;
{% if p == 1 %}
      positions <= position;
      is_cell   <= is_active;
{% elif nr.triangle %}
      positions <= {position + {7'd0, gap} + 1'b1, position};
      is_cell <= {is_active && !(in_triangle && rows_left == 0), is_active};
{% else %}
      positions <= {position + 1'b1, position};
      is_cell   <= {2{is_active}};
{% endif %}
    end
    if (rst) {is_active, was_active, ends, is_cell} <= 0;
  end
endmodule
