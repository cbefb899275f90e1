// Counts the complete codewords in the FIFO, which stores those that are in flight when the sink stalls.
//
// The network never stalls. So has_room says that a further frame may start, because there is room for that frame and
// for all those that are in the network.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire writes,  // the last bits of a codeword are written
    input  wire reads,
    output reg  has_room,
    output wire has_word
);
  localparam WORDS = «words»;
  localparam ROOM = «room»;  // has_room falls when this many words are stored

  // The count is in thermometer code: bit i says that at least i words can be read. A binary counter would need a third
  // level of logic, and synthesis would then let the paths of the network grow as deep.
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
