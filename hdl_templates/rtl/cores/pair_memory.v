{# Part of a pair of banks: from c to bank_low and bank_high, through memories. #}
  // Reading n places ahead of the writes is a delay of n - 1 clocks less than the depth. The line
  // has HEAD_DEPTH registers before the memory and one after. Reads and writes never share an address.
  // A write needs no enable: while the pipeline is frozen, it only repeats the one that is due.
  localparam BITS = LAYER - «log_p»;
  localparam [31:0] LEAD = HEAD_DEPTH + 3;  // the address of the reads is a clock late
  reg [P-1:0] bank_low, bank_high, both;
{% if kind.layout == "separate" %}
  reg [BITS:0] ahead;

  «kind.attributes» reg [P-1:0] low_words[0:DEPTH-1];
  «kind.attributes» reg [P-1:0] high_words[0:2*DEPTH-1];

  always @(posedge clk) begin
    low_words[«a»[LAYER-1:«log_p»]] <= c;
    high_words[«a»] <= c;
    if (en) begin
      ahead <= «a» - LEAD[BITS:0];
      bank_low <= low_words[ahead[BITS-1:0]];
      bank_high <= high_words[ahead];
    end
  end
{% elif kind.layout == "chained" %}
  localparam [BITS-1:0] SECOND_LEAD = 2;
  reg [BITS-1:0] first_ahead, second_ahead;

  «kind.attributes» reg [P-1:0] first_half[0:DEPTH-1];
  «kind.attributes» reg [P-1:0] second_half[0:DEPTH-1];

  always @(posedge clk) begin
    first_half[«a»] <= c;
    second_half[«a»] <= bank_low;
    if (en) begin
      first_ahead <= «a» - LEAD[BITS-1:0];
      second_ahead <= «a» - SECOND_LEAD;
      bank_low <= first_half[first_ahead];
      bank_high <= second_half[second_ahead];
    end
  end
{% else %}
  reg [BITS-1:0] ahead;

  // The words are narrow, so the two halves lie side by side in one memory. Registers make up what
  // the second half loses by sharing the addresses of the first.
  «kind.attributes» reg [2*P-1:0] halves[0:DEPTH-1];
  wire [P-1:0] middle;

  «name»_delay #(.CLOCKS(HEAD_DEPTH + 1)) between (.clk(clk), .en(en), .d(bank_low), .q(middle));

  always @(posedge clk) begin
    halves[«a»] <= {middle, c};
    if (en) begin
      ahead <= «a» - LEAD[BITS-1:0];
      {bank_high, bank_low} <= halves[ahead];
    end
  end
{% endif %}
