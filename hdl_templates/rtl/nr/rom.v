{% for line in about %}
// «line»
{% endfor %}
{% if has_output_register %}
// A read has a latency of 2 cycles«"" if rom_attributes is none else ", so that a register follows the block RAM directly"».
{% else %}
// A read has a latency of 1 cycle.
{% endif %}
module «module» (
    input  wire clk,
    input  wire [«address_bits - 1»:0] address,
    output reg  [«width - 1»:0] entry
);
{% set word = "addressed" if rom_attributes is none else "entries[address]" %}
{% if rom_attributes is none %}
  reg [«width - 1»:0] addressed;
{% else %}
  «rom_attributes»reg [«width - 1»:0] entries[0:«2 ** address_bits - 1»];
{% endif %}
{% if has_output_register %}
  reg [«width - 1»:0] fetched;

  always @(posedge clk) begin
    fetched <= «word»;
    entry   <= fetched;
  end
{% else %}
  always @(posedge clk) entry <= «word»;
{% endif %}

{% if rom_attributes is none %}
  always @*
    case (address)
{% for title, lines in contents %}
      // «title»
{% for line in lines %}
      «line»
{% endfor %}
{% endfor %}
      default: addressed = 0;
    endcase
{% else %}
  initial begin
{% for title, lines in contents %}
    // «title»
{% for line in lines %}
    «line»
{% endfor %}
{% endfor %}
  end
{% endif %}
endmodule
