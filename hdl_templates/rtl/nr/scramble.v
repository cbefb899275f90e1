// The scrambling of TS 38.211, at P bits per cycle and with no latency. Bit n of a frame is XORed with the Gold sequence
// c(n) = x1(n + 1600) + x2(n + 1600), where x1 starts at 1 and x2 at c_init (38.211, 5.2.1).
{% if nr.ssb %}
// The PBCH skips the first v * 864 bits of c, where v follows from the index of its SSB (38.211, 7.3.3.1).
{% endif %}
//
// Both registers are linear, so any number of steps is one fixed matrix. The state for a frame's first bit is worked out
// when its control word arrives, and waits in a queue while the frame is encoded.
{% set registers = ["scrambler_has_room"] %}
{% include "stage_ports" %}
  localparam P = «p», QUEUE_BITS = «queue_bits»;
  localparam [3:0] X1_TAPS = 4'b1001, X2_TAPS = 4'b1111;  // the bits of x(n + 3) to x(n) whose XOR is x(n + 31)

  // Row i marks the bits of x2 whose XOR is bit i of its state 1600 steps later. Row 0 stands last.
  localparam [31*31-1:0] WARM_UP = {
{% for line in warm_up %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% if nr.ssb %}
  // The same for 864 steps.
  localparam [31*31-1:0] SKIP = {
{% for line in skip %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };

  // x1 does not depend on c_init, so its state at a frame's first bit is a constant for each v.
  function [30:0] x1_start(input [2:0] v);
    case (v)
{% for start in x1_starts %}
      «loop.index0»: x1_start = «start»;
{% endfor %}
    endcase
  endfunction
{% else %}
  localparam [30:0] X1_START = «x1_starts[0]»;  // x1 after the same steps, which does not depend on c_init
{% endif %}

  reg  [30:0] seed;  // x2 at the first bit of the latest frame
  wire [30:0] warmed«", skipped" if nr.ssb else ""»;
  genvar i;
  generate
    for (i = 0; i < 31; i = i + 1) begin : of_seed
      assign warmed[i] = ^(cfg_c_init & WARM_UP[i*31+:31]);
{% if nr.ssb %}
      assign skipped[i] = ^(seed & SKIP[i*31+:31]);
{% endif %}
    end
  endgenerate

  reg scrambles, has_seed;
{% if p > 1 %}
  reg [«log_p - 1»:0] last_lane;
{% endif %}
{% if nr.ssb %}
  reg [2:0] v, skips_left;
  reg is_skipping;
{% endif %}
  wire [QUEUE_BITS-1:0] level;

  always @(posedge clk) begin
{% if nr.ssb %}
    {seed, skips_left} <= cfg_starts ? {warmed, cfg_skips} : {skipped, skips_left - 1'b1};
    is_skipping <= cfg_starts ? cfg_skips != 0 : is_skipping && skips_left != 1;
    has_seed    <= cfg_starts ? cfg_skips == 0 : is_skipping && skips_left == 1;
    if (cfg_starts) v <= cfg_skips;
{% else %}
    {seed, has_seed} <= {warmed, cfg_starts};
{% endif %}
    if (cfg_starts) {scrambles«", last_lane" if p > 1 else ""»} <= {cfg_scrambles«", cfg_last_lane" if p > 1 else ""»};
    // The state of one control word may still be on its way when the next word is taken.
    scrambler_has_room <= level < (1 << QUEUE_BITS) - 3;
    if (rst) {has_seed«", is_skipping" if nr.ssb else ""», scrambler_has_room} <= 0;
  end

  reg is_loaded;  // the registers below belong to the frame that comes next, or is passing
  wire moves = in_valid && out_ready;
  wire loads = !is_loaded || (moves && in_last);
  wire [30:0] next_seed;
{% if p > 1 %}
  wire [«log_p - 1»:0] next_last_lane;
{% endif %}
{% if nr.ssb %}
  wire [2:0] next_v;
{% endif %}
  wire next_scrambles, has_next;

  «name»_fifo #(.WIDTH(«queue_width»), .BITS(QUEUE_BITS)) queue (
      .clk(clk), .rst(rst), .in_valid(has_seed), .level(level), .out_valid(has_next), .out_ready(loads),
      .in_word({«"v, " if nr.ssb else ""»«"last_lane, " if p > 1 else ""»scrambles, seed}),
      .out_word({«"next_v, " if nr.ssb else ""»«"next_last_lane, " if p > 1 else ""»next_scrambles, next_seed})
  );

  // The 31 bits of a state, followed by the next P bits of its sequence.
  function [P+30:0] extended(input [30:0] state, input [3:0] taps);
    integer n;
    begin
      extended = {{P{1'b0}}, state};
      for (n = 0; n < P; n = n + 1) extended[n+31] = ^(extended[n+:4] & taps);
    end
  endfunction

  reg  [30:0] x1, x2;
  wire [P+30:0] x1_ahead = extended(x1, X1_TAPS), x2_ahead = extended(x2, X2_TAPS);
{% if p > 1 %}
  reg  [P-1:0] last_lanes;  // the lanes of the frame's last word that are not padding
{% endif %}

  // A frame that is not to be scrambled starts both registers at 0, where they stay.
  wire [61:0] next_start = {«"x1_start(next_v)" if nr.ssb else "X1_START"», next_seed} & {62{next_scrambles}};

  always @(posedge clk) begin
    if (!is_loaded || moves)
      {x1, x2} <= !is_loaded || in_last ? next_start : {x1_ahead[P+:31], x2_ahead[P+:31]};
{% if p > 1 %}
    if (loads) last_lanes <= ~({P{1'b1}} << 1 << next_last_lane);
{% endif %}
    if (loads) is_loaded <= has_next;
    if (rst) is_loaded <= 1'b0;
  end

  wire [P-1:0] c = x1_ahead[P-1:0] ^ x2_ahead[P-1:0];
  assign out_data = in_data ^ «"(c & (last_lanes | {P{!in_last}}))" if p > 1 else "c"»;
  assign {out_last, out_valid, in_ready} = {in_last, in_valid, out_ready};

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && in_valid && !is_loaded) $error("a frame arrived before the state of its scrambler");
{% if nr.ssb %}
    if (!rst && cfg_starts && is_skipping) $error("a frame started while the state of the previous one was worked out");
{% endif %}
  end
`endif
endmodule
