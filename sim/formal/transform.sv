// y = x * G, on a stream of frames whose lengths are powers of two, the highest word first.
//
// G has one factor for each bit of an index, and the factors commute. Their order affects only the solver's run time:
// it compares XORs quickly only if they are grouped as in the encoder.
module transform #(
    parameter P = 1,
    parameter ROWS = 1,
    parameter TOP_DOWN = 1
) (
    input  wire clk, rst,
    input  wire valid, last,
    input  wire [P-1:0] x,
    output wire [P-1:0] y
);
  localparam LAYERS = $clog2(ROWS);

  reg [LAYERS:0] beat;

  always @(posedge clk) begin
    if (valid) beat <= last ? 0 : beat + 1'b1;
    if (rst) beat <= 0;
  end

  reg [P-1:0] word;
  integer span, lane;

  always @* begin
    word = x;
    for (span = 1; span < P; span = 2 * span)
      for (lane = 0; lane < P; lane = lane + 1)
        if (!(lane & span)) word[lane] = word[lane] ^ word[lane+span];
  end

  wire [(LAYERS+1)*P-1:0] nodes;
  assign nodes[0+:P] = word;
  assign y = nodes[LAYERS*P+:P];

  for (genvar step = 0; step < LAYERS; step = step + 1) begin : layers
    localparam LAYER = TOP_DOWN ? LAYERS - 1 - step : step;

    // The second half of each block of 2^(LAYER+1) words adds the first.
    reg [P-1:0] first_half[0:(1<<LAYER)-1];
    wire [LAYERS:0] a = beat & ((1 << LAYER) - 1);
    wire [P-1:0] node = nodes[step*P+:P];

    always @(posedge clk) if (valid && !beat[LAYER]) first_half[a] <= node;
    assign nodes[(step+1)*P+:P] = node ^ (beat[LAYER] ? first_half[a] : 0);
  end
endmodule
