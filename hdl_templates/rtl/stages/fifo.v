// Counts the whole codewords in the FIFO, which keeps those that are on their way when the sink stalls.
//
// The network never waits. So has_room says that a further frame may start: there is room for that one, and for all
// that are in the network.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire writes,  // the last bits of a codeword
    input  wire reads,
    output reg  has_room,
    output wire has_word
);
  localparam WORDS = «words»;
  localparam ROOM = «room»;  // words, at which has_room falls

  // Bit i says that at least i words can be read. A counter would need a third level of logic, and
  // synthesis would then allow as many in the network.
  reg [WORDS-1:1] holds;
  reg written;

  assign has_word = holds[1];

  always @(posedge clk) begin
    written  <= writes;
    has_room <= !holds[ROOM];
    holds    <= (holds >> 1) | (holds & {(WORDS - 1) {written || !reads}}) | (~(~holds << 1) & {(WORDS - 1) {written && !reads}});

    if (rst) {written, has_room, holds} <= 0;
  end
endmodule
