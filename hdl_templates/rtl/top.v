{% if has_control %}
// The encoder: a chain of stages, with AXI4-Stream ports for the control words, the payloads and the coded bits. Each
// may stall in any cycle, and no combinational path runs from an input to an output. The reset is synchronous.
// Clause numbers in these files are those of 3GPP TS 38.212.
{% elif has_ready %}
// The encoder: a chain of stages between two AXI4-Stream ports. Either side may stall in any cycle,
// and no combinational path runs from an input to an output. The reset is synchronous.
{% else %}
// The encoder, between two AXI4-Stream ports that have no tready: the sink must take every beat.
// No combinational path runs from an input to an output. The reset is synchronous.
{% endif %}
module «module» (
{% for port in ports %}
    «port»{% if not loop.last %},{% endif %}
{% endfor %}
);
  wire clk = aclk;
  wire rst = !aresetn;
{% if sidebands %}

  // The sideband wires.«" A frame's configuration is valid from cfg_starts until its last code block starts." if has_control else ""»
{% for wire in sidebands %}
  wire «wire»
{% endfor %}
{% endif %}
{% for stage in stages %}

  // «stage.job».
{% for wire in stage.wires %}
  wire «wire»;
{% endfor %}
  «name»_«stage.name» «stage.name» (
      .clk(clk), .rst(rst),
{% for line in stage.connections %}
      «line»{% if not loop.last %},{% endif %}
{% endfor %}
  );
{% endfor %}

  assign frame_error = «errors | join(" || ") if errors else "1'b0"»;
{% if not errors %}
  wire unused = s_axis_tlast;  // every beat ends a frame
{% endif %}
endmodule
