{# The three modules that align signals with the wavefront. Each stage of `taps` has its own lanes. #}
// «about»
module «module» (
    input  wire clk,
    input  wire en,
    input  wire «late.range»d,
    output wire «bus» q
);
{% include "delayed" %}
  reg  «late.range»d_1{% for t in range(2, taps | length) %}, d_«t»{% endfor %};  // d_n is n cycles behind d_0

  always @(posedge clk)
    if (en) begin
{% for t in range(1, taps | length) %}
      d_«t» <= d_«t - 1»;
{% endfor %}
    end

  assign q =
{% for tap in taps %}
      ({% if late.range %}d_«tap.time»{% else %}{«p»{d_«tap.time»}}{% endif %} & «tap.lanes»)«";  " if loop.last else " | "» // «tap.about»
{% endfor %}
endmodule
