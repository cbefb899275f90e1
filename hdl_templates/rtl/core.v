// The systematic core. It takes a word of known bits a clock, the highest row first, and knows no
// particular code. Where `mask` is 1, `known` is a bit of x. Elsewhere it is a bit of u.
//
// For lane j, r is the XOR of x over the other lanes that have all the one-bits of j, and v = x ^ r.
// Each lane is then a serial encoder of v, whose banks give s, the share of the earlier rows:
// u = v ^ s.
{% if wave.stages > 1 %}
//
// r needs only lanes with more one-bits, so the lanes run as a wavefront of «wave.stages» stages.
{% if not runtime_code %}
// `mask` comes already skewed: a lane's bit is as many clocks late as its stage.
{% endif %}
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire «bus» known,
    input  wire «bus» mask,
    input  wire in_valid,  // low only between frames
    input  wire in_last,
    output wire «bus» x,
{% if emit_u %}
    output wire «bus» u,
{% endif %}
    output wire out_valid,
    output wire out_last,
    output wire out_valid_next
);
  localparam P = «p»;
{% if runtime_code %}
  localparam WAIT = «core.wait»;  // the rows wait while the banks are read ahead
{% endif %}

  «name»_flags #(.CLOCKS(«core.clocks»)) flags (
      .clk(clk), .rst(rst), .en(en),
      .in_valid(in_valid), .in_last(in_last), .out_valid(out_valid), .out_last(out_last),
      .out_valid_next(out_valid_next)
  );

  // From here on, each lane is in its own stage.
  wire [P-1:0] given, info, s;
{% if runtime_code %}

  «name»_skew #(.WAIT(WAIT)) skew_known (.clk(clk), .en(en), .d(known), .q(given));
  «name»_skew #(.WAIT(WAIT)) skew_mask (.clk(clk), .en(en), .d(mask), .q(info));
{% else %}

  «name»_skew skew_known (.clk(clk), .en(en), .d(known), .q(given));
  assign info = mask;
{% endif %}

{% if p > 1 %}
  localparam LOG_P = «log_p»;

  // Word i of RECEIVES marks the lanes whose bit i is 0.
  localparam [LOG_P*P-1:0] RECEIVES = {
{% for lanes in core.receivers | reverse %}
    «lanes»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% if wave.levels > 1 %}

  // The lanes that share a stage with the lanes that they hear from, and so cannot use `held`.
  localparam [P-1:0] SAME_STAGE = «wave.same_stage»;
  localparam LEVELS = «wave.levels»;  // the most that share a stage
{% endif %}

  // All lanes share one butterfly. On its level i, lane j hears a partial sum from lane j + 2^i.
{% if wave.stages > 1 %}
  reg [LOG_P*P-1:0] held;
{% else %}
  wire [LOG_P*P-1:0] held = 0;
{% endif %}
  reg [LOG_P*P-1:0] {% if wave.levels > 1 %}heard, {% endif %}sent;
  reg [P-1:0] r, sum;
  integer {% if wave.levels > 1 %}level, {% endif %}i;

  (* keep *) wire [P-1:0] w;
  assign w = given ^ (~info & s);
  wire [P-1:0] solved = w ^ (~info & r);
  wire [P-1:0] v = w ^ (info & r);

  always @* begin
{% if wave.levels > 1 %}
    heard = held;
    for (level = 0; level < LEVELS; level = level + 1) begin
      r = 0;
      for (i = 0; i < LOG_P; i = i + 1) r = r ^ heard[i*P+:P];

      sum = 0;
      for (i = 0; i < LOG_P; i = i + 1) begin
        sent[i*P+:P] = ((w ^ sum ^ (~info & r)) >> (1 << i)) & RECEIVES[i*P+:P];
        sum = sum ^ heard[i*P+:P];
      end
      heard = (sent & {LOG_P{SAME_STAGE}}) | (held & ~{LOG_P{SAME_STAGE}});
    end
{% else %}
    r = 0;
    for (i = 0; i < LOG_P; i = i + 1) r = r ^ held[i*P+:P];

    sum = 0;
    for (i = 0; i < LOG_P; i = i + 1) begin
      sent[i*P+:P] = ((w ^ ((info & sum) | (~info & (r ^ sum)))) >> (1 << i)) & RECEIVES[i*P+:P];
      sum = sum ^ held[i*P+:P];
    end
{% endif %}
  end
{% if wave.stages > 1 %}

  always @(posedge clk) if (en) held <= sent;
{% endif %}
{% else %}
  wire solved = given ^ (~info & s);
{% if rows > 1 or emit_u %}
  wire v = solved;
{% endif %}
{% endif %}

{% if rows > 1 %}
  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), .in_valid(in_valid),{% if runtime_code %} .in_last(in_last),{% endif %} .v(v), .s(s)
  );
{% else %}
  assign s = 0;  // a frame is one row, so there are no banks
{% endif %}

{% set undo = ", .UNDO(1)" if wave.stages > 1 else "" %}
  «name»_skew #(.WAIT(1)«undo») align_x (.clk(clk), .en(en), .d(solved), .q(x));
{% if emit_u %}
  «name»_skew #(.WAIT(1)«undo») align_u (.clk(clk), .en(en), .d(v ^ s), .q(u));
{% endif %}
endmodule
