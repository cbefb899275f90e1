{# As `skew`, for a word so wide that the lanes of each stage get a delay line of their own. #}
// «about»
module «module» (
    input  wire clk,
    input  wire rst,  // acts only while `en` is high
    input  wire en,
    input  wire «bus» d,
    output wire «bus» q
);
{% include "delayed" %}

  // The lanes are sorted by stage, delayed, and put back in their order.
  wire «bus» delayed;
  wire «bus» sorted = {
{% for line in sorted %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% for line in lines %}
{% set part = "[" ~ line.low ~ "+:" ~ line.width ~ "]" %}

  // «line.lanes.about»
{% if line.short %}
{% set late = line.short %}
{% include "delayed" %}
  assign delayed«part» = «late.name»;
{% else %}
  «name»_line #(.CYCLES(«line.lanes.time»), .WIDTH(«line.width»)) line_«line.lanes.time» (
      .clk(clk), .rst(rst), .en(en), .d(sorted«part»), .q(delayed«part»)
  );
{% endif %}
{% endfor %}

  assign q = {
{% for line in unsorted %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
endmodule
