// The systematic core, which knows no particular code. Lane j of a row has index phi + j. Where `mask`
// is 1, `known` is that bit of x, and elsewhere it is that bit of u.
//
{% if p == 1 %}
// The banks give s, the share of the earlier rows: x ^ u = s.
{% elif p == 2 %}
// Layer 0 lies inside the word, and adds r. Each lane is then a serial encoder of v = x ^ r, whose
// banks give s, the share of the earlier rows: u = v ^ s.
{% else %}
// Layers 0 to «log_p - 1» lie inside the word, and add r: the XOR of x over the other lanes that have all the
// one-bits of j. Each lane is then a serial encoder of v = x ^ r, whose banks give s, the share of the
// earlier rows: u = v ^ s.
//
// r needs only lanes with more one-bits, so the lanes run as a wavefront of «log_p» stages.
{% if not delays_mask %}
// `mask` comes already skewed: a lane's bit is as many clocks late as its stage.
{% endif %}
{% endif %}
{% include "core_ports" %}
  localparam P = «p», CLOCKS = «latency»;

{% include "flags" %}
  assign out_valid_next = valid[CLOCKS-1];

{% if delays_known %}
{% if wait > 0 %}
  localparam WAIT = «wait»;  // the rows wait while the banks are read ahead
{% else %}
  localparam WAIT = 0;
{% endif %}

  // From here on, each lane is in its own stage.
  wire [P-1:0] given, info, s;

  «name»_«skew» #(.CLOCKS(WAIT)) line_up_known («clock», .en(en), .d(known), .q(given));
{% if delays_mask %}
  «name»_«skew» #(.CLOCKS(WAIT)) line_up_mask («clock», .en(en), .d(mask), .q(info));
{% else %}
  assign info = mask;
{% endif %}
{% else %}
  wire [P-1:0] given = known, info = mask;
  wire [P-1:0] s;
{% endif %}
{% if p == 1 %}
  wire [P-1:0] r = 0;  // there is no other lane
{% elif p == 2 %}
  wire [P-1:0] r = {1'b0, given[1] ^ (!info[1] && s[1])};  // lane 0 hears x of lane 1
{% else %}
  reg  [P-1:0] r;
{% endif %}

  // x ^ u = s ^ r, and one of the two is given. r is the slower term, so it comes last.
  wire [P-1:0] row_u = (given ^ (info & s)) ^ (info & r);
  wire [P-1:0] row_x = (given ^ (~info & s)) ^ (~info & r);
{% if p > 2 %}

{% include "wavefront" %}
{% endif %}

{% if rows > 1 %}
  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), .in_valid(in_valid),«" .in_last(in_last)," if any_length else ""»
      .v(row_u ^ s), .u(row_u), .s(s)
  );
{% else %}
  assign s = 0;  // a frame is one row, so there are no banks
{% if not emit_u %}
  wire unused = ^row_u;
{% endif %}
{% endif %}
  «name»_«deskew» output_x («clock», .en(en), .d(row_x), .q(x));
{% if emit_u %}
  «name»_«deskew» output_u («clock», .en(en), .d(row_u), .q(u));
{% endif %}
endmodule
