// The code table is a ROM with an entry for each row of each code. The code of a frame is known only when its first
// row is about to start, so an entry is read after its row has started, and arrives three cycles later.
//
// Two bits are needed at once: whether the row is the last, and whether the next row takes a word. For the first four
// rows these come from logic. For each later row they are stored in the entry of the row four before it.
module «module» (
    input  wire clk,
    input  wire en,
    input  wire first,  // the next row starts a frame
    input  wire [«dest_bits - 1»:0] code,  // of that frame
    output wire last,
    output wire take_next,
    output wire [«index_bits - 1»:0] index,  // the number of the row's mask among the distinct masks of the codes
    output wire [«log_p»:0] offset,  // where the row's message bits lie in the placer's window
    output wire [«dest_bits - 1»:0] coded_dest  // the code of the word that leaves the core
);
  localparam DEST = «dest_bits», LATENCY = «latency»;
{% include "by_code" %}

  wire fetch = en;
  reg [«rom.address_bits - 1»:0] row;
  reg [LATENCY*DEST-1:0] codes;

  always @(posedge clk)
    if (en) begin
      row   <= first ? FIRST_ROW(code) : row + 1'b1;
      codes <= {codes[(LATENCY-1)*DEST-1:0], first ? code : codes[DEST-1:0]};
    end

  assign coded_dest = codes[(LATENCY-1)*DEST+:DEST];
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
  reg  [3:0] opening_rest;   // the bits of the third and fourth row
  reg  [1:0] opening_valid;  // which of those are still to come

  assign {last, take_next} = first ? head[1:0] : control;

  always @(posedge clk)
    if (en) begin
      control <= first ? head[3:2] : opening_valid[0] ? opening_rest[1:0] : ahead;
      opening_rest <= first ? head[7:4] : opening_rest >> 2;
      opening_valid <= first ? 2'b11 : opening_valid >> 1;
    end
{% if rom.width > 0 %}

{% include "contents" %}
{% endif %}
endmodule
