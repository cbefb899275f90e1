// A delay line of CYCLES enabled cycles, for the lanes of one stage of a wide wavefront.
//
{% if in_lut_ram %}
// This FPGA family has one flip-flop for each LUT, and the wavefront needs far more flip-flops than LUTs. So a line of
// three cycles or more is built from LUT RAM.
{% else %}
// This FPGA family has two flip-flops for each LUT, and the wavefront leaves most of them unused. So the line is kept
// in flip-flops, where synthesis would otherwise spend a shift-register LUT on each lane.
{% endif %}
module «module» #(
    parameter CYCLES = 3,
    parameter WIDTH  = 1
) (
    input  wire             clk,
    input  wire             rst,  // acts only while `en` is high
    input  wire             en,
    input  wire [WIDTH-1:0] d,
    output wire [WIDTH-1:0] q
);
{% if in_lut_ram %}
  localparam [31:0] LEAD = CYCLES - 1;  // the addresses by which the writes are ahead of the reads

  «attributes»reg [WIDTH-1:0] words[0:15];
  reg [3:0] write_a, read_a;
  reg [WIDTH-1:0] fetched;

  // A write needs no enable, because in a stall it only repeats itself.
  always @(posedge clk) begin
    words[write_a] <= d;
    if (en) begin
      fetched <= words[read_a];
      {write_a, read_a} <= rst ? {LEAD[3:0], 4'd0} : {write_a + 1'b1, read_a + 1'b1};
    end
  end

  assign q = fetched;
{% else %}
  (* keep, shreg_extract = "no" *) reg [WIDTH*CYCLES-1:0] line;
  wire [WIDTH*(CYCLES+1)-1:0] taps = {line, d};
  always @(posedge clk) if (en) line <= taps[WIDTH*CYCLES-1:0];

  assign q = taps[WIDTH*CYCLES+:WIDTH];
  wire unused = rst;
{% endif %}
endmodule
