// Encodes one frame per cycle, in a pipelined network of «gates» two-input XORs and «register_bits» register bits.
//
// It is the paper's algorithm, unrolled for this code. It solves the upper half of each block of indices, and then
// the lower half for its known bits XOR the upper half's x. Constants and XORs that no output needs are left out.
{% if has_crc %}
// The check bits of the CRC are XORs of the message too, so the network computes them as well.
{% endif %}
// The network is cut into stages of at most «levels» XORs in a row, at the places that need the fewest registers.
//
{% if has_fifo %}
// Stage t computes r_t+1 from r_t, and r_0 is the input. A wire g is an XOR that its stage uses more than once. The
// network never stalls, because an enable for all of it would limit the clock frequency. A FIFO takes the sink's
// backpressure instead. Each bit of the codeword enters the FIFO as soon as it is known, which saves its later
// registers. The FIFO holds the bits in bit-reversed order. That keeps the wires short, because most XORs join indices
// that differ in a high bit.
{% else %}
// Stage t computes r_t+1 from r_t. r_0 is the input, and the last r is the output. A wire g is an XOR that its stage
// uses more than once. The network never stalls, because an enable for all of it would limit the clock frequency.
{% endif %}
{% set registers = [] %}
{% include "stage_ports" %}
  localparam STAGES = «stages | length»;

  reg  [STAGES:1] valid_late;
  wire [STAGES:0] valid = {valid_late, «"in_valid && in_ready" if has_fifo else "in_valid"»};
  always @(posedge clk) valid_late <= rst ? 0 : valid[STAGES-1:0];

{% if has_fifo %}
  wire leaves = out_valid && out_ready;
  assign out_last = 1'b1;

  «name»_fifo fifo (.clk(clk), .rst(rst), .writes(valid[STAGES]), .reads(leaves), .has_room(in_ready), .has_word(out_valid));
{% else %}
  assign {out_valid, out_last} = {valid[STAGES], 1'b1};
{% endif %}

  wire [«inputs - 1»:0] r_0 = in_data[«inputs - 1»:0];
  wire unused = &{in_last, in_data«", r_0" if may_drop_inputs else ""»};
{% for stage in stages %}
{% set r = "r_" ~ loop.index %}

  // Stage «loop.index0», with «stage.gates» XORs.
  reg [«stage.width - 1»:0] «r»;
{% for wire in stage.wires %}
  wire «wire[0]» = «wire[1]»;
{% endfor %}

{% for slice in stage.slices %}
{% if slice.lines | length == 1 %}
  always @(posedge clk) «r»[«slice.high»:«slice.low»] <= {«slice.lines[0]»};
{% else %}
  always @(posedge clk) «r»[«slice.high»:«slice.low»] <= {
{% for line in slice.lines %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% endif %}
{% endfor %}
{% if stage.finished > 0 %}

  wire [«stage.finished - 1»:0] stored_«loop.index»;
  «name»_store #(.WIDTH(«stage.finished»)) store_«loop.index» (
      .clk(clk), .rst(rst), .writes(valid[«loop.index»]), .in_word(«r»[«stage.finished - 1»:0]),
      .reads(leaves), .out_word(stored_«loop.index»)
  );
{% endif %}
{% endfor %}

{% if has_fifo %}
  // The stored bits, back in the order of the codeword.
  wire [«outputs - 1»:0] word;
{% for slice in gathered %}
{% if slice.lines | length == 1 %}
  assign word[«slice.high»:«slice.low»] = {«slice.lines[0]»};
{% else %}
  assign word[«slice.high»:«slice.low»] = {
{% for line in slice.lines %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% endif %}
{% endfor %}

{% endif %}
  assign «out_payload» = «"word" if has_fifo else "r_" ~ (stages | length)»;
endmodule
