// Moves packed message bits into the information lanes of their rows. The table knows how many bits
// each row needs, so nothing is counted here. A name ends in the clocks since its row started.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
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
  localparam P = «p», INDEX_BITS = «index_bits», CLOCKS = «place.latency»;

{% include "flags" %}

  // So does its entry of the table.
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
