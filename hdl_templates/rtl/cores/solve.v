// The systematic core, which works for any information set. It takes a row per cycle, the highest row first, and
// its latency is «latency | cycles». Lane j of a row has index phi + j. Where `mask` is 1, `known` is that bit of x, and
// elsewhere it is that bit of u. The core solves for the other one.
//
{% if p == 1 %}
// The banks give s, the contribution of the earlier rows: x ^ u = s.
{% elif p == 2 %}
// Layer 0 lies inside the word, and adds r. Each lane is then a serial encoder of v = x ^ r, whose banks give s, the
// contribution of the earlier rows: u = v ^ s.
{% else %}
// Layers 0 to «log_p - 1» lie inside the word. They add r, the XOR of x over the other lanes whose numbers have all the
// one-bits of j. Each lane is then a serial encoder of v = x ^ r, whose banks give s, the contribution of the earlier
// rows: u = v ^ s.
//
// r depends only on lanes with more one-bits, so the lanes are solved in a wavefront of «log_p» pipeline stages.
{% if not mask_comes_with_row %}
// `mask` arrives already skewed: the bit of a lane comes in the cycle in which that lane is solved.
{% endif %}
{% endif %}
{% include "core_ports" %}
  localparam P = «p», LATENCY = «latency»;

{% include "flags" %}
  assign out_valid_next = valid[LATENCY-1];

{% if wait > 0 %}
  // A row waits for «wait | cycles» while the banks are read ahead.
{% endif %}
{% if p > 2 %}
  // From here on, each lane is in its own stage of the wavefront.
{% endif %}
{% for late in inputs %}
{% if late.name in skewed %}
  wire [P-1:0] «late.name»;
  «name»_skew skew_«late.source» («clock», .en(en), .d(«late.source»), .q(«late.name»));
{% else %}
{% include "delayed" %}
{% endif %}
{% endfor %}
  wire [P-1:0] s;
{% if p == 1 %}
  wire [P-1:0] r = 0;  // there is no other lane
{% elif p == 2 %}
  wire [P-1:0] r = {1'b0, given[1] ^ (!info[1] && s[1])};  // lane 0 adds x of lane 1
{% else %}
  reg  [P-1:0] r;
{% endif %}

  // x ^ u = s ^ r, and one of x and u is given. r arrives later than s, so it is added last.
  wire [P-1:0] row_u = (given ^ (info & s)) ^ (info & r);
  wire [P-1:0] row_x = (given ^ (~info & s)) ^ (~info & r);
{% if p > 2 %}

{% include "wavefront" %}
{% endif %}

{% if rows > 1 %}
  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), «row_flags.connections»,
      .v(row_u ^ s), .u(row_u), .s(s)
  );
{% else %}
  assign s = 0;  // a frame is one row, so there are no banks
{% if not emit_u %}
  wire unused = ^row_u;
{% endif %}
{% endif %}
{% for word in ["x", "u"] if word == "x" or emit_u %}
{% if p > 2 %}
  «name»_deskew deskew_«word» («clock», .en(en), .d(row_«word»), .q(«word»));
{% else %}

  reg [P-1:0] coded_«word»;
  always @(posedge clk) if (en) coded_«word» <= row_«word»;
  assign «word» = coded_«word»;
{% endif %}
{% endfor %}
endmodule
