// The polar transform x = u * G. It takes a row per cycle, the highest row first, and its latency is «latency | cycles».
//
// Every known bit is a bit of u, so there is nothing to solve, and the core needs no mask or wavefront. A butterfly
// computes the layers inside the word, and the banks compute the others.
{% include "core_ports" %}
  localparam P = «p», LATENCY = «latency»;

{% include "flags" %}
  assign out_valid_next = valid[LATENCY-1];

{% if p > 1 %}
  // In layer i, each lane j whose bit i is 0 adds lane j + 2^i. node_i is the word before layer i.
{% endif %}
  wire [P-1:0] node_0 = known;
{% for lanes in receivers %}
{% set i = loop.index0 %}
{% if i + 1 in registered_nodes %}
  reg  [P-1:0] node_«i + 1»;
  always @(posedge clk) if (en) node_«i + 1» <= node_«i» ^ ((node_«i» >> «2 ** i») & «lanes»);
{% else %}
  wire [P-1:0] node_«i + 1» = node_«i» ^ ((node_«i» >> «2 ** i») & «lanes»);
{% endif %}
{% endfor %}

  reg [P-1:0] v;
  always @(posedge clk) if (en) v <= node_«log_p»;

{% if rows > 1 %}
  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), «row_flags.connections»,
      .v(v), .x(x)
  );
{% else %}
  assign x = v;  // a frame is one row, so there are no banks
{% endif %}
{% if late %}

{% include "delayed" %}
  assign u = «late.name»;
{% endif %}
endmodule
