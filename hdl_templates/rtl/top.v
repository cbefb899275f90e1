// The encoder, between two AXI4-Stream ports.
//
// Either side may stall at any clock, and no combinational path runs from an input to an output.
{% if runtime_code %}
// A frame ends at s_axis_tlast, or after «rows» beats. One that ends at no power of two is completed
// with frozen zeros, encoded as usual, and flagged for one clock on frame_error.
{% else %}
// A frame ends after «beats» beats or at s_axis_tlast, which may be tied low. One that is cut short is
// completed with zeros, encoded as usual, and flagged for one clock on frame_error.
{% endif %}
module «name» (
    input  wire «pad» aclk,
    input  wire «pad» aresetn,  // synchronous; one clock is enough

    input  wire «bus» s_axis_tdata,
{% if runtime_code %}
    input  wire «bus» s_axis_tuser,  // 1 marks an information lane
{% endif %}
    input  wire «pad» s_axis_tvalid,
    output wire «pad» s_axis_tready,
    input  wire «pad» s_axis_tlast,

    output wire «bus» m_axis_tdata,
{% if emit_u %}
    output wire «bus» m_axis_tuser,  // the word of u
{% endif %}
    output wire «pad» m_axis_tvalid,
    input  wire «pad» m_axis_tready,
    output wire «pad» m_axis_tlast,

    output wire «pad» frame_error
);
  localparam P = «p»;  // bits a clock

  wire clk = aclk;
  wire rst = !aresetn;

  // One enable, straight from a register, moves or freezes the whole pipeline, and `clear` resets
  // it. The intake and the outlet settle the enable between them, a clock ahead.
  wire en, clear;
  wire fed_next, blocked_next;

  // Input: whole frames, then one row a clock. A row is one word's P indices.

  wire «in_bus» framed_data;
  wire framed_valid, framed_ready, framed_last;

  «name»_framer framer (
      .clk(clk), .rst(rst), .restart(«"rst" if reverse_input else "clear"»),
      .in_data({% if runtime_code %}{s_axis_tuser, s_axis_tdata}{% else %}s_axis_tdata{% endif %}), .in_last(s_axis_tlast),
      .in_valid(s_axis_tvalid), .in_ready(s_axis_tready),
      .out_data(framed_data), .out_last(framed_last),
      .out_valid(framed_valid), .out_ready(framed_ready),
      .cut_short(frame_error)
  );
{% set feed = "framed" %}
{% if reverse_input %}
{% set feed = "turned" %}

  wire [P-1:0] turned_data;
  wire turned_valid, turned_ready, turned_last;

  «name»_reverse #(.WIDTH(P), .BEATS(«beats»)) reverse_input (
      .clk(clk), .rst(rst),
      .in_data(framed_data), .in_last(framed_last),
      .in_valid(framed_valid), .in_ready(framed_ready),
      .out_data(turned_data), .out_last(turned_last),
      .out_valid(turned_valid), .out_ready(turned_ready)
  );
{% endif %}

  wire «in_bus» word;
  wire row_valid, row_last;
{% if paper %}
  wire core_ready;
{% endif %}
{% if table %}

  wire fetch;
  wire [«table.index_bits - 1»:0] index_next;
{% if packed %}
  wire take_next, load_next, last_next;
{% if p > 1 %}
  wire [«log_p - 1»:0] offset_next;
{% endif %}
{% endif %}

  «name»_table code_table (
      .clk(clk), .rst(clear), .fetch(fetch),
{% if packed %}
      .take(take_next), .load(load_next), .last(last_next),{% if p > 1 %} .offset(offset_next),{% endif %}
{% endif %}
      .index(index_next)
  );
{% endif %}

  «name»_intake intake (
      .clk(clk), .rst(rst), .blocked_next(blocked_next), .clear(clear), .en(en), .fed_next(fed_next),
{% if paper %}
      .hold(!core_ready),
{% endif %}
{% if table %}
      .fetch(fetch),{% if packed %} .take_next(take_next), .last_next(last_next),{% endif %}
{% endif %}
      .in_data(«feed»_data), .in_last(«feed»_last),
      .in_valid(«feed»_valid), .in_ready(«feed»_ready),
      .word(word), .row_valid(row_valid), .row_last(row_last)
  );

  // The known bits of each row{% if core_mask %}, and its mask{% endif %}.

  wire [P-1:0] known{% if core_mask %}, mask{% endif %};
{% set row = "row" %}
{% set front_en = "en && (core_ready || clear)" if paper else "en" %}
{% if packed %}
{% set row = "placed" %}
  wire placed_valid, placed_last;

  «name»_place place (
      .clk(clk), .rst(clear), .en(«front_en»), .fetch(fetch),
     {% if place.head_bits < p %} .take_next(take_next),{% endif %} .load_next(load_next), .index_next(index_next),{% if p > 1 %} .offset_next(offset_next),{% endif %}
      .word(word), .in_valid(row_valid), .in_last(row_last),
      .known(known),{% if core_mask %} .mask(mask),{% endif %} .out_valid(placed_valid), .out_last(placed_last)
  );
{% elif runtime_code and core_mask %}
  assign {mask, known} = word;
{% elif runtime_code %}
  assign known = word[P-1:0];
  wire unused_mask = ^word[2*P-1:P];  // every known bit is a bit of u
{% else %}
  assign known = word;
{% if core_mask %}

  «name»_masks masks (.clk(clk), .en(en), .fetch(fetch), .index_next(index_next), .mask(mask));
{% endif %}
{% endif %}

  // The core.

  wire [P-1:0] x{% if emit_u %}, u{% elif paper %}, unused_u{% endif %};
{% if paper %}
  wire coded_valid, coded_last;
  wire coded_valid_next = «row»_valid && core_ready;
{% else %}
  wire coded_valid, coded_last, coded_valid_next;
{% endif %}

  «name»_«"two_pass" if two_pass else "core"» core (
      .clk(clk), .rst(clear), .en(en),{% if two_pass %} .fetch(fetch), .index_next(index_next),{% endif %}
      .known(known),{% if core_mask %} .mask(mask),{% elif paper %} .mask({P{1'b0}}),{% endif %} .in_valid(«row»_valid), .in_last(«row»_last),{% if paper %} .in_ready(core_ready),{% endif %}
      .x(x),{% if emit_u %} .u(u),{% elif paper %} .u(unused_u),{% endif %} .out_valid(coded_valid), .out_last(coded_last){% if not paper %}, .out_valid_next(coded_valid_next){% endif %}
  );

  // Output.
{% set port_data = "{m_axis_tuser, m_axis_tdata}" if emit_u else "m_axis_tdata" %}
{% if reverse_output %}

  wire «out_bus» sent_data;
  wire sent_valid, sent_ready, sent_last;
{% endif %}

  «name»_outlet outlet (
      .clk(clk), .rst(rst), .clear(clear), .en(en), .fed_next(fed_next), .blocked_next(blocked_next),
      .in_data({% if emit_u %}{u, x}{% else %}x{% endif %}), .in_last(coded_last), .in_valid(coded_valid), .in_valid_next(coded_valid_next),
{% if reverse_output %}
      .out_data(sent_data), .out_last(sent_last),
      .out_valid(sent_valid), .out_ready(sent_ready)
  );

  «name»_reverse #(.WIDTH(«out_width»), .BEATS(«rows»)) reverse_output (
      .clk(clk), .rst(rst),
      .in_data(sent_data), .in_last(sent_last),
      .in_valid(sent_valid), .in_ready(sent_ready),
{% endif %}
      .out_data(«port_data»), .out_last(m_axis_tlast),
      .out_valid(m_axis_tvalid), .out_ready(m_axis_tready)
  );
endmodule
