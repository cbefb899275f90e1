// A skid register. It catches the word in flight when the sink stalls, which gives `en` a whole
// clock to fall, and keeps out_ready away from the pipeline.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire clear,
    input  wire en,
    input  wire fed_next,
    output wire blocked_next,
    input  wire «out_bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    input  wire in_valid_next,  // what in_valid becomes if the pipeline moves
    output wire «out_bus» out_data,
    output wire out_last,
    output reg  out_valid,
    input  wire out_ready
);
  reg «out_bus» skid_data;
  reg skid_last;

  // The pipeline offers its word only on a clock on which it moves, so that it does so once.
  assign {out_data, out_last} = en ? {in_data, in_last} : {skid_data, skid_last};
  assign blocked_next = out_valid && !out_ready;

  always @(posedge clk) begin
    if (en) {skid_data, skid_last} <= {in_data, in_last};
    out_valid <= blocked_next || (fed_next && (en ? in_valid_next : in_valid));

    if (rst || clear) out_valid <= 1'b0;
  end
endmodule
