// The mask of each row: 1 marks an information lane.
{% if wave.stages > 1 %}
//
// A lane gets its bit on the clock on which the core solves it. It is the narrow index that waits,
// and each stage looks up its own lanes.
{% endif %}
module «module» (
    input  wire clk,
    input  wire en,
{% if not packed %}
    input  wire fetch,
{% endif %}
    input  wire [«table.index_bits - 1»:0] index_next,
    output wire «bus» mask
);
{% set first_en = "en" if packed else "fetch" %}
{% if wave.stages > 1 %}
  localparam P = «p», STAGES = «wave.stages», BITS = «table.index_bits»;

  wire [BITS*(STAGES-1)-1:0] index;  // as it is at each stage but the last
  wire [P*STAGES-1:0] words;

{% if packed %}
  «name»_delay #(.WIDTH(BITS)) first (.clk(clk), .en(en), .d(index_next), .q(index[0+:BITS]));
{% else %}
  // The first stage waits with the table. The others drain with the core.
  «name»_hold #(.WIDTH(BITS)) first (.clk(clk), .load(fetch), .d(index_next), .q(index[0+:BITS]));
{% endif %}
  «name»_words lookup (.clk(clk), .en(«first_en»), .index(index_next), .word(words[0+:P]));

  genvar stage;
  generate
    for (stage = 1; stage < STAGES; stage = stage + 1) begin : stages
      wire [BITS-1:0] coming = index[(stage-1)*BITS+:BITS];

      «name»_words lookup (.clk(clk), .en(en), .index(coming), .word(words[stage*P+:P]));
      if (stage < STAGES - 1) begin : pass_on
        «name»_delay #(.WIDTH(BITS)) late (.clk(clk), .en(en), .d(coming), .q(index[stage*BITS+:BITS]));
      end
    end
  endgenerate

  «name»_by_stage pick (.words(words), .lanes(mask));
{% else %}
  «name»_words lookup (.clk(clk), .en(«first_en»), .index(index_next), .word(mask));
{% if not packed %}

  wire unused = en;
{% endif %}
{% endif %}
endmodule
