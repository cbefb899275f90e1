// The encoder with one register on every port, so that every path that is timed starts and ends
// at a register. It is for measurement only: the registers break the handshake.
module «name»_measured (
    input wire aclk,
{% for port in inputs %}
    input wire [«port.width - 1»:0] «port.name»,
{% endfor %}
{% for port in outputs %}
    output reg [«port.width - 1»:0] «port.name»{% if not loop.last %},{% endif %}
{% endfor %}
);
{% for port in inputs %}
  reg [«port.width - 1»:0] «port.name»_q;
  always @(posedge aclk) «port.name»_q <= «port.name»;
{% endfor %}
{% for port in outputs %}
  wire [«port.width - 1»:0] «port.name»_d;
  always @(posedge aclk) «port.name» <= «port.name»_d;
{% endfor %}

  «name» dut (
{% for port in inputs %}
      .«port.name»(«port.name»_q),
{% endfor %}
{% for port in outputs %}
      .«port.name»(«port.name»_d),
{% endfor %}
      .aclk(aclk)
  );
endmodule
