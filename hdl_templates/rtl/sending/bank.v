// One RAM of the reordering buffer. It holds the banks that are always read at the same address.
module «module» #(
    parameter WIDTH = 1
) (
    input  wire clk,
    input  wire writes,
    input  wire [«address_bits - 1»:0] write_address,
    input  wire [WIDTH-1:0] in_bits,
    input  wire [«base_bits - 1»:0] base,  // where the frame that is being read starts
    input  wire [«offset_bits - 1»:0] offset,  // the word to read, in the order in which the frame was written
    output wire [WIDTH-1:0] out_bits
);
{% if is_aligned %}
  wire [«address_bits - 1»:0] read_address = {base, offset};
{% else %}
  reg [«address_bits - 1»:0] read_address;
  always @(posedge clk) read_address <= base + {«address_bits - offset_bits»'d0, offset};
{% endif %}

{% if is_ram_module %}
  wire [WIDTH-1:0] fetched;
  «module»_bank_ram #(.WIDTH(WIDTH)) bank (
      .clk(clk), .writes(writes), .write_address(write_address), .write_data(in_bits),
      .reads(1'b1), .read_address(read_address), .read_data(fetched)
  );
{% else %}
  «attributes»reg [WIDTH-1:0] bank[0:«words - 1»];
  reg [WIDTH-1:0] fetched;

  always @(posedge clk) begin
    if (writes) bank[write_address] <= in_bits;
    fetched <= bank[read_address];
  end
{% endif %}

{% if has_output_register %}
  // This family's block RAM takes most of a cycle to give its word, so a register follows it directly.
  reg [WIDTH-1:0] word;
  always @(posedge clk) word <= fetched;
  assign out_bits = word;
{% else %}
  assign out_bits = fetched;
{% endif %}
endmodule
