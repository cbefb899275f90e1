// Drops the words of x that lie wholly above the shortened length. They come first, and are all zeros.
{% set registers = [] %}
{% include "stage_ports" %}
  localparam BITS = «bits»;
{% include "by_code" %}

  reg first;     // the next beat starts a frame
  reg dropping;  // the next beat is a later one that is also dropped
  reg [BITS-1:0] left_late;

  wire [BITS-1:0] all = «dropped»;
  wire [BITS-1:0] left = first ? all : left_late;  // the beats still to drop, including this one
  wire drops = first ? all != 0 : dropping;

  assign {«out_payload», out_last} = {«in_payload», in_last};
  assign out_valid = in_valid && !drops;
  assign in_ready  = out_ready || (in_valid && drops);

  always @(posedge clk) begin
    if (in_valid && in_ready) begin
      first     <= in_last;
      dropping  <= drops && left != 1;
      left_late <= left - 1'b1;
    end
    if (rst) first <= 1'b1;
  end
endmodule
