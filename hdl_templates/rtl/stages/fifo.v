// Keeps the codewords that are on their way when the sink stalls.
//
// The network before it never waits, so every valid beat is taken. in_ready says that a further frame may
// start: there is room for that one, and for all that are in the network.
{% set registers = ["in_ready"] %}
{% include "stage_ports" %}
  localparam WIDTH = «width», BITS = «bits»;
  localparam ROOM = «room»;  // words, at which in_ready falls
  localparam SLICE = «slice»;  // bits that share their addresses

  // Bit i says that at least i words can be read. A counter would need a third level of logic, and
  // synthesis would then allow as many in the network.
  reg [(1<<BITS)-1:1] holds;
  reg written;

  wire [WIDTH-1:0] in_word = «in_payload», out_word;
  wire leaves = out_valid && out_ready;
  wire unused = in_last;  // every beat is a frame

  assign {«out_payload», out_last, out_valid} = {out_word, 1'b1, holds[1]};

  // Each slice counts for itself. One address for all would be a net across the die, which the router cannot finish.
  genvar low;
  generate
    for (low = 0; low < WIDTH; low = low + SLICE) begin : slice
      localparam SIZE = WIDTH - low < SLICE ? WIDTH - low : SLICE;

      «attributes» reg [SIZE-1:0] words[0:(1<<BITS)-1];
      reg [BITS-1:0] write_at, read_at;

      assign out_word[low+:SIZE] = words[read_at];

      // It is never full, so the place at write_at is free, and a write needs no enable.
      always @(posedge clk) words[write_at] <= in_word[low+:SIZE];

      always @(posedge clk) begin
        write_at <= write_at + {{(BITS - 1) {1'b0}}, in_valid};
        read_at  <= read_at + {{(BITS - 1) {1'b0}}, leaves};
        if (rst) {write_at, read_at} <= 0;
      end
    end
  endgenerate

  always @(posedge clk) begin
    written  <= in_valid;
    in_ready <= !holds[ROOM];
    if (written != leaves) holds <= written ? ~(~holds << 1) : holds >> 1;

    if (rst) {written, in_ready, holds} <= 0;
  end
endmodule
