{# Part of the rules: the fields in the upper half of a control word of 128 bits. #}
  assign cfg_c_init = c_init«"" if nr.scramble else "[9:0]"»;
{% if nr.scramble %}

  always @(posedge clk) begin
    cfg_scrambles <= !is_unscrambled;
{% if p > 1 %}
    cfg_last_lane <= e[«log_p - 1»:0] - 1'b1;
{% endif %}
  end
{% endif %}
{% if nr.ssb %}

  // A frame that is sent in an SSB has a cell as its c_init, and an index below L. The field l counts through the values
  // 4, 8, 10, 20 and 64 of L.
  wire [15:0] index = {10'd0, ssb_index};
  wire is_cell = c_init[30:10] == 0 && !exceeds({6'd0, c_init[9:0]}, 1007);
  wire [4:0] is_below = {1'b1, !exceeds(index, 19), !exceeds(index, 9), !exceeds(index, 7), !exceeds(index, 3)};
  reg has_ssb, is_ssb_legal;

  always @(posedge clk) begin
    has_ssb <= «has_ssb»;
    is_ssb_legal <= is_cell && (is_below & (5'd1 << l)) != 0;
{% if nr.scramble %}
    // v is the index mod 4 if L is 4, and otherwise mod 8 (38.211, 7.3.3.1). An index below 4 is the same either way.
    cfg_skips <= has_ssb ? ssb_index[2:0] : 3'd0;
{% endif %}
{% if nr.mib %}

    // The three extra bits are the top bit of k_SSB, a reserved 0 and the flag for PDCCH repetition. From L = 10 up, the
    // high bits of the index take their places, starting with the last (7.1.1).
    cfg_ssb_bits <= l == 0 ? 2'd0 : l[1:0] - 1'b1;
    cfg_timing <= {
      timing[6:3],
      cfg_ssb_bits > 0 ? ssb_index[3] : timing[2],
      cfg_ssb_bits > 1 && ssb_index[4],
      cfg_ssb_bits > 2 ? ssb_index[5] : timing[1],
      timing[0]
    };
{% endif %}
  end
{% endif %}
