// The mask of each row: 1 marks an information lane.
{% if wave.stages > 1 %}
//
// A lane gets its bit on the clock on which the core solves it. It is the narrow index that waits,
// and each stage looks up its own lanes.
{% endif %}
module «module» (
    input  wire clk,
    input  wire en,
    input  wire fetch,
    input  wire [«table.index_bits - 1»:0] index_next,
    output wire «bus» mask
);
{% if wave.stages > 1 %}
  localparam P = «p», STAGES = «wave.stages», BITS = «table.index_bits»;

  reg  [BITS*(STAGES-1)-1:0] late;
  wire [BITS*STAGES-1:0] index = {late, index_next};
  wire [P*STAGES-1:0] words;

  genvar stage;
  generate
    for (stage = 0; stage < STAGES; stage = stage + 1) begin : stages
      // The first stage waits with the table. The others drain with the core.
      wire moves = stage == 0 ? fetch : en;

      «name»_words lookup (
          .clk(clk), .en(moves), .index(index[stage*BITS+:BITS]), .word(words[stage*P+:P])
      );
      if (stage < STAGES - 1) begin : pass_on
        always @(posedge clk) if (moves) late[stage*BITS+:BITS] <= index[stage*BITS+:BITS];
      end
    end
  endgenerate

  «name»_by_stage pick (.words(words), .lanes(mask));
{% else %}
  «name»_words lookup (.clk(clk), .en(fetch), .index(index_next), .word(mask));

  wire unused = en;
{% endif %}
endmodule
