{# A register that loads in some cycles only. `hold` is [register, width, load, value]. #}
{# With `one_enable` it is written as gates and not as an `if`; `input_register` says why. #}
{% if one_enable %}
  always @(posedge clk) «hold[0]» <= ({«hold[1]»{«hold[2]»}} & «hold[3]») | ({«hold[1]»{!«hold[2]»}} & «hold[0]»);
{% else %}
  always @(posedge clk) if («hold[2]») «hold[0]» <= «hold[3]»;
{% endif %}
