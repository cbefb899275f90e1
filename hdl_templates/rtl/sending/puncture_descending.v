// Drops the punctured bits of a frame that arrives with its highest word first, with a latency of one cycle. Each word
// is shifted down, and is filled up from the word above it. The words that are punctured whole come last.
{% set registers = ["out_data", "out_dest", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam P = «p», BITS = «bits»;
{% include "by_code" %}

  reg running;   // low in the cycle after a reset
  reg first;     // the next beat starts a frame
  reg dropping;  // the next beat is punctured whole
  reg is_due;    // the next beat is a later one, and is the last to be kept
  reg [BITS-1:0] left_late;
  reg [P-1:0] above;

  wire advance = !out_valid || out_ready;
  wire [BITS-1:0] left = first ? «last_kept» : left_late;  // the beats to keep after this one
  wire closes = first ? «last_kept» == 0 : is_due;
  wire [2*P-1:0] shifted = {above & {P{!first}}, in_data} >> «shift»;
  wire unused = &shifted[2*P-1:P];

  assign in_ready = running && (advance || dropping);

  always @(posedge clk) begin
    running <= !rst;
    if (in_valid && in_ready) begin
      {first, above}      <= {in_last, in_data};
      {left_late, is_due} <= {left - 1'b1, left == 1};
      dropping            <= !in_last && (dropping || closes);
    end
    if (advance) begin
      out_valid <= running && in_valid && !dropping;
      {out_last, «out_payload»} <= {closes, «"in_dest, " if dest_bits else ""»shifted[P-1:0]};
    end

    if (rst) {first, dropping, out_valid} <= 3'b100;
  end
endmodule
