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

{% if folded_bits %}
  // This family's LUT RAM is «2 ** folded_bits» bits wide, and a bank has one. The writes go to consecutive addresses,
  // so «2 ** folded_bits» of them are gathered into a word, which is written again as each bit arrives. WIDTH is 1.
  «attributes»reg [«2 ** folded_bits - 1»:0] bank[0:«words // 2 ** folded_bits - 1»];
  reg [«2 ** folded_bits - 1»:0] gathered, fetched;
  reg [«address_bits - 1»:«folded_bits»] write_word;
  reg [«folded_bits - 1»:0] read_place;
  reg [WIDTH-1:0] chosen;
  reg writes_word;

  genvar place;
  generate
    for (place = 0; place < «2 ** folded_bits»; place = place + 1) begin : gather
      always @(posedge clk) if (writes && write_address[«folded_bits - 1»:0] == place) gathered[place] <= in_bits;
    end
  endgenerate

  always @(posedge clk) begin
    {writes_word, write_word} <= {writes, write_address[«address_bits - 1»:«folded_bits»]};
    if (writes_word) bank[write_word] <= gathered;
    {fetched, read_place} <= {bank[read_address[«address_bits - 1»:«folded_bits»]], read_address[«folded_bits - 1»:0]};
    chosen <= fetched[read_place];
  end

  assign out_bits = chosen;
{% else %}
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
{% endif %}
endmodule
