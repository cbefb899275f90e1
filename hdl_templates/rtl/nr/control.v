// Takes a control word, and holds its plan for the other stages until the frame's last block starts.
// Only then does it take the next word. The payload of a word that is not allowed is dropped, with one pulse on `error`.
{% set registers = ["error", "s_axis_ctrl_tready", "cfg_starts", "cfg_is_new"] %}
{% include "stage_ports" %}
  localparam CLOCKS = «rules_latency»;  // from taking a word to the verdict of the rules

  wire [63:0] word = s_axis_ctrl_tdata;
  wire takes = s_axis_ctrl_tvalid && s_axis_ctrl_tready;
  wire unused = ^{word[63:50]«"" if nr.dci else ", word[47:32]"»};

  reg [15:0] a, e«", rnti" if nr.dci else ""»;
  reg [1:0] channel;
{% if not is_wide %}
  reg has_word;
{% endif %}
  wire is_legal;

  «name»_rules rules (
      .clk(clk), .a(a), .e(e),«" .rnti(rnti)," if nr.dci else ""» .channel(channel), .is_legal(is_legal),
{% for line in inner_connections %}
      «line»{% if not loop.last %},{% endif %}
{% endfor %}
  );

  reg [CLOCKS:1] age;
  reg passing, dropping;  // the payload, up to its in_last
{% if nr.uplink %}
  reg [1:0] owed;  // a bit for each block that has not started
  assign cfg_ends_frame = !owed[1];
{% else %}
  reg owed;  // the block has not started
{% endif %}

  assign {«out_payload», out_last, out_valid} = {«in_payload», in_last, in_valid && passing};
  assign in_ready = dropping || (passing && out_ready);

  always @(posedge clk) begin
    s_axis_ctrl_tready <= !takes && age == 0 && !passing && !dropping && owed == 0;
    if (takes) begin
      {channel, e, a} <= {word[49:48], word[31:0]};
{% if nr.dci %}
      rnti <= word[47:32];
{% endif %}
{% if not is_wide %}
      cfg_is_new <= !has_word || {channel, e, a} != {word[49:48], word[31:0]};
      has_word <= 1'b1;
{% endif %}
    end

    age <= {age[CLOCKS-1:1], takes};
    cfg_starts <= age[CLOCKS] && is_legal;
    error       <= age[CLOCKS] && !is_legal;

    if (in_valid && in_ready && in_last) {passing, dropping} <= 0;
    if («released») owed <= «"owed >> 1" if nr.uplink else "1'b0"»;
    if (age[CLOCKS]) begin
      passing  <= is_legal;
      dropping <= !is_legal;
      owed <= «"{is_legal && cfg_two_blocks, is_legal}" if nr.uplink else "is_legal"»;
    end

    if (rst) {s_axis_ctrl_tready,«"" if is_wide else " has_word,"» age, cfg_starts, error, passing, dropping, owed} <= 0;
  end
endmodule
