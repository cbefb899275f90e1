{# As `skew`, for a word so wide that each stage's lanes get a line of their own. #}
// «about»
module «module» #(
    parameter CLOCKS = 1
) (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire «bus» d,
    output wire «bus» q
);
  wire «bus» w, late;

  «name»_delay #(.CLOCKS(CLOCKS)) waiting (.clk(clk), .en(en), .d(d), .q(w));

  // The lanes, sorted by stage.
  wire «bus» sorted = {
{% for line in sorted %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% for line in lines %}

  // «line.lanes.about»
  «name»_line #(.CLOCKS(«line.lanes.time»), .WIDTH(«line.width»)) line_«line.lanes.time» (
      .clk(clk), .rst(rst), .en(en), .d(sorted[«line.low»+:«line.width»]), .q(late[«line.low»+:«line.width»])
  );
{% endfor %}

  assign q = {
{% for line in unsorted %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
endmodule
