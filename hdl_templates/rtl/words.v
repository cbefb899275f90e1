{% if table.direct %}
// This code has many distinct words, so the table holds them in full, and `index` is the word itself.
{% else %}
// The code has only «table.distinct» distinct word{% if table.distinct > 1 %}s{% endif %}, which the table refers to by index. Bit j is lane j.
{% endif %}
module «module» #(
    parameter PART = 0
) (
    input  wire clk,
    input  wire en,
    input  wire [«table.index_bits - 1»:0] index,
    output reg  «bus» word
);
{% if table.direct %}
{% for part in table.parts %}
  // Part «loop.index0»: «part.about».
{% endfor %}
  always @(posedge clk) if (en) word <= index[PART*«p»+:«p»];

  wire unused = ^index;
{% else %}
  generate
{% for part in table.parts %}
    if (PART == «loop.index0») begin : part_«loop.index0»  // «part.about»
      always @(posedge clk)
        if (en)
          case (index)
{% for word in part.words %}
            {% if loop.last %}default{% else %}«table.index_bits»'d«loop.index0»{% endif %}: word <= «word»;
{% endfor %}
          endcase
    end
{% endfor %}
  endgenerate
{% endif %}
endmodule
