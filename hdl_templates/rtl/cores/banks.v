// The counter phi, and the bank of each layer L from «log_p» to «log_n - 1». It holds 2^L bits, in words of P.
//
// Bit L of phi is b_L. Where it is 1 the bank is written, and where it is 0, 2^L indices later, it is
// read. So a bank is a delay line, and nothing needs clearing. t sums the banks that are read, from the
// top layer down«", a few clocks before the row needs it" if solves else ", starting from v"». t_L is the sum down to layer L.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire in_valid,
{% if any_length %}
    input  wire in_last,
{% endif %}
    input  wire «bus» v,
{% if solves %}
    input  wire «bus» u,
    output wire «bus» s
{% else %}
    output wire «bus» x
{% endif %}
);
  localparam P = «p», TOP = «log_n - 1», LOW = «log_p»;  // the layers that have banks
{% if ahead > 0 %}
  localparam AHEAD = «ahead»;  // rows that phi is ahead of v, for the early reads
  localparam [31:0] START = ~AHEAD;
{% else %}
  localparam [31:0] START = ~0;
{% endif %}

  // The index of the row's lane 0, which goes down by P a row. Its bits below LOW are always 0.
  reg [TOP:LOW] phi;

  always @(posedge clk)
    if (en) begin
      phi <= phi + {(TOP - LOW + 1) {in_valid}};
      if (rst«" || (in_valid && in_last)" if any_length else ""») phi <= START[TOP-LOW:0];
    end

  wire [TOP:LOW] b;
{% if plain_from < log_n %}
  assign b[TOP:«plain_from»] = phi[TOP:«plain_from»];
{% endif %}
{% if early_bits %}

  // The lowest layers need b less far ahead. A table of phi's low bits gives that, where a delayed
  // copy would be wrong after a pause between frames.
{% for bit in early_bits %}
  localparam [«bit.length - 1»:0] B_«bit.layer» = «bit.pattern»;
  assign b[«bit.layer»] = B_«bit.layer»[phi[«bit.layer»:LOW]]«" || !in_valid" if bit.needs_valid else ""»;
{% endfor %}
{% endif %}
{% if slot_top %}

  // The address of the memories. phi rests between frames, while the later lanes of the last rows
  // still drain, so this counter runs on.
  reg [«slot_top»:LOW] slot;
  always @(posedge clk) if (en) slot <= rst ? 0 : slot - 1'b1;
{% endif %}

  wire [P-1:0] t;          // the sum down to layer LOW + 2, for this row
  wire [P-1:0] from_next;  // what layer LOW + 1 adds in the next row
{% if pairs %}
  wire [P-1:0] t_«log_n» = «"0" if solves else "v"»;
{% for pair in pairs %}
{% if not loop.last %}
  wire [P-1:0] t_«pair.layer»;
{% endif %}
{% endfor %}
{% for pair in pairs %}

  «name»_«pair.module» #(«pair.parameters | join(", ")») «pair.instance» (
      .clk(clk), .en(en), «pair.connections | join(", ")»
  );
{% endfor %}
{% elif solves %}
  assign {t, from_next} = 0;  // two rows need one layer alone
  wire unused = ^v;
{% else %}
  assign {t, from_next} = {«p»'h0, v};  // two rows need one layer alone
{% endif %}

  // Layer LOW closes the only tight loop: a row adds «"u" if solves else "x"» of the row before. Its bank of one word also
  // takes in what the layer above adds.
  reg [P-1:0] bank_«log_p»;
{% set select = ["low", "b[LOW]", low_wait] %}
{% include "select" %}

  always @(posedge clk) if (en) bank_«log_p» <= from_next ^ (read_low & «"u" if solves else "x"»);

  assign «"s" if solves else "x"» = t ^ bank_«log_p»;
endmodule
