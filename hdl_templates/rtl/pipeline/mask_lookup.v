{# Part of the module that gives the core its mask. #}
{# Each of `mask_lookups` serves some lanes, from the index of the cycle before. #}
{% if mask_lookups | length > 1 %}
  // Each lane gets its bit of the mask in the cycle in which the core solves that lane. To save registers, the narrow
  // index is delayed and not the mask, and each stage of the wavefront looks up its own lanes.
{% endif %}
{% for lookup in mask_lookups %}
  reg [P-1:0] mask_«lookup.time»;
{% endfor %}

{% for lookup in mask_lookups %}
{% if lookup.time > 0 %}
  always @(posedge clk) if (en) mask_«lookup.time» <= info(index_«lookup.time - 1»);
{% else %}
  always @(posedge clk) if (fetch) mask_0 <= info(index_next);
{% endif %}
{% endfor %}
{% if mask_lookups | length > 1 %}

  assign mask =
{% for lookup in mask_lookups %}
      (mask_«lookup.time» & «lookup.lanes»)«";  " if loop.last else " | "» // «lookup.about»
{% endfor %}
{% else %}
  assign mask = mask_«mask_lookups[0].time»;
{% endif %}
