{# Part of the placer: from the window to the lanes. #}
{% include "words" %}

{% for late in delays %}
  reg «late.range»«late.name»;
{% endfor %}
{% for lookup in place.lookups %}
  reg [P-1:0] «lookup.name»_«lookup.time»;
{% endfor %}

  always @(posedge clk)
    if (en) begin
{% for late in delays %}
      «late.name» <= «late.source»;
{% endfor %}
{% for lookup in place.lookups %}
      «lookup.name»_«lookup.time» <= «lookup.name»(index_«lookup.time - 1»);
{% endfor %}
    end
{% if place.shifts %}

  // Shift the row's message bits down to lane 0.
{% for shift in place.shifts %}
  reg [«shift.width - 1»:0] window_«shift.time + 1»;
  always @(posedge clk) if (en) window_«shift.time + 1» <= window_«shift.time»[«shift.start»+:«shift.width»];
{% endfor %}

  // Spread them over the information lanes. Each hop moves some bits up by a power of two, the longest hop first.
  function [P-1:0] hop(input [P-1:0] bits, input [P-1:0] arrives, input integer lanes);
    hop = (arrives & (bits << lanes)) | (~arrives & bits);
  endfunction
{% endif %}

{% for spread in place.spreads %}
{% if not loop.last %}
  reg [P-1:0] spread_«spread.time + 1»;
  always @(posedge clk) if (en) spread_«spread.time + 1» <= «spread.hopped»;
{% elif has_frozen_values %}
  always @(posedge clk) if (en) known <= frozen_«spread.time» | (info_«spread.time» & «spread.hopped»);
{% else %}
  always @(posedge clk) if (en) known <= info_«spread.time» & «spread.hopped»;
{% endif %}
{% endfor %}
{% if mask_lookups %}

{% include "mask_lookup" %}
{% endif %}
