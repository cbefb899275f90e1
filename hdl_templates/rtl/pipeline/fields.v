{# Part of the table: its outputs, from `entry`. #}
  // The ROM does not store a bit that is constant, or that always equals another.
{% for field in fields %}
{% if field.lines[0] | length == 1 %}
  assign «field.name» = «field.lines[0][0]»;
{% elif field.lines | length == 1 %}
  assign «field.name» = {«field.lines[0] | join(", ")»};
{% else %}
  assign «field.name» = {
{% for line in field.lines %}
    «line | join(", ")»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% endif %}
{% endfor %}
