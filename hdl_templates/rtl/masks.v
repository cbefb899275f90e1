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
  localparam BITS = «table.index_bits»;

  wire [BITS-1:0] index_0;
{% if wave.stages > 2 %}
  reg  [BITS-1:0] {% for t in range(start=1, end=wave.stages - 1) %}index_«t»{% if not loop.last %}, {% endif %}{% endfor %};
{% endif %}
  wire «bus» {% for stage in wave.lanes %}word_«loop.index0»{% if not loop.last %}, {% endif %}{% endfor %};

{% if packed %}
  «name»_delay #(.WIDTH(BITS)) first (.clk(clk), .en(en), .d(index_next), .q(index_0));
{% else %}
  // The first stage waits with the table. The others drain with the core.
  «name»_hold #(.WIDTH(BITS)) first (.clk(clk), .load(fetch), .d(index_next), .q(index_0));
{% endif %}
{% if wave.stages > 2 %}

  always @(posedge clk)
    if (en) begin
{% for t in range(start=1, end=wave.stages - 1) %}
      index_«t» <= index_«t - 1»;
{% endfor %}
    end
{% endif %}

  «name»_words lookup_0 (.clk(clk), .en(«first_en»), .index(index_next), .word(word_0));
{% for t in range(start=1, end=wave.stages) %}
  «name»_words lookup_«t» (.clk(clk), .en(en), .index(index_«t - 1»), .word(word_«t»));
{% endfor %}

  assign mask =
{% for stage in wave.lanes %}
      (word_«loop.index0» & «stage.mask»){% if loop.last %};  {% else %} | {% endif %} // «stage.about»
{% endfor %}
{% else %}
  «name»_words lookup (.clk(clk), .en(«first_en»), .index(index_next), .word(mask));
{% if not packed %}

  wire unused = en;
{% endif %}
{% endif %}
endmodule
