// The code table is a ROM with an entry for each row of the frame, and is read ahead. Its outputs describe the next
// row, and the modules that use them load them on `fetch`. The first row appears with the third fetch after a reset.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire fetch,
{% if packed %}
    output wire take,  // the row uses up an input word
    output wire load,  // the row needs a further word in the placer's window
    output wire last,  // the row ends the frame
{% if p > 1 %}
    output wire [«log_p - 1»:0] offset,  // where the row's message bits lie in that window
{% endif %}
{% endif %}
    output wire [«index_bits - 1»:0] index  // the number of the row's mask among the distinct masks of the code
);
{% if rom.width > 0 or (packed and rows > 1) %}
  reg [«log_rows - 1»:0] row;  // counted from the start of the frame

  always @(posedge clk) row <= rst ? 0 : row + {% if log_rows > 1 %}{«log_rows - 1»'d0, fetch}{% else %}fetch{% endif %};
{% if packed %}

  // The top bit of `row` falls when the last row has been read.
  reg top_was, wrapped;
  always @(posedge clk) if (fetch) {wrapped, top_was} <= {top_was && !row[«log_rows - 1»], row[«log_rows - 1»]};
{% endif %}
{% else %}
  wire unused = &{clk, rst, fetch};  // every row is the same
{% endif %}
{% if rom.width > 0 %}

{% include "rom" %}

  reg [WIDTH-1:0] entry;
{% set hold = ["entry", "WIDTH", "fetch", rom.output] %}
{% include "hold" %}
{% endif %}

{% include "fields" %}
{% if packed %}
  assign last = «"wrapped" if rows > 1 else "1'b1"»;
{% endif %}
{% if rom.width > 0 %}

{% include "contents" %}
{% endif %}
endmodule
