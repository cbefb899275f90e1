// The mask of each row: 1 marks an information lane. A name ends in the clocks since its row started.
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
  // The first index waits with the table. The others drain with the core.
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
