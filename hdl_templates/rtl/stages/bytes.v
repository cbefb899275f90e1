// Sends a codeword as a packet of bytes, with no latency. out_keep marks the bytes of the last beat that belong to it.
{% set registers = [] %}
{% include "stage_ports" %}
{% include "by_code" %}

  assign out_keep = in_last ? «last_keep» : ~«bytes»'d0;
{% if msb_first %}

  // The first bit of each byte is its highest.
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
