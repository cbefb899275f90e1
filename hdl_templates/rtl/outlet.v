// A skid register. It catches the word in flight when the sink stalls, which gives `en` a whole
// clock to fall, and keeps out_ready away from the pipeline.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire en,
    output wire blocked_next,
    input  wire «out_bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output wire «out_bus» out_data,
    output wire out_last,
    output wire out_valid,
    input  wire out_ready
);
  reg «out_bus» skid_data;
  reg skid_last;
  reg blocked;  // the skid register holds a word, and `en` is low

  assign {out_data, out_last} = blocked ? {skid_data, skid_last} : {in_data, in_last};
  assign out_valid = blocked || (en && in_valid);
  assign blocked_next = out_valid && !out_ready;

  always @(posedge clk) begin
    if (en) {skid_data, skid_last} <= {in_data, in_last};
    blocked <= blocked_next;

    if (rst) blocked <= 1'b0;
  end
endmodule
