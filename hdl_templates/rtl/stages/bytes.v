// Makes a codeword a packet of bytes: out_keep marks those of its last beat«", whose first bit is the highest" if msb_first else ""».
{% set registers = [] %}
{% include "stage_ports" %}
{% include "by_code" %}

  assign out_keep = in_last ? «last_keep» : ~«bytes»'d0;
{% if msb_first %}

  genvar j;
  generate
    for (j = 0; j < «8 * bytes»; j = j + 1) begin : lane
{% for field in words %}
      assign out_«field»[j] = in_«field»[j ^ 7];
{% endfor %}
    end
  endgenerate

{% else %}
{% for field in words %}
  assign out_«field» = in_«field»;
{% endfor %}
{% endif %}
{% for tag in tags %}
  assign out_«tag.signal» = in_«tag.signal»;
{% endfor %}
  assign {out_last, out_valid, in_ready} = {in_last, in_valid, out_ready};

  wire unused = clk & rst;
endmodule
