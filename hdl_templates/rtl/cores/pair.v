// The banks of layers LAYER + 1 and LAYER, in «kind.about».
//
// Both layers store c, the signal between them: the lower one because c is its input, the higher
// one because it passes its input on unchanged while it is written.
{% if kind.layout != "separate" %}
// So they share one delay line, and the lower bank is its first half.
{% endif %}
module «module» #(
    parameter LAYER     = «default_layer»,
{% if solves %}
    parameter T_LEAD    = 1,  // clocks that t_above is ahead of v
{% endif %}
{% if not kind.is_bottom %}
    parameter T_CLOCKS  = 0,  // 1 for a register on t
{% endif %}
    parameter HIGH_WAIT = 0,  // clocks that each b comes too soon
    parameter LOW_WAIT  = 0
) (
    input  wire clk,
    input  wire en,
    input  wire [1:0] b,
{% if kind.in_memory %}
    input  wire [LAYER«"" if kind.layout == "separate" else "-1"»:«log_p»] «a»,  // «a_about»
{% endif %}
{% if solves %}
    input  wire «bus» v,
{% endif %}
    input  wire «bus» t_above,
{% if kind.is_bottom %}
    output wire «bus» t,   // the sum down to the higher layer, from the line's first register
    output wire «bus» low  // what the lower layer adds to it, a clock sooner
{% else %}
    output wire «bus» t
{% endif %}
);
  localparam P = «p», DEPTH = (1 << LAYER) / P;  // words in the lower bank
  localparam HEAD_DEPTH = «"T_LEAD + 1" if solves else "1"»;  // registers of the line, up to c

{% set select = ["high", "b[1]", "HIGH_WAIT"] %}
{% include "select" %}
{% set select = ["low", "b[0]", "LOW_WAIT"] %}
{% include "select" %}

  reg [P-1:0] high;  // what the higher layer adds
  reg [P-1:0] c;
{% if solves %}

  // The line begins before v is known. v joins it on the way.
  wire [P-1:0] early;
  «name»_delay #(.CLOCKS(T_LEAD)) head (.clk(clk), .en(en), .d(t_above ^ high), .q(early));
  always @(posedge clk) if (en) c <= early ^ v;
{% else %}
  always @(posedge clk) if (en) c <= t_above ^ high;
{% endif %}

{% if kind.in_memory %}
{% include "pair_memory" %}

  always @(posedge clk)
    if (en) begin
      high <= read_high & bank_high;
      both <= (read_high & bank_high) ^ (read_low & bank_low);
    end
{% else %}
  wire [P-1:0] bank_low, bank_high;
  «name»_delay #(.CLOCKS(DEPTH - HEAD_DEPTH)) first_half (.clk(clk), .en(en), .d(c), .q(bank_low));
  «name»_delay #(.CLOCKS(DEPTH - 1)) second_half (.clk(clk), .en(en), .d(bank_low), .q(bank_high));

  always @(posedge clk) if (en) high <= read_high & bank_high;
{% if kind.is_bottom %}
  assign t   = «"early" if solves else "c"»;
  assign low = read_low & bank_low;
{% else %}
  wire [P-1:0] both = high ^ (read_low & bank_low);
{% endif %}
{% endif %}
{% if not kind.is_bottom %}
  «name»_delay #(.CLOCKS(T_CLOCKS)) sum (.clk(clk), .en(en), .d(t_above ^ both), .q(t));
{% endif %}
endmodule
