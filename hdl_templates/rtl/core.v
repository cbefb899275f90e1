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
  // w is x on an information lane, and v on a frozen one. r turns either into the other.
  wire [P-1:0] w = given ^ (~info & s);
  {% if p > 2 %}reg {% else %}wire{% endif %} [P-1:0] r{% if p == 2 %} = {1'b0, w[1]}{% endif %};

  wire [P-1:0] solved = w ^ (~info & r);
{% if rows > 1 or emit_u %}
  wire [P-1:0] v = w ^ (info & r);
{% endif %}
{% else %}
  wire [P-1:0] solved = given ^ (~info & s);
{% if rows > 1 or emit_u %}
  wire [P-1:0] v = solved;
{% endif %}
{% endif %}
{% if p > 2 %}

  // All lanes share one butterfly. On its level i, each lane j whose bit i is 0 hears a partial sum
  // from lane j + 2^i, which was solved a clock earlier. r is the XOR of all that a lane hears.
  localparam LOG_P = «log_p»;

  wire [LOG_P*P-1:0] hears = {
{% for lanes in core.receivers | reverse %}
    «lanes»{% if loop.last %} {% else %},{% endif %}  // level «log_p - loop.index»
{% endfor %}
  };

  reg [LOG_P*P-1:0] sent, held, heard;
  reg [P-1:0] sum;
  integer i;

  always @* begin
    heard = held;
    for (i = 0; i < LOG_P; i = i + 1)
      heard[i*P+P-1-(1<<i)] = w[P-1];  // the top lane shares its stage with its listeners

    // Four terms at a time, which is one LUT, so that r is no long chain.
    r = 0;
    sum = 0;
    for (i = 0; i < LOG_P; i = i + 1) begin
      sum = sum ^ heard[i*P+:P];
      if (i % 4 == 3 || i == LOG_P - 1) {r, sum} = {r ^ sum, {P{1'b0}}};
    end

    for (i = 0; i < LOG_P; i = i + 1) begin
      sent[i*P+:P] = ((w ^ (~info & r) ^ sum) >> (1 << i)) & hears[i*P+:P];
      sum = sum ^ heard[i*P+:P];
    end
  end

  always @(posedge clk) if (en) held <= sent;
{% endif %}

{% if rows > 1 %}
  wire [P-1:0] t_next, read_0;

  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), .in_valid(in_valid),{% if runtime_code %} .in_last(in_last),{% endif %}
      .v(v), .t_next(t_next), .read_0(read_0)
  );

  // Layer 0 closes the only tight loop. It keeps u of an odd row, in which s is just t.
  reg  [P-1:0] t, bank_0;
  wire [P-1:0] odd_u = given ^ (info & {% if p > 1 %}(t ^ r){% else %}t{% endif %});
  integer j;

  // Written lane by lane, the select becomes a synchronous reset, and takes no input of a LUT.
  always @(posedge clk)
    if (en) begin
      t <= t_next;
      for (j = 0; j < P; j = j + 1) bank_0[j] <= read_0[j] ? odd_u[j] : 1'b0;
    end

  assign s = t ^ bank_0;
{% else %}
  assign s = 0;  // a frame is one row, so there are no banks
{% endif %}

  «name»_deskew align_x (.clk(clk), .en(en), .d(solved), .q(x));
{% if emit_u %}
  «name»_deskew align_u (.clk(clk), .en(en), .d(v ^ s), .q(u));
{% endif %}
endmodule
