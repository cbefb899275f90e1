// The banks of layers LOW + 1 and LOW, in «kind.about».
//
// Both layers store c, the signal between them: the lower one because c is its input, the higher
// one because it passes its input on unchanged while it is written.
{% if kind.layout != "separate" %}
// So they share one delay line, and the lower bank is its first half.
{% endif %}
module «module» #(
    parameter LOW       = «default_low»,
{% if core.systematic %}
    parameter EARLY     = 1,  // clocks that t_above is ahead of v
{% endif %}
    parameter HIGH_WAIT = 0,  // clocks that the two selects come too soon
{% if kind.is_bottom %}
    parameter LOW_WAIT  = 0
{% else %}
    parameter LOW_WAIT  = 0,
    parameter T_CLOCKS  = 0   // 1 for a register on t
{% endif %}
) (
    input  wire clk,
    input  wire en,
{% if kind.in_memory %}
    input  wire [LOW{% if kind.layout != "separate" %}-1{% endif %}:0] a,
{% endif %}
{% if core.systematic %}
    input  wire «bus» v,
{% endif %}
    input  wire [1:0] read,
    input  wire «bus» t_above,
{% if kind.is_bottom %}
    output wire «bus» t,    // the sum down to the higher layer, from the line's first register
    output wire «bus» low   // what the lower layer adds to it, a clock sooner
{% else %}
    output wire «bus» t
{% endif %}
);
  localparam P = «p», DEPTH = 1 << LOW;

  wire [P-1:0] read_high, read_low;

  «name»_select #(.WAIT(HIGH_WAIT)) select_high (.clk(clk), .en(en), .d(read[1]), .q(read_high));
  «name»_select #(.WAIT(LOW_WAIT)) select_low (.clk(clk), .en(en), .d(read[0]), .q(read_low));

  reg [P-1:0] high;  // what the higher layer adds
  reg [P-1:0] c;
{% if core.systematic %}

  // The line begins before v is known. v joins it on the way.
  localparam HEAD = EARLY + 1;  // registers of the line, up to c

  wire [P-1:0] early;

  «name»_delay #(.WIDTH(P), .CLOCKS(EARLY)) head (.clk(clk), .en(en), .d(t_above ^ high), .q(early));

  always @(posedge clk) if (en) c <= early ^ v;
{% else %}

  localparam HEAD = 1;  // registers of the line, up to c

  always @(posedge clk) if (en) c <= t_above ^ high;
{% endif %}

{% if not kind.in_memory %}
  wire [P-1:0] bank_low, bank_high;

  «name»_delay #(.WIDTH(P), .CLOCKS(DEPTH - HEAD)) first_half (.clk(clk), .en(en), .d(c), .q(bank_low));
  «name»_delay #(.WIDTH(P), .CLOCKS(DEPTH - 1)) second_half (.clk(clk), .en(en), .d(bank_low), .q(bank_high));

  always @(posedge clk) if (en) high <= read_high & bank_high;

{% if kind.is_bottom %}
  assign t   = «"early" if core.systematic else "c"»;
  assign low = read_low & bank_low;
{% else %}
  wire [P-1:0] both = high ^ (read_low & bank_low);
{% endif %}
{% else %}
  // Reading n places ahead of the writes is a delay of n - 1 clocks less than the depth. The line
  // has HEAD registers before the memory and one after. Reads and writes never share an address.
  // A write needs no enable: while the pipeline is frozen, it only repeats the one that is due.
  reg [P-1:0] bank_low, bank_high, both;
{% if kind.layout == "separate" %}
  localparam [31:0] LEAD = HEAD + 3;  // read_a is a clock late

  «kind.attributes» reg [P-1:0] low_words[0:DEPTH-1];
  «kind.attributes» reg [P-1:0] high_words[0:2*DEPTH-1];
  reg [LOW:0] read_a;

  always @(posedge clk) begin
    low_words[a[LOW-1:0]] <= c;
    high_words[a] <= c;
    if (en) begin
      read_a <= a + LEAD[LOW:0];
      bank_low <= low_words[read_a[LOW-1:0]];
      bank_high <= high_words[read_a];
    end
  end
{% elif kind.layout == "chained" %}
  localparam [31:0] FIRST_LEAD = HEAD + 3, SECOND_LEAD = 2;  // the read addresses are a clock late

  «kind.attributes» reg [P-1:0] first_half[0:DEPTH-1];
  «kind.attributes» reg [P-1:0] second_half[0:DEPTH-1];
  reg [LOW-1:0] first_a, second_a;

  always @(posedge clk) begin
    first_half[a] <= c;
    second_half[a] <= bank_low;
    if (en) begin
      first_a <= a + FIRST_LEAD[LOW-1:0];
      second_a <= a + SECOND_LEAD[LOW-1:0];
      bank_low <= first_half[first_a];
      bank_high <= second_half[second_a];
    end
  end
{% else %}
  localparam [31:0] LEAD = HEAD + 3;  // read_a is a clock late

  // The words are narrow, so the two halves lie side by side in one memory. Registers make up what
  // the second half loses by sharing the addresses of the first.
  «kind.attributes» reg [2*P-1:0] halves[0:DEPTH-1];
  reg  [LOW-1:0] read_a;
  wire [P-1:0] middle;

  «name»_delay #(.WIDTH(P), .CLOCKS(HEAD + 1)) between (.clk(clk), .en(en), .d(bank_low), .q(middle));

  always @(posedge clk) begin
    halves[a] <= {middle, c};
    if (en) begin
      read_a <= a + LEAD[LOW-1:0];
      {bank_high, bank_low} <= halves[read_a];
    end
  end
{% endif %}

  always @(posedge clk)
    if (en) begin
      high <= read_high & bank_high;
      both <= (read_high & bank_high) ^ (read_low & bank_low);
    end
{% endif %}
{% if not kind.is_bottom %}

  «name»_delay #(.WIDTH(P), .CLOCKS(T_CLOCKS)) sum (.clk(clk), .en(en), .d(t_above ^ both), .q(t));
{% endif %}
endmodule
