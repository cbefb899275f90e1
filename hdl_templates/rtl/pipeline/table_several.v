// The table of several codes: an entry for each row of each. A frame's code is known only when its first
// row is due, so the entry is read after its row has started, and comes three clocks later.
//
// Two bits of a row cannot wait: whether it is the last, and whether the next one takes a word. For the
// first four rows they are logic, and for each later row they are in the entry of the row four before.
module «module» (
    input  wire clk,
    input  wire en,
    input  wire first,  // the row that is due starts a frame
    input  wire [«dest_bits - 1»:0] code,  // of that frame
    output wire last,
    output wire take_next,
    output wire [«index_bits - 1»:0] index,  // which of the codes' words is the row's mask
    output wire [«log_p»:0] offset,  // where the row's message bits lie in the placer's window
    output wire [«dest_bits - 1»:0] coded_dest  // the code of the word that leaves the core
);
  localparam DEST = «dest_bits», CLOCKS = «latency»;
{% include "by_code" %}

  wire fetch = en;
  reg [«rom.address_bits - 1»:0] row;
  reg [CLOCKS*DEST-1:0] codes;

  always @(posedge clk)
    if (en) begin
      row   <= first ? FIRST_ROW(code) : row + 1'b1;
      codes <= {codes[(CLOCKS-1)*DEST-1:0], first ? code : codes[DEST-1:0]};
    end

  assign coded_dest = codes[(CLOCKS-1)*DEST+:DEST];
{% if rom.width > 0 %}

{% include "rom" %}

  reg [WIDTH-1:0] entry;
  always @(posedge clk) if (en) entry <= «rom.output»;
{% else %}
  wire unused = fetch ^ ^row;  // every row is the same
{% endif %}

  wire [1:0] ahead;
{% include "fields" %}

  wire [7:0] head = OPENING(code);
  reg  [1:0] control;
  reg  [3:0] later;
  reg  [1:0] young;  // the rows of `later` that are left

  assign {last, take_next} = first ? head[1:0] : control;

  always @(posedge clk)
    if (en) begin
      control <= first ? head[3:2] : young[0] ? later[1:0] : ahead;
      later   <= first ? head[7:4] : later >> 2;
      young   <= first ? 2'b11 : young >> 1;
    end
{% if rom.width > 0 %}

{% include "contents" %}
{% endif %}
endmodule
