{% for line in about %}
// «line»
{% endfor %}
// A read has a latency of 2 cycles, so that a register follows the block RAM directly.
module «module» (
    input  wire clk,
    input  wire [«address_bits - 1»:0] address,
    output reg  [«width - 1»:0] entry
);
  «rom_attributes»reg [«width - 1»:0] entries[0:«2 ** address_bits - 1»];
  reg [«width - 1»:0] fetched;

  always @(posedge clk) begin
    fetched <= entries[address];
    entry   <= fetched;
  end

  initial begin
{% for n, lines in contents %}
    // N = «n»
{% for line in lines %}
    «line»
{% endfor %}
{% endfor %}
  end
endmodule
