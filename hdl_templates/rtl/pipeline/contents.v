{# Part of the table: what its memory holds. Tools are slow with one constant of a long table. #}
{% if rom.attributes is none %}
  always @*
    case («rom.address»)
{% for line in rom.lines %}
      «line»
{% endfor %}
    endcase
{% elif rom.pieces %}
  localparam WORD = «rom.group * rom.width»;
  localparam [DEPTH*WORD-1:0] CONTENTS = {  // word 0 is in the lowest bits
{% for piece in rom.pieces %}
    «piece»{% if not loop.last %},{% endif %}
{% endfor %}
  };

  integer i;
{% if rom.loops | length == 1 %}
  initial for (i = 0; i < DEPTH; i = i + 1) entries[i] = CONTENTS[i*WORD+:WORD];
{% else %}
  initial begin  // in several loops, as synthesis tools limit the steps of one
{% for span in rom.loops %}
    for (i = «span.start»; i < «span.end»; i = i + 1) entries[i] = CONTENTS[i*WORD+:WORD];
{% endfor %}
  end
{% endif %}
{% else %}
  initial begin
{% for line in rom.lines %}
    «line»
{% endfor %}
  end
{% endif %}
