// Extends a shortened frame to the length of the mother code, whose indices from «e» up are frozen to 0.
// The highest word comes first, so these zeros go in front of the frame, and replace the padding of its first word.
{% set registers = [] %}
{% include "stage_ports" %}
  localparam BITS = «bits»;
  localparam [BITS-1:0] ADDED = «added»;  // whole words of zeros
  localparam [«p - 1»:0] TOP_LANES = «top_lanes»;  // the lanes of the first input word that lie below «e»

  reg [BITS-1:0] left;  // the words of zeros that are still to be sent
  reg adding;  // left != 0
  reg first;   // the input is at the first word of a frame

  assign out_data  = in_data & {«p»{!adding}} & (TOP_LANES | {«p»{!first}});
  assign out_last  = in_last && !adding;
  assign out_valid = in_valid;
  assign in_ready  = out_ready && !adding;

  wire moves = out_valid && out_ready;

  always @(posedge clk) begin
    if (moves && adding) {left, adding} <= {left - 1'b1, left != 1};
    if (moves && !adding) first <= 1'b0;
    if (rst || (moves && out_last)) {left, adding, first} <= {ADDED, ADDED != 0, 1'b1};
  end
endmodule
