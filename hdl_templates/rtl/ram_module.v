// «about»: a RAM of «words» words, with one write port and one read port.
//
// You may replace the body of this module with an SRAM macro. The RAM needs no initial contents. A read takes one
// cycle, and read_data must keep its value while `reads` is low. A read of the address that is written in the same cycle
// may return anything, but the write must still take effect.
{% set bus = "[WIDTH-1:0]" if has_width_parameter else "[" ~ (width - 1) ~ ":0]" %}
{% if has_width_parameter %}
module «module» #(
    parameter WIDTH = 1
) (
{% else %}
module «module» (
{% endif %}
    input  wire clk,
    input  wire writes,
    input  wire [«address_bits - 1»:0] write_address,
    input  wire «bus» write_data,
    input  wire reads,
    input  wire [«address_bits - 1»:0] read_address,
    output reg  «bus» read_data
);
  reg «bus» contents[0:«words - 1»];

  always @(posedge clk) begin
    if (writes) contents[write_address] <= write_data;
    if (reads) read_data <= contents[read_address];
`ifndef SYNTHESIS
    // Simulation then shows that the encoder never uses such a read.
    if (reads && writes && read_address == write_address) read_data <= {«"WIDTH" if has_width_parameter else width»{1'bx}};
`endif
  end
endmodule
