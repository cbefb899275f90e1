{# Part of a pair of layers: from c to the two words that are read, through RAM. #}
{% set top = pair.address_bits - 1 %}
{% set word = "fetched" if pair.has_output_register else "bank" %}

{% if loop.first %}
  // A RAM is read LEAD addresses ahead of its writes, which makes up for the registers before and after it. So a read
{% if pair.is_ram_module %}
  // and a write never share an address.
{% else %}
  // and a write never share an address. A write needs no enable, because in a stall it only repeats itself.
{% endif %}
{% endif %}
  localparam [«top»:0] LEAD_«L» = «pair.lead»;
{% if pair.has_output_register %}

  // This family's block RAM takes most of a cycle to give its word, so a register follows it with no logic between.
  reg [P-1:0] fetched_«H», fetched_«L»;
  always @(posedge clk) if (en) {bank_«H», bank_«L»} <= {fetched_«H», fetched_«L»};

{% endif %}
{% if pair.layout == "separate" %}
  wire [«top»:0] a_«H» = «counter»[«H - 1»:LOW];
  wire [«top - 1»:0] a_«L» = «counter»[«L - 1»:LOW];
  reg  [«top»:0] read_a_«H»;
  «pair.attributes»reg [P-1:0] D_«H»[0:«2 * pair.depth - 1»];
  «pair.attributes»reg [P-1:0] D_«L»[0:«pair.depth - 1»];

  always @(posedge clk) begin
    D_«H»[a_«H»] <= c_«L»;
    D_«L»[a_«L»] <= c_«L»;
    if (en) begin
      read_a_«H» <= a_«H» - LEAD_«L»;
      bank_«H» <= D_«H»[read_a_«H»];
      bank_«L» <= D_«L»[read_a_«H»[«top - 1»:0]];
    end
  end
{% elif pair.layout == "chained" %}
  localparam [«top»:0] LEAD_«H» = «3 if pair.has_output_register else 2»;
  wire [«top»:0] a_«L» = «counter»[«L - 1»:LOW];
  reg  [«top»:0] read_a_«L», read_a_«H»;
  «pair.attributes»reg [P-1:0] D_«L»[0:«pair.depth - 1»];
  «pair.attributes»reg [P-1:0] D_«H»_rest[0:«pair.depth - 1»];

  always @(posedge clk) begin
    D_«L»[a_«L»] <= c_«L»;
    D_«H»_rest[a_«L»] <= bank_«L»;
    if (en) begin
      read_a_«L» <= a_«L» - LEAD_«L»;
      read_a_«H» <= a_«L» - LEAD_«H»;
      «word»_«L» <= D_«L»[read_a_«L»];
      «word»_«H» <= D_«H»_rest[read_a_«H»];
    end
  end
{% else %}
  wire [«top»:0] a_«L» = «counter»[«L - 1»:LOW];
  reg  [«top»:0] read_a_«L»;
{% if pair.is_ram_module %}
  wire [P-1:0] bank_«H», bank_«L»;
{% endif %}

{% set opening = "The" if pair.is_ram_module else "The words are narrow, so the" %}
  // «opening» two halves of the line lie side by side in one RAM. The second half then shares the
  // lead of the first, and these registers make up for that.
{% for late in pair.lines %}
{% include "delayed" %}
{% endfor %}
{% if pair.is_ram_module %}

  always @(posedge clk) if (en) read_a_«L» <= a_«L» - LEAD_«L»;

  «name»_banks_«H»_«L»_ram D_«H»_«L» (
      .clk(clk), .writes(en), .write_address(a_«L»), .write_data({middle_«H», c_«L»}),
      .reads(en), .read_address(read_a_«L»), .read_data({bank_«H», bank_«L»})
  );
{% else %}
  «pair.attributes»reg [2*P-1:0] D_«H»_«L»[0:«pair.depth - 1»];

  always @(posedge clk) begin
    D_«H»_«L»[a_«L»] <= {middle_«H», c_«L»};
    if (en) begin
      read_a_«L» <= a_«L» - LEAD_«L»;
      {«word»_«H», «word»_«L»} <= D_«H»_«L»[read_a_«L»];
    end
  end
{% endif %}
{% endif %}
