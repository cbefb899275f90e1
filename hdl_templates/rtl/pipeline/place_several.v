// The placer moves packed message bits into the information lanes of their rows, with a latency of «place.latency» cycles.
// The code table says where the bits of each row lie, for whichever code the frame has.
// The suffix _n of a name is its pipeline stage, counted in cycles from the start of the row.
module «module» (
    input  wire clk,
    input  wire rst,  // acts only while `en` is high
    input  wire en,
    input  wire take,
    input  wire [«index_bits - 1»:0] index_3,
    input  wire [«log_p»:0] offset_3,
    input  wire «bus» word,
    input  wire in_valid,
    input  wire in_last,
    output reg  «bus» known,
{% if mask_lookups %}
    output wire «bus» mask,
{% endif %}
    output wire out_valid,
    output wire out_last
);
  localparam P = «p», INDEX_BITS = «index_bits», LATENCY = «place.latency»;

{% include "flags" %}

  // The window holds the last two words of the message that were taken. A row uses it once the next row has taken its
  // word as well, so that even the first row sees two words. An idle cycle counts as taking a word.
  reg [P-1:0] word_1;
  reg take_1;
  reg [2*P-1:0] words;
  wire [3*P-2:0] window_3 = «"{{(P - 1) {1'b0}}, words}" if p > 1 else "words"»;

  always @(posedge clk)
    if (en) begin
      {word_1, take_1} <= {word, take};
      words <= ({2 * P{take_1}} & {words[P-1:0], word_1}) | ({2 * P{!take_1}} & words);
    end

{% include "spread" %}
endmodule
