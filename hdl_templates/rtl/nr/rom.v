{% for line in about %}
// «line»
{% endfor %}
{% if has_output_register %}
// A read has a latency of 2 cycles, so that a register follows the block RAM directly.
{% else %}
// A read has a latency of 1 cycle.
{% endif %}
module «module» (
    input  wire clk,
    input  wire [«address_bits - 1»:0] address,
    output reg  [«width - 1»:0] entry
);
  «rom_attributes»reg [«width - 1»:0] entries[0:«2 ** address_bits - 1»];
{% if has_output_register %}
  reg [«width - 1»:0] fetched;

  always @(posedge clk) begin
    fetched <= entries[address];
    entry   <= fetched;
  end
{% else %}
  always @(posedge clk) entry <= entries[address];
{% endif %}

  initial begin
{% for n, lines in contents %}
    // N = «n»
{% for line in lines %}
    «line»
{% endfor %}
{% endfor %}
  end
endmodule
