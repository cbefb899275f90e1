{# Part of the banks: two layers, or the one layer that has no partner. #}
{% set L = pair.low %}
{% set H = pair.high %}
{% if not H %}
  // Layer «L», in «pair.built_from».
{% elif pair.layout == "separate" %}
  // Layers «H» and «L», in «pair.built_from».
{% else %}
  // Layers «H» and «L», in «pair.built_from». They share one delay line, whose first half is the bank of layer «L».
{% endif %}
{% set early_is_register = pair.early and pair.early.cycles == 1 %}
  reg  [P-1:0] «pair.early.name ~ ", " if early_is_register else ""»«pair.registers | join(", ")»;
{% if pair.early and not early_is_register %}
{% set late = pair.early %}
{% include "delayed" %}
{% endif %}
{% if pair.layout == "line" %}
{% for late in pair.lines %}
{% include "delayed" %}
{% endfor %}
{% else %}
{% include "pair_memory" %}
{% endif %}

  always @(posedge clk)
    if (en) begin
{% if early_is_register %}
      «pair.early.name» <= «pair.early.source»;
{% endif %}
      c_«L» <= «pair.stored»;
{% if H %}
      term_«H» <= read_«H» & bank_«H»;
{% endif %}
{% if pair.layout != "line" %}
      terms_«H»_«L» <= (read_«H» & bank_«H») ^ (read_«L» & bank_«L»);
{% endif %}
    end

{% set late = pair.sum %}
{% include "delayed" %}
