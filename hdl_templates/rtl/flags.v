// Carries `valid` and `last` beside a pipeline of CLOCKS stages.
module «module» #(
    parameter CLOCKS = 1
) (
    input  wire clk,
    input  wire rst,  // counts only with `en`
    input  wire en,
    input  wire in_valid,
    input  wire in_last,
    output wire out_valid,
    output wire out_last,
    output wire out_valid_next
);
  reg [CLOCKS-1:0] valid, last;

  wire [CLOCKS:0] valid_taps = {valid, in_valid};
  wire [CLOCKS:0] last_taps = {last, in_last};

  assign out_valid = valid_taps[CLOCKS];
  assign out_last  = last_taps[CLOCKS];
  assign out_valid_next = valid_taps[CLOCKS-1];

  always @(posedge clk)
    if (en) begin
      valid <= valid_taps[CLOCKS-1:0];
      last  <= last_taps[CLOCKS-1:0];

      if (rst) valid <= 0;
    end
endmodule
