// Moves packed message bits into the information lanes of their rows, for any of several codes. The table
// knows how many bits each row needs. A name ends in the clocks since its row started.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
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
  localparam P = «p», INDEX_BITS = «index_bits», CLOCKS = «place.latency»;

{% include "flags" %}

  // A window on the message: the last two words that were taken. A row sees it once the next row has
  // taken its word too, so even the first row has two. An idle slot counts as taking one.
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
