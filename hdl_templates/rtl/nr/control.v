// Takes a control word, and holds the configuration that follows from it (cfg_*) until the frame's last code block has
// started. Only then does it take the next word. cfg_starts pulses «rules_latency + 1» cycles after a legal word is taken. For an
// illegal word, `error` pulses in that cycle, and the payload is dropped up to its in_last.
{% set registers = ["error", "s_axis_ctrl_tready", "cfg_starts", "cfg_is_new"] %}
{% include "stage_ports" %}
  localparam RULES_LATENCY = «rules_latency»;  // the cycles from taking a word until is_legal is valid

  wire [«control_bits - 1»:0] word = s_axis_ctrl_tdata;
  wire takes = s_axis_ctrl_tvalid && s_axis_ctrl_tready;
  wire unused = ^{«unused_bits | join(", ")»};

  reg [15:0] a, e«", rnti" if nr.dci else ""»;
  reg [«channel_bits - 1»:0] channel;
{% for field in long_fields %}
  reg «field.range»«field.name»;
{% endfor %}
{% if not is_wide %}
  reg has_word;  // a word has been taken since the reset
{% endif %}
  wire is_legal;

  «name»_rules rules (
      .clk(clk), .a(a), .e(e),«" .rnti(rnti)," if nr.dci else ""» .channel(channel), .is_legal(is_legal),
{% if long_fields %}
     {% for field in long_fields %} .«field.name»(«field.name»),{% endfor %}
{% endif %}
{% for line in inner_connections %}
      «line»{% if not loop.last %},{% endif %}
{% endfor %}
  );

  reg [RULES_LATENCY:1] age;  // bit n is set n cycles after a word is taken
  localparam [1:0] NO_PAYLOAD = 2'b00, PASS_PAYLOAD = 2'b10, DROP_PAYLOAD = 2'b01;
  reg [1:0] state;
  wire passing = state[1], dropping = state[0];
{% if nr.uplink %}
  reg [1:0] owed;  // a bit for each code block that has not started
  assign cfg_ends_frame = !owed[1];
{% else %}
  reg owed;  // the code block has not started
{% endif %}

  assign {«out_payload», out_last, out_valid} = {«in_payload», in_last, in_valid && passing};
  assign in_ready = dropping || (passing && out_ready);

  always @(posedge clk) begin
    s_axis_ctrl_tready <= !takes && age == 0 && state == NO_PAYLOAD && owed == 0«" && scrambler_has_room" if nr.scramble else ""»;
    if (takes) begin
      {channel, e, a} <= {word[«47 + channel_bits»:48], word[31:0]};
{% for field in long_fields %}
      «field.name» <= «field.source»;
{% endfor %}
{% if nr.dci %}
      rnti <= word[47:32];
{% endif %}
{% if not is_wide %}
      cfg_is_new <= !has_word || {channel, e, a} != {word[«47 + channel_bits»:48], word[31:0]};
      has_word <= 1'b1;
{% endif %}
    end
{% if nr.ssb and not is_wide %}
    // A word may be refused for its SSB alone. Its code is then not worked out, so the next word must count as new.
    if (error) has_word <= 1'b0;
{% endif %}

    age <= {age[RULES_LATENCY-1:1], takes};
    cfg_starts <= age[RULES_LATENCY] && is_legal;
    error      <= age[RULES_LATENCY] && !is_legal;

    if (in_valid && in_ready && in_last) state <= NO_PAYLOAD;
    if («released») owed <= «"owed >> 1" if nr.uplink else "1'b0"»;
    if (age[RULES_LATENCY]) begin
      state <= is_legal ? PASS_PAYLOAD : DROP_PAYLOAD;
      owed  <= «"{is_legal && cfg_two_blocks, is_legal}" if nr.uplink else "is_legal"»;
    end

    if (rst) {s_axis_ctrl_tready,«"" if is_wide else " has_word,"» age, cfg_starts, error, state, owed} <= 0;
  end

`ifndef SYNTHESIS
  always @(posedge clk)
    if (!rst && takes && (state != NO_PAYLOAD || owed != 0)) $error("the configuration changed while a frame was using it");
`endif
endmodule
