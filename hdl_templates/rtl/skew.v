{# Rendered once for each role: skew, deskew and select. #}
{% set width = "1" if role == "select" else p %}
{% if role == "skew" %}
// Delays a word by WAIT clocks{% if wave.stages > 1 %}, and then each lane by its stage in the wavefront{% endif %}.
{% elif role == "deskew" %}
// Registers each lane{% if wave.stages > 1 %}, and holds it until the last stage of the wavefront has caught up{% endif %}.
{% else %}
// Delays one bit by WAIT clocks, and hands it to every lane{% if wave.stages > 1 %} in that lane's stage{% endif %}.
{% endif %}
{% if role == "deskew" %}
module «module» (
{% else %}
module «module» #(
    parameter WAIT = 0
) (
{% endif %}
    input  wire clk,
    input  wire en,
    input  wire {% if role != "select" %}«bus» {% endif %}d,
    output wire «bus» q
);
  wire {% if role != "select" %}«bus» {% endif %}d_0;

  «name»_delay #(.WIDTH(«width»), .CLOCKS(«"1" if role == "deskew" else "WAIT"»)) waiting (.clk(clk), .en(en), .d(d), .q(d_0));

{% if wave.stages > 1 %}
  reg {% if role != "select" %}«bus» {% endif %}{% for t in range(start=1, end=wave.stages) %}d_«t»{% if not loop.last %}, {% endif %}{% endfor %};

  always @(posedge clk)
    if (en) begin
{% for t in range(start=1, end=wave.stages) %}
      d_«t» <= d_«t - 1»;
{% endfor %}
    end

  assign q =
{% for stage in wave.lanes %}
{% set t = wave.stages - loop.index if role == "deskew" else loop.index0 %}
      (d_«t» {% if role == "select" %}? «stage.mask» : «p»'h0{% else %}& «stage.mask»{% endif %}){% if loop.last %};  {% else %} | {% endif %} // «stage.about»
{% endfor %}
{% elif role == "select" %}
  assign q = {«p»{d_0}};
{% else %}
  assign q = d_0;
{% endif %}
endmodule
