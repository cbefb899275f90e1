// Looks up the mask of each row, in which 1 marks an information lane.
// The suffix _n of a name is its pipeline stage, counted in cycles from the start of the row.
module «module» (
    input  wire clk,
    input  wire en,
    input  wire fetch,
    input  wire [«index_bits - 1»:0] index_next,
    output wire «bus» mask
);
  localparam P = «p», INDEX_BITS = «index_bits»;

{% include "words" %}

{% if index_cycles > 0 %}
  // index_0 advances with the code table, and the later stages advance with the core.
  reg [INDEX_BITS-1:0] index_0{% for t in range(1, index_cycles) %}, index_«t»{% endfor %};

{% set hold = ["index_0", "INDEX_BITS", "fetch", "index_next"] %}
{% include "hold" %}
{% for t in range(1, index_cycles) %}
  always @(posedge clk) if (en) index_«t» <= index_«t - 1»;
{% endfor %}
{% else %}
  wire unused = en;
{% endif %}

{% include "mask_lookup" %}
endmodule
