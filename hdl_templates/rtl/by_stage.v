// Takes each lane from the word of its own stage. This is wiring only.
module «module» (
    input  wire [«wave.stages»*«p»-1:0] words,
    output wire «bus» lanes
);
  localparam P = «p»;

  assign lanes =
{% for stage in wave.lanes %}
      (words[«loop.index0»*P+:P] & «stage.mask»){% if loop.last %};  {% else %} | {% endif %} // «stage.about»
{% endfor %}
endmodule
