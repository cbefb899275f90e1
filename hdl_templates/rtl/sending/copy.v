// Sends each word of x as often as the pattern has its most repeated bit.
// Its latency is «latency + 1» «"cycles" if latency else "cycle"».
// The reordering buffer then holds a separate copy for each time that a bit is sent.
{% set registers = ["out_data", "out_dest", "out_valid"] %}
{% include "stage_ports" %}
  localparam BITS = «count_bits»;
{% include "by_code" %}

  reg running;     // low in the cycle after a reset
  reg first;       // the next beat starts a frame
  reg is_final;    // the beat on the output is the last copy of its word
  reg ends_frame;  // that word is the last of its frame
  reg [BITS-1:0] left;  // its copies after this one
  reg [«row_bits - 1»:0] next_row;

  wire en = !out_valid || (out_ready && is_final);
  wire takes = in_valid && in_ready;
  wire [«row_bits - 1»:0] row = first ? «first_row» : next_row;
  assign in_ready = running && en;
  assign out_last = ends_frame && is_final;

  // Each beat waits for the table's answer.
  wire [BITS:0] count;
  «module»_counts counts (.clk(clk), .fetch(en), .row(row), .value(count));
{% include "delayed" %}
{% if latency %}
  reg  [«latency»:1] valid_late;
  wire [«latency»:0] valid = {valid_late, takes};
  always @(posedge clk) valid_late <= rst ? 0 : en ? valid[«latency - 1»:0] : valid_late;
{% else %}
  wire [0:0] valid = takes;
{% endif %}

  always @(posedge clk) begin
    running <= !rst;
    if (takes) {first, next_row} <= {in_last, row + 1'b1};
    if (en) begin
      {out_valid, ends_frame, «out_payload»} <= {valid[«latency»], beat};
      {is_final, left} <= count;
    end else if (out_ready) begin
      {is_final, left} <= {left == 1, left - 1'b1};
    end

    if (rst) {first, out_valid} <= 2'b10;
  end
endmodule
