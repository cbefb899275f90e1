{# The three modules that line signals up with the wavefront. Each stage of `taps` has its own lanes. #}
// «about»
module «module» #(
    parameter CLOCKS = 1
) (
    input  wire clk,
    input  wire en,
    input  wire «d_range»d,
    output wire «bus» q
);
  wire «d_range»d_0;
  reg  «d_range»d_1{% for t in range(2, taps | length) %}, d_«t»{% endfor %};

  «name»_delay #(.CLOCKS(CLOCKS), .WIDTH(«width»)) waiting (.clk(clk), .en(en), .d(d), .q(d_0));

  always @(posedge clk)
    if (en) begin
{% for t in range(1, taps | length) %}
      d_«t» <= d_«t - 1»;
{% endfor %}
    end

  assign q =
{% for tap in taps %}
      ({% if width == 1 %}{«p»{d_«tap.time»}}{% else %}d_«tap.time»{% endif %} & «tap.lanes»)«";  " if loop.last else " | "» // «tap.about»
{% endfor %}
endmodule
