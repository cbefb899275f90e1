// Moves packed message bits into the information lanes of their rows.
//
// The table knows how many bits each row needs, so nothing is counted here. A name ends in the
// number of clocks since its row started.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire fetch,
{% if place.head_bits < p %}
    input  wire take_next,
{% endif %}
    input  wire load_next,
    input  wire [«table.index_bits - 1»:0] index_next,
{% if p > 1 %}
    input  wire [«log_p - 1»:0] offset_next,
{% endif %}
    input  wire «bus» word,
    input  wire in_valid,
    input  wire in_last,
    output reg  «bus» known,
{% if core_mask %}
    output wire «bus» mask,
{% endif %}
    output wire out_valid,
    output wire out_last
);
  localparam P = «p»;

  wire unused_valid_next;

  «name»_flags #(.CLOCKS(«place.clocks»)) flags (
      .clk(clk), .rst(rst), .en(en),
      .in_valid(in_valid), .in_last(in_last), .out_valid(out_valid), .out_last(out_last),
      .out_valid_next(unused_valid_next)
  );

  // The row's entry travels with it.
{% set w = place.window_time %}
{% set padded = place.head_bits < p %}
  wire {% if padded %}take_0, {% endif %}load_0;
  wire [«table.index_bits - 1»:0] index_0;
{% for offset in place.offsets %}
  {% if loop.first %}wire{% else %}reg {% endif %} [«offset.bits - 1»:0] offset_«offset.time»;
{% endfor %}
  reg  [«table.index_bits - 1»:0] {% for t in range(start=1, end=place.clocks) %}index_«t»{% if not loop.last %}, {% endif %}{% endfor %};

  «name»_hold #(.WIDTH(«(2 if padded else 1) + table.index_bits + log_p»)) entry (
      .clk(clk), .load(fetch),
      .d({ {%- if padded %}take_next, {% endif %}load_next, index_next{% if p > 1 %}, offset_next{% endif %}}),
      .q({ {%- if padded %}take_0, {% endif %}load_0, index_0{% if p > 1 %}, offset_0{% endif %}})
  );

  always @(posedge clk)
    if (en) begin
{% for t in range(start=1, end=place.clocks) %}
      index_«t» <= index_«t - 1»;
{% endfor %}
{% for offset in place.offsets %}
{% if not loop.first %}
      offset_«offset.time» <= offset_«offset.time - 1»{% if offset.bits < place.offsets[offset.time - 1].bits %}[«offset.bits - 1»:0]{% endif %};
{% endif %}
{% endfor %}
    end

  // A window on the message: the newest word, and what may be left of the one before.
  reg [2*P-2:0] window_«w»;

  // Gates, where an `if` would put logic between `en` and these registers.
  function [2*P-2:0] slide(input load, input [2*P-2:0] old, input [P-1:0] newest);
    slide = ({(2 * P - 1) {load}} & {% if p > 1 %}{old[P-2:0], newest}{% else %}newest{% endif %}) | ({(2 * P - 1) {!load}} & old);
  endfunction
{% if padded %}

  // The first word has only HEAD message bits. So the stream is cut anew, into the low HEAD bits of
  // one word and the rest of the next, and a word is taken one row ahead of its use.
  localparam HEAD = «place.head_bits»;

  reg [HEAD-1:0] head;
  reg load_1;

  always @(posedge clk)
    if (en) begin
      load_1 <= load_0;
      head <= ({HEAD{take_0}} & word[HEAD-1:0]) | ({HEAD{!take_0}} & head);
      window_2 <= slide(load_1, window_2, {head, word[P-1:HEAD]});
    end
{% else %}

  always @(posedge clk) if (en) window_1 <= slide(load_0, window_1, word);
{% endif %}
{% if place.shifts %}

  // Bring the row's bits down to lane 0.
{% for shift in place.shifts %}
  reg [«shift.width - 1»:0] window_«shift.time + 1»;
{% endfor %}

  always @(posedge clk)
    if (en) begin
{% for shift in place.shifts %}
      window_«shift.time + 1» <= window_«shift.time»[{«log_p - shift.high»'d0, offset_«shift.time»[«shift.high»:«shift.low»]{% if shift.low > 0 %}, «shift.low»'d0{% endif %}}+:«shift.width»];
{% endfor %}
    end

  // Spread them out. Each hop moves some bits up by a power of two, the longest hop first.
  function [P-1:0] hop(input [P-1:0] bits, input [P-1:0] arrives, input integer lanes);
    hop = (arrives & (bits << lanes)) | (~arrives & bits);
  endfunction
{% endif %}
{% for stage in place.spreads %}
{% set t = stage.time %}
{% set source = "window" if loop.first else "spread" %}

{% for lookup in stage.lookups %}
  wire [P-1:0] «lookup.name»_«t»;
{% endfor %}
{% if not loop.last %}
  reg  [P-1:0] spread_«t + 1»;
{% endif %}

{% for lookup in stage.lookups %}
  «name»_words #(.PART(«lookup.part»)) get_«lookup.name» (.clk(clk), .en(en), .index(index_«t - 1»), .word(«lookup.name»_«t»));
{% endfor %}

  always @(posedge clk)
    if (en) {% if loop.last %}known{% else %}spread_«t + 1»{% endif %} <= {% if loop.last and table.has_frozen_values %}frozen_«t» | ({% endif %}{% if loop.last %}info_«t» & {% endif %}{% for hop in stage.hops %}hop({% endfor %}«source»_«t»{% for hop in stage.hops %}, up«hop»_«t», «hop»){% endfor %}{% if loop.last and table.has_frozen_values %}){% endif %};
{% endfor %}

{% if core_mask %}
  «name»_masks masks (.clk(clk), .en(en), .index_next(index_«place.clocks - 1»), .mask(mask));
{% else %}
  wire unused = ^index_«place.clocks - 1»;
{% endif %}
endmodule
