// Gives the positions of a block's bits in the order of sending, «"two" if p == 2 else "one"» for each enabled clock.
//
// On the downlink they count up, until is_past says that they have left the block.
{% if nr.uplink %}
// On the uplink they fill a triangle row by row, and are read column by column (5.4.1.3). The last rows may have cells
// with no bit. Those are given like any other, for the caller to drop.
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire en,
    input  wire starts,
    input  wire [9:0] first,  // this«" and the next two count" if nr.uplink else " counts"» with `starts`
{% if nr.uplink %}
    input  wire is_triangle,
    input  wire [7:0] side,
{% endif %}
    input  wire is_past,
    output reg  [«14 * p - 1»:0] positions,
    output reg  [«p - 1»:0] is_cell,
    output reg  ends  // the slot after the last
);
  localparam P = «p»;

  reg walking, was_walking;
  reg [13:0] position;
{% if nr.uplink %}
  reg in_triangle;
  reg [10:0] head;  // the position at the top of the next column
  reg [6:0] last_row, columns_left, rows_left;
  reg [6:0] gap;  // the positions between this cell and the one below: the length of its row, less 1

  wire [6:0] longest_gap = is_triangle ? side[6:0] - 1'b1 : 0;
  wire turns = in_triangle && rows_left < P;
  wire unused = side[7];  // a side of 128 wraps to 127 too

  always @(posedge clk)
    if (en && (starts || walking)) begin
      if (starts) begin
        in_triangle <= is_triangle;
        position    <= {4'd0, first};
        head        <= {1'b0, first} + 1'b1;
        {last_row, columns_left, rows_left, gap} <= {4{longest_gap}};
      end else if (turns) begin
        position     <= {3'd0, head};
        head         <= head + 1'b1;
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

  wire stops = in_triangle ? turns && columns_left == 0 : is_past;
{% else %}

  always @(posedge clk) if (en && (starts || walking)) position <= starts ? {4'd0, first} : position + P;

  wire stops = is_past;
{% endif %}

  always @(posedge clk) begin
    if (en) begin
      walking <= starts || (walking && !stops);
      was_walking <= walking;
      ends <= was_walking && !walking;
{% if p == 1 %}
      positions <= position;
      is_cell   <= walking;
{% elif nr.uplink %}
      positions <= {position + {7'd0, gap} + 1'b1, position};
      is_cell <= {walking && !(in_triangle && rows_left == 0), walking};
{% else %}
      positions <= {position + 1'b1, position};
      is_cell   <= {2{walking}};
{% endif %}
    end
    if (rst) {walking, was_walking, ends, is_cell} <= 0;
  end
endmodule
