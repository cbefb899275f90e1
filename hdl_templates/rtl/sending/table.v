// «about», by the number of the word, with a latency of «latency» «"cycle" if latency == 1 else "cycles"».
// A bit that is an XOR of bits of that number is computed, and only the others are stored in a ROM.
module «module» (
    input  wire clk,
    input  wire fetch,
    input  wire [«row_bits - 1»:0] row,
    output wire [«width - 1»:0] value
);
  wire unused = &{clk, fetch, row};  // a regular order does not need them all
{% if computed_bits %}

  reg [«computed_bits - 1»:0] computed«", computed_early" if rom.width else ""»;
  always @(posedge clk)
    if (fetch) «"computed_early" if rom.width else "computed"» <= {
{% for line in computed %}
      «line»{% if not loop.last %},{% endif %}
{% endfor %}
    };
{% if rom.width %}
  always @(posedge clk) if (fetch) computed <= computed_early;
{% endif %}
{% endif %}
{% if rom.width %}

{% include "rom" %}

  reg [WIDTH-1:0] stored;
  always @(posedge clk) if (fetch) stored <= «rom.output»;
{% endif %}

{% for part in parts %}
{% if part.lines | length == 1 %}
  assign value[«part.high»:«part.low»] = {«part.lines[0]»};  // «part.about»
{% else %}
  assign value[«part.high»:«part.low»] = {  // «part.about»
{% for line in part.lines %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% endif %}
{% endfor %}
{% if rom.width %}

{% include "contents" %}
{% endif %}
endmodule
