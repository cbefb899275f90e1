// The non-systematic core: x = u * G, a word a clock, the highest row first.
//
// Every known bit is a bit of u, so there is nothing to solve, and no mask or wavefront. A
// butterfly combines the lanes, and the banks combine the rows.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire «bus» known,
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
  localparam P = «p», CLOCKS = «core.clocks»;

  «name»_flags #(.CLOCKS(CLOCKS)) flags (
      .clk(clk), .rst(rst), .en(en),
      .in_valid(in_valid), .in_last(in_last), .out_valid(out_valid), .out_last(out_last),
      .out_valid_next(out_valid_next)
  );

{% if p > 1 %}
  // On level i of the butterfly, each lane j whose bit i is 0 adds lane j + 2^i.
{% endif %}
  wire [P-1:0] level_0 = known;
{% for lanes in core.receivers %}
{% set i = loop.index0 %}
{% if i + 1 in core.registered_levels %}
  reg  [P-1:0] level_«i + 1»;
  always @(posedge clk) if (en) level_«i + 1» <= level_«i» ^ ((level_«i» >> «2 ** i») & «lanes»);
{% else %}
  wire [P-1:0] level_«i + 1» = level_«i» ^ ((level_«i» >> «2 ** i») & «lanes»);
{% endif %}
{% endfor %}

  reg [P-1:0] v;
  always @(posedge clk) if (en) v <= level_«log_p»;

{% if rows > 1 %}
  wire [P-1:0] t, bank_1, read_0;

  «name»_banks banks (
      .clk(clk), .rst(rst), .en(en), .in_valid(in_valid),{% if runtime_code %} .in_last(in_last),{% endif %}
      .v(v), .t(t), .bank_1(bank_1), .read_0(read_0)
  );

  // Layer 0: an even row adds x of the row before. Its bank also takes in what layer 1 adds.
  reg [P-1:0] bank_0;

  always @(posedge clk) if (en) bank_0 <= bank_1 ^ (read_0 & x);

  assign x = t ^ bank_0;
{% else %}
  assign x = v;  // a frame is one row, so there are no banks
{% endif %}
{% if emit_u %}

  «name»_delay #(.WIDTH(P), .CLOCKS(CLOCKS)) align_u (.clk(clk), .en(en), .d(known), .q(u));
{% endif %}
endmodule
