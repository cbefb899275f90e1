// Packs chunks of 0 to P bits into whole words, the first bit in the lowest lane. The last word of a frame is filled up
// with zeros. A word leaves 4 cycles after the chunk that overflows it, and the last word 5 cycles after the last chunk.
//
// After the last chunk of a frame, in_valid must stay low for one cycle, or for two with in_pads.
module «module» #(
    parameter INDEX_BITS = «log_p + 1»  // at least log2 P + 1
) (
    input  wire clk,
    input  wire rst,
    input  wire «bus» in_bits,  // the chunk is in the lowest lanes, and the other lanes are ignored
    input  wire [«log_p»:0] in_count,
    input  wire in_valid,
    input  wire in_last,  // the chunk ends the frame
    input  wire in_pads,  // with in_last: one zero bit follows the chunk
    output reg  «bus» out_data,
    output reg  [INDEX_BITS-1:0] out_last_index,  // with out_last: the low bits of the frame's length minus 1
    output reg  out_valid,
    output reg  out_last
);
  localparam P = «p», LOG_P = «log_p»;

  // The end of a frame is followed by slots of zeros: one for any padding bit, and one that flushes the last word.
  reg [P-1:0] bits_0;
  reg [INDEX_BITS-1:0] count_0;
  reg pads_0, ends_0;
  reg [2:0] flushes;  // bit n belongs to pipeline stage n

  always @(posedge clk) begin
    bits_0  <= in_valid ? in_bits : 0;
    count_0 <= 0;
    count_0[LOG_P:0] <= in_valid ? in_count : {{LOG_P{1'b0}}, pads_0};
    pads_0  <= in_valid && in_last && in_pads;
    ends_0  <= (in_valid && in_last && !in_pads) || pads_0;
    flushes <= {flushes[1:0], ends_0};
    if (rst) {count_0, pads_0, ends_0, flushes} <= 0;
  end

  // The index of the newest bit of the frame, which is -1 before the first. A chunk is rotated to the lane after it.
  reg [INDEX_BITS-1:0] newest, newest_1, newest_2;
  reg [P-1:0] held_lanes_2;
  reg overflows_2;  // the chunk reaches into the next word
  wire [P-1:0] rotated_2;

  «name»_funnel rotate (.clk(clk), .bits({bits_0[P-2:0], bits_0}), .shift(~newest[LOG_P-1:0]), .out(rotated_2));

  always @(posedge clk) begin
    newest <= flushes[0] ? ~0 : newest + count_0;
    {newest_2, newest_1} <= {newest_1, newest};
    held_lanes_2 <= ~({P{1'b1}} << 1 << newest_1[LOG_P-1:0]);
    overflows_2  <= newest[LOG_P] != newest_1[LOG_P] && !flushes[1];
    if (rst) {newest, newest_1, overflows_2} <= {{2 * INDEX_BITS{1'b1}}, 1'b0};
  end

  // A full word is held until a further bit arrives, because only then is it known not to be the last.
  reg [P-1:0] held;
  reg has_bits;
  wire [P-1:0] merged = (held & held_lanes_2) | (rotated_2 & ~held_lanes_2);

  always @(posedge clk) begin
    held <= overflows_2 ? rotated_2 : merged;
    has_bits <= (has_bits || overflows_2) && !flushes[2];
    {out_data, out_last_index, out_last} <= {merged, newest_2, flushes[2]};
    out_valid <= (overflows_2 && has_bits) || flushes[2];
    if (rst) {has_bits, out_valid} <= 0;
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && in_valid && (pads_0 || ends_0)) $error("a chunk arrived while the previous frame was being flushed");
    if (!rst && in_valid && in_count > P) $error("a chunk has more than P bits");
  end
`endif
endmodule
