// The counter phi, and the memory banks of layers «log_p» to «log_n - 1». For the row whose lane 0 has index phi,
//
{% if solves %}
//     s = XOR of D[a_L, L] over the layers L with b_L = 0,
//
// in the same cycle as v. That is what the earlier rows of the frame contribute to it: u = v ^ s.
{% else %}
//     x = v ^ (XOR of D[a_L, L] over the layers L with b_L = 0),
//
// with a latency of «latency | cycles».
{% endif %}
//
//   In the paper   Here
//   b_L            b[L], bit L of phi. Layer L stores a word where it is 1, and adds that word 2^L indices later,
//                  where it is 0. So a bank is a delay line of 2^L bits, and never needs to be cleared.
//   a_L            The bits of phi below b_L. «address_note»
//   D[a_L, L]      bank_L, the word of P bits that layer L reads. read_L has a 1 for each lane that adds it.
//                  The bank itself is the array D_L if it is in RAM, and otherwise the delay that drives bank_L.
//   t              t_L, the running sum from the top layer down to layer L. The paper forms all of it in the row's
{% if solves %}
//                  own cycle. Here it starts from 0, a few cycles before the row arrives.
{% else %}
//                  own cycle. Here it starts from v, and takes a few cycles.
{% endif %}
{% if pairs %}
//
// The layers come in pairs, H = L + 1 and L. Both store the same signal c_L, because layer H passes its input on
// unchanged while it stores. term_H is what layer H adds to the sum, and terms_H_L is what both add.
{% if solves %}
// c_L is v plus the sum of the layers above L. That sum is known first, and waits for v in early_L.
{% endif %}
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,  // acts only while `en` is high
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
  localparam P = «p», TOP = «log_n - 1», LOW = «log_p»;  // the highest and the lowest layer with a bank
{% if ahead > 0 %}
  localparam AHEAD = «ahead»;  // phi runs this many rows ahead of v, so that the banks can be read early
  localparam [31:0] START = ~AHEAD;
{% else %}
  localparam [31:0] START = ~0;
{% endif %}

  // phi counts down by P with each row, so its bits below LOW are always 0.
  reg [TOP:LOW] phi;

  always @(posedge clk)
    if (en) begin
      phi <= phi + {(TOP - LOW + 1) {in_valid}};
      if («restart») phi <= START[TOP-LOW:0];
    end

  wire [TOP:LOW] b;
{% if plain_from < log_n %}
  assign b[TOP:«plain_from»] = phi[TOP:«plain_from»];
{% endif %}
{% if early_bits %}

  // The lowest layers need b less far ahead than phi runs. A delayed copy of phi would be wrong after a pause
  // between frames, so these bits come from a table of phi's low bits.
{% for bit in early_bits %}
  localparam [«bit.length - 1»:0] B_«bit.layer» = «bit.pattern»;
  assign b[«bit.layer»] = B_«bit.layer»[phi[«bit.layer»:LOW]]«" || !in_valid" if bit.needs_valid else ""»;
{% endfor %}
{% endif %}
{% if slot_top %}

  // The address of the RAMs. phi stops between frames, while the last rows are still passing through the banks.
  // This counter keeps running.
  reg [«slot_top»:LOW] slot;
  always @(posedge clk) if (en) slot <= rst ? 0 : slot - 1'b1;
{% endif %}

  // Each layer's select, delayed to the cycle in which that layer is read«", and then to each lane's stage" if is_skewed else ""».
{% for select in selects %}
{% if select.delayed %}
{% set late = select.delayed %}
{% include "delayed" %}
{% endif %}
{% if is_skewed %}
  wire [P-1:0] read_«select.layer»;
  «name»_select select_«select.layer» (.clk(clk), .en(en), .d(«select.reads»), .q(read_«select.layer»));
{% else %}
  wire [P-1:0] read_«select.layer» = {P{«select.reads»}};
{% endif %}
{% endfor %}
{% for pair in pairs %}

{% include "pair" %}
{% endfor %}

  // Layer «log_p» adds «"u" if solves else "x"» of the previous row, which makes it the only loop of a single cycle.
{% if pairs %}
  // Its register also takes the term of layer «log_p + 1», so that only one XOR is left for the row's own cycle.
{% endif %}
  reg [P-1:0] bank_«log_p»;
  always @(posedge clk) if (en) bank_«log_p» <= «lowest_input»;
{% if solves and not pairs %}
  wire unused = ^v;  // a frame of two rows has no other bank
{% endif %}

  assign «"s" if solves else "x"» = «"t ^ " if pairs else ""»bank_«log_p»;
endmodule
