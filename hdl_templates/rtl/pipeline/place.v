// The placer moves packed message bits into the information lanes of their rows, with a latency of «place.latency» cycles.
// The code table says where the bits of each row lie, so nothing is counted here.
// The suffix _n of a name is its pipeline stage, counted in cycles from the start of the row.
module «module» (
    input  wire clk,
    input  wire rst,  // acts only while `en` is high
    input  wire en,
    input  wire fetch,
{% for field in entry %}
    input  wire «field.range»«field.name»_next,
{% endfor %}
    input  wire «bus» word,
    input  wire in_valid,
    input  wire in_last,
    output reg  «bus» known,
{% if mask_lookups %}
    output wire «bus» mask,
{% endif %}
    output wire out_valid,
    output wire out_last
);
  localparam P = «p», INDEX_BITS = «index_bits», LATENCY = «place.latency»;

{% include "flags" %}

  // The row's entry of the code table.
{% for field in entry %}
  reg «field.range»«field.name»_0;
{% endfor %}
{% for field in entry %}
{% set hold = [field.name ~ "_0", field.width, "fetch", field.name ~ "_next"] %}
{% include "hold" %}
{% endfor %}

{% include "window" %}

{% include "spread" %}
endmodule
