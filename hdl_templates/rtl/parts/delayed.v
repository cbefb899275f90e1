{# Declares `late`, a signal that follows another by some enabled cycles. #}
{% if late.cycles == 0 %}
  wire «late.range»«late.name» = «late.source»;
{% elif late.cycles == 1 %}
  reg  «late.range»«late.name»;
  always @(posedge clk) if (en) «late.name» <= «late.source»;
{% else %}
  wire «late.range»«late.name»;
  «name»_delay #(«late.parameters») delay_«late.name» (.clk(clk), .en(en), .d(«late.source»), .q(«late.name»));
{% endif %}
