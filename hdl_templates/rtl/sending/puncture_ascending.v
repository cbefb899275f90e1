// Drops the punctured bits at the start of a frame's first word, with a latency of two cycles. Each word is held until
// the next one arrives, and is then shifted down and filled up from that one.
{% set registers = ["out_data", "out_dest", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam P = «p»;
{% include "by_code" %}

  reg running;  // low in the cycle after a reset
  reg [P-1:0] held_data;
{% if dest_bits %}
  reg [«dest_bits - 1»:0] held_dest;
{% endif %}
  reg held_last;
  reg is_held;  // a word is held, and it is not the last of its frame

  wire advance = !out_valid || out_ready;
  wire [2*P-1:0] shifted = {in_data & {P{!held_last}}, held_data} >> «shift»;
  wire unused = &shifted[2*P-1:P];

  assign in_ready = running && advance;

  always @(posedge clk) begin
    running <= !rst;
    if (advance && in_valid) {«"held_dest, " if dest_bits else ""»held_data} <= «in_payload»;
    if (advance) begin
      is_held   <= running && in_valid ? !in_last : is_held;
      held_last <= running && in_valid && in_last;
      out_valid <= held_last || (is_held && in_valid);
      {out_last, «out_payload»} <= {held_last, «"held_dest, " if dest_bits else ""»shifted[P-1:0]};
    end

    if (rst) {is_held, held_last, out_valid} <= 0;
  end
endmodule
