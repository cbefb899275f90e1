// The counter phi, and the banks of every layer but layer 0, which is part of the core's loop.
//
// Bit L of phi selects what layer L does: its bank is written at 1, and read at 0, 2^L rows later.
// So a bank is a delay line. Nothing is read before it is written in the same frame, and nothing
// needs clearing. t sums the layers from the top down{% if core.systematic %}, a few clocks before the row needs it{% else %}, starting from v{% endif %}.
module «module» (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire in_valid,
{% if runtime_code %}
    input  wire in_last,
{% endif %}
    input  wire «bus» v,
    output wire «bus» t,       // the sum down to layer 2, for this row
    output wire «bus» bank_1,  // what layer 1 adds in the next row
    output wire «bus» read_0   // lane by lane, whether the next row reads layer 0
);
  localparam LAYERS = «log_rows»;
{% if banks.ahead > 0 %}
  localparam AHEAD = «banks.ahead»;  // rows that phi is ahead of v, for the early reads
  localparam [31:0] START = ~AHEAD;
{% endif %}

  reg [LAYERS-1:0] phi;

  always @(posedge clk)
    if (en) begin
      phi <= phi + {LAYERS{in_valid}};  // one down for each row
      if (rst{% if runtime_code %} || (in_valid && in_last){% endif %}) phi <= {% if banks.ahead > 0 %}START[LAYERS-1:0]{% else %}{LAYERS{1'b1}}{% endif %};
    end

  wire [LAYERS-1:0] read;
{% if banks.low_reads %}

  // The lowest layers need their bit of phi less far ahead. A table of the low bits
  // gives that, where a delayed copy would be wrong after a pause between frames.
{% for low in banks.low_reads %}
  localparam [«2 ** (loop.index0 + 1) - 1»:0] READ_«loop.index0» = «low.pattern»;
{% endfor %}
{% for low in banks.low_reads %}
  assign read[«loop.index0»] = READ_«loop.index0»[phi[«loop.index0»:0]]{% if low.needs_valid %} && in_valid{% endif %};
{% endfor %}
{% endif %}
{% set low = banks.low_reads | length %}
{% if low < log_rows %}
  assign read[LAYERS-1:«low»] = ~phi[LAYERS-1:«low»];
{% endif %}
{% if banks.address_bits > 0 %}

  // The address of the memories. Unlike phi it runs on between frames, while the last rows drain.
  reg [«banks.address_bits - 1»:0] a;

  always @(posedge clk) if (en) a <= rst ? 0 : a + 1'b1;
{% endif %}

{% if banks.pairs %}
  wire «bus» t_«log_rows» = «"0" if core.systematic else "v"»;
{% for pair in banks.pairs %}
{% if not loop.last %}
  wire «bus» t_«pair.low»;
{% endif %}
{% endfor %}
{% for pair in banks.pairs %}

  «name»_«pair.kind.module» #(
      .LOW(«pair.low»),{% if core.systematic %} .EARLY(«pair.early»),{% endif %} .HIGH_WAIT(«pair.high_wait»), .LOW_WAIT(«pair.low_wait»){% if not loop.last %}, .T_CLOCKS(«pair.t_clocks»){% endif %}
  ) {% if pair.has_high %}layers_«pair.low + 1»_«pair.low»{% else %}layer_«pair.low»{% endif %} (
      .clk(clk), .en(en),{% if pair.kind.in_memory %} .a(a[«pair.address_bits - 1»:0]),{% endif %}{% if core.systematic %} .v(v),{% endif %}
      .read({% if pair.has_high %}read[«pair.low + 1»:«pair.low»]{% else %}{1'b0, read[«pair.low»]}{% endif %}), .t_above(t_«pair.low + 2 if pair.has_high else pair.low + 1»), {% if loop.last %}.t(t), .low(bank_1){% else %}.t(t_«pair.low»){% endif %}
  );
{% endfor %}
{% else %}
  // Two rows need layer 0 alone.
{% if core.systematic %}
  assign {t, bank_1} = 0;
  wire unused = ^v;
{% else %}
  assign {t, bank_1} = {«p»'h0, v};
{% endif %}
{% endif %}

  «name»_select #(.WAIT(«banks.first_wait»)) select_0 (.clk(clk), .en(en), .d(read[0]), .q(read_0));
endmodule
