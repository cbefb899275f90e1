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

{% if p == 2 %}
  wire [P-1:0] r = {1'b0, given[1] ^ (!info[1] && s[1])};  // lane 0 hears x of lane 1
{% elif p > 2 %}
  reg  [P-1:0] r;
{% else %}
  wire [P-1:0] r = 0;  // there is no other lane
{% endif %}

  // x ^ u = s ^ r, and one of the two is given. r is the slower term, so it comes last.
  wire [P-1:0] row_u = (given ^ (info & s)) ^ (info & r);
  wire [P-1:0] row_x = (given ^ (~info & s)) ^ (~info & r);
{% if rows > 1 %}
  wire [P-1:0] v = row_u ^ s;
{% elif not emit_u %}
  wire unused = ^row_u;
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

  // The top lane hears nothing, so it is quick enough to share a stage with its listeners.
  wire top_x = given[P-1] ^ (!info[P-1] && s[P-1]);

  reg [LOG_P*P-1:0] sent, held, heard;
  reg [P-1:0] four, node;
  integer i, level;

  // Four terms at a time, which is one LUT, so that r is no long chain.
  always @* begin
    heard = held;
    {r, four} = 0;
    for (i = 0; i < LOG_P; i = i + 1) begin
      heard[i*P+P-1-(1<<i)] = top_x;
      four = four ^ heard[i*P+:P];
      if (i % 4 == 3 || i == LOG_P - 1) {r, four} = {r ^ four, {P{1'b0}}};
    end
  end

  // Before level i, a lane's partial sum is its x and what it has heard on the levels below.
  always @* begin
    node = 0;
    for (level = 0; level < LOG_P; level = level + 1) begin
      sent[level*P+:P] = ((row_x ^ node) >> (1 << level)) & hears[level*P+:P];
      node = node ^ heard[level*P+:P];
    end
  end

  always @(posedge clk) if (en) held <= sent;
{% endif %}

{% if rows > 1 %}
  wire [P-1:0] t, bank_1, read_0;

  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), .in_valid(in_valid),{% if runtime_code %} .in_last(in_last),{% endif %}
      .v(v), .t(t), .bank_1(bank_1), .read_0(read_0)
  );

  // Layer 0 closes the only tight loop: an even row adds u of the row before. Its bank of one word
  // also takes in what layer 1 adds.
  reg [P-1:0] bank_0;

  always @(posedge clk) if (en) bank_0 <= bank_1 ^ (read_0 & row_u);

  assign s = t ^ bank_0;
{% else %}
  assign s = 0;  // a frame is one row, so there are no banks
{% endif %}

  «name»_deskew align_x (.clk(clk), .en(en), .d(row_x), .q(x));
{% if emit_u %}
  «name»_deskew align_u (.clk(clk), .en(en), .d(row_u), .q(u));
{% endif %}
endmodule
