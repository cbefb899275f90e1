// The code table: an entry for each row, read ahead so that it is ready when the row starts.
//
// The outputs describe the row after the current one. Their users load them on `fetch`, and
// after the third fetch from reset they hold the first row.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire fetch,
{% if packed %}
    output wire take,  // the row uses up an input word
    output wire load,  // the row needs a further word in the placer's window
    output wire last,
{% if p > 1 %}
    output wire [«log_p - 1»:0] offset,  // where the row's message bits lie in that window
{% endif %}
{% endif %}
    output wire [«table.index_bits - 1»:0] index  // selects the row's mask in «name»_words
);
{% set rom = table.rom %}
{% if rom.width > 0 or (packed and rows > 1) %}
  reg [«log_rows - 1»:0] row;  // counted from the start of the frame
{% if packed %}
  reg wrapped, wrapped_late;

  wire [«log_rows»:0] next_row = {1'b0, row} + {«log_rows»'d0, fetch};

  always @(posedge clk) begin
    row <= rst ? 0 : next_row[«log_rows - 1»:0];
    if (fetch) {wrapped_late, wrapped} <= {wrapped, next_row[«log_rows»]};
  end
{% else %}

  always @(posedge clk) row <= rst ? 0 : row + {% if log_rows > 1 %}{«log_rows - 1»'d0, fetch}{% else %}fetch{% endif %};
{% endif %}
{% else %}
  wire unused = &{clk, rst, fetch};  // every row is the same
{% endif %}
{% if rom.width > 0 %}

  localparam WIDTH = «rom.width»;
{% if rom.group_bits > 0 %}
  localparam GROUP = «rom.group»;  // entries in a word of the memory, the first in the low bits

  «rom.attributes»reg [GROUP*WIDTH-1:0] entries[0:«rom.depth - 1»];
  reg [GROUP*WIDTH-1:0] fetched;
  reg [«rom.group_bits - 1»:0] member;
  wire [WIDTH-1:0] entry;

  always @(posedge clk)
    if (fetch) begin
      fetched <= entries[row[«log_rows - 1»:«rom.group_bits»]];
      member  <= row[«rom.group_bits - 1»:0];
    end

  «name»_hold #(.WIDTH(WIDTH)) next (.clk(clk), .load(fetch), .d(fetched[member*WIDTH+:WIDTH]), .q(entry));
{% else %}

  «rom.attributes»reg [WIDTH-1:0] entries[0:«rom.depth - 1»];
  reg  [WIDTH-1:0] fetched;
  wire [WIDTH-1:0] entry;

  always @(posedge clk) if (fetch) fetched <= entries[row];

  «name»_hold #(.WIDTH(WIDTH)) next (.clk(clk), .load(fetch), .d(fetched), .q(entry));
{% endif %}
{% endif %}

  // A bit that is constant, or always equal to another, is not stored.
{% for field in table.fields %}
{% set joined = field.lines[0] | length > 1 %}
{% for line in field.lines %}
  {% if loop.first %}assign «field.name» = «"{" if joined else ""»{% else %}    {% endif %}{% for slice in line %}{% if not slice.stored %}1'b«slice.low»{% elif slice.high > slice.low %}entry[«slice.high»:«slice.low»]{% else %}entry[«slice.low»]{% endif %}{% if not loop.last %}, {% endif %}{% endfor %}{% if loop.last %}«"}" if joined else ""»;{% else %},{% endif %}
{% endfor %}
{% endfor %}
{% if packed %}
  assign last = «"wrapped_late" if rows > 1 else "1'b1"»;
{% endif %}
{% if rom.width > 0 %}

  initial begin
{% for line in rom.lines %}
   {% for word in line %} entries[«word.address»] = «word.value»;{% endfor %}
{% endfor %}
  end
{% endif %}
endmodule
