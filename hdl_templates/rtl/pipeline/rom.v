{# Part of the table: its memory, read at `row` on `fetch`. #}
  localparam WIDTH = «rom.width»«"" if rom.attributes is none else ", DEPTH = " ~ rom.depth»;
{% if rom.group_bits > 0 %}
  localparam GROUP = «rom.group»;  // entries in a word of the memory, the first in the low bits

{% if rom.attributes is none %}
  reg  [GROUP*WIDTH-1:0] addressed;
{% else %}
  «rom.attributes»reg [GROUP*WIDTH-1:0] entries[0:DEPTH-1];
{% endif %}
  reg  [GROUP*WIDTH-1:0] fetched;
  reg  [«rom.group_bits - 1»:0] member;
  wire [WIDTH-1:0] chosen = fetched[member*WIDTH+:WIDTH];

  always @(posedge clk)
    if (fetch) begin
      fetched <= «rom.word»;
      member  <= row[«rom.group_bits - 1»:0];
    end
{% else %}

{% if rom.attributes is none %}
  reg [WIDTH-1:0] addressed;
{% else %}
  «rom.attributes»reg [WIDTH-1:0] entries[0:DEPTH-1];
{% endif %}
  reg [WIDTH-1:0] fetched;
  always @(posedge clk) if (fetch) fetched <= «rom.word»;
{% endif %}
