// A network that moves the bits of a word to other lanes, with a latency of «latency» «"cycle" if latency == 1 else "cycles"».
// In each level, the lanes form pairs at a fixed distance, and the two bits of a pair either stay or change places.
module «module» (
    input  wire clk,
    input  wire [«p - 1»:0] in_word,
    input  wire [«p * (levels | length) - 1»:0] swaps,  // for each level, the lanes that change places
    output wire [«p - 1»:0] out_word
);
  localparam P = «p»;

{% if latency %}
  wire en = 1'b1;  // the network never stalls
{% else %}
  wire unused = clk;
{% endif %}
  wire [P-1:0] word_0 = in_word;
{% for level in levels %}
{% set i = loop.index0 %}

  // Lane j and lane j ^ «level.distance».
  localparam [P-1:0] LOWER_«i» = {«p // (2 * level.distance)»{«level.lower_lanes»}};
{% for late in level.inputs %}
{% include "delayed" %}
{% endfor %}
  wire [P-1:0] crossed_«i» = ((before_«i» & LOWER_«i») << «level.distance») | ((before_«i» >> «level.distance») & LOWER_«i»);
  wire [P-1:0] word_«i + 1» = (crossed_«i» & swaps_«i») | (before_«i» & ~swaps_«i»);
{% endfor %}

  assign out_word = word_«levels | length»;
endmodule
