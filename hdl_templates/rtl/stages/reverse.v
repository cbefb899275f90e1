// Reverses the word order of each frame at full rate, in half the memory of a ping-pong buffer. The first beat leaves
// «"three cycles" if has_output_register else "one cycle"» after the last beat has arrived.
//
// The addresses change direction with each frame, so a frame is written to the addresses from which the previous frame
// has just been read. Its last beat, which leaves first, bypasses the memory. That keeps the writes one address behind
// the reads, so the two never collide.
{% set registers = ["in_ready"] %}
{% include "stage_ports" %}
  localparam WIDTH = «width», BEATS = «beats»;
  localparam BITS = $clog2(BEATS);
  localparam [BITS-1:0] ONE = 1;
  localparam [31:0] ALL = BEATS, TOP = BEATS - 1;

  reg [WIDTH-1:0] bypass;
  reg [BITS-1:0] write_a, read_a;
  reg down;        // the direction of both addresses
  reg write_last;  // the next beat at the input is the last of its frame
  reg reading;     // the buffer holds beats of a complete frame
  reg read_last;   // read_a is at the last of them
  reg pending;     // the frame is complete, but the output has not advanced since
  reg is_vacant;   // `bypass` holds no beat
  reg clear;       // rst one cycle late, which is early enough for the registers that have a clock enable

  wire advance = !out_valid || out_ready;
  wire takes = in_valid && in_ready;
  wire is_complete = (takes && write_last) || pending;
  wire starts_reading = is_complete && advance && !reading;
  wire unused = in_last;  // write_last says the same, and comes straight from a register

  wire [BITS-1:0] stride = {BITS{down}} | ONE;
  wire [BITS-1:0] write_stride = write_last ? 0 : stride;  // the last beat takes no address
  wire [BITS-1:0] last_but_one = down ? ONE : TOP[BITS-1:0] - ONE;

  // While in_ready is high, the word at write_a is free, so it does not matter what is written there.
{% if depth > beats %}
  // The depth is rounded up to a power of two, so that no multiplexer follows the block RAMs.
{% endif %}
{% set reads = [["advance", "read_a", "fetched"]] %}
{% set write = ["in_ready", "write_a", in_payload] %}
{% set ram = {"name": "buffer", "top": "WIDTH-1", "last": depth - 1} %}
{% include "ram" %}

  always @(posedge clk) if (is_vacant) bypass <= «in_payload»;

  // The beat that is in `fetched`, unless the one in `bypass` takes its place.
  reg valid, last, bypassed;
{% if has_output_register %}

  // This family's block RAM takes most of a cycle to give its word. Two registers follow it, so that the first can be
  // placed beside the RAM and the second beside the multiplexer.
  reg [WIDTH-1:0] word_1, word_2;
  reg [2:1] word_valid, word_last, word_bypassed;

  always @(posedge clk) begin
    if (advance) begin
      {word_2, word_1} <= {word_1, fetched};
      word_valid    <= {word_valid[1], valid};
      word_last     <= {word_last[1], last};
      word_bypassed <= {word_bypassed[1], bypassed};
    end
    if (rst) word_valid <= 0;
  end

  assign {out_valid, out_last} = {word_valid[2], word_last[2]};
  assign «out_payload» = word_bypassed[2] ? bypass : word_2;
  wire frees_bypass = advance && !bypassed && !word_bypassed[1];
{% else %}
  assign {out_valid, out_last} = {valid, last};
  assign «out_payload» = bypassed ? bypass : fetched;
{% endif %}

  // `free` counts the free words, one cycle behind the transfers. The test of its upper bits takes one more cycle.
  localparam FREE_BITS = $clog2(BEATS + 4);
  reg [FREE_BITS-1:0] free;
  reg was_written, was_read, was_under_4;
  wire is_one_free = was_under_4 && free[2:0] == (was_written == was_read ? 3'd1 : was_written ? 3'd2 : 3'd0);

  always @(posedge clk) begin
    {was_written, was_read, was_under_4} <= {takes && !write_last, advance && reading, free >> 2 == 0};
    free <= free + {{(FREE_BITS - 1) {was_written && !was_read}}, was_written != was_read};
    if (clear) free <= ALL[FREE_BITS-1:0];
  end

  always @(posedge clk) begin
    clear <= rst;
{% if has_gated_address %}
    // A clock enable would have to follow `clear` as well, and would be the longest path.
    write_a <= ({BITS{takes}} & (write_a + write_stride)) | ({BITS{!takes}} & write_a);
{% else %}
    if (takes) write_a <= write_a + write_stride;
{% endif %}
    if (advance) begin
      // Between frames, wait at the address where the next frame's reads begin.
      read_a    <= reading ? read_a + stride : last_but_one;
      read_last <= reading ? read_a == last_but_one : BEATS == 2;
      last      <= reading && read_last;
      bypassed  <= !reading;
    end

    // These are written as gates, because a clock enable that also had to follow rst would be slow.
    in_ready   <= advance || (in_ready && !(in_valid && is_one_free));
    write_last <= (takes && write_a == last_but_one) || (!takes && write_last);
    pending    <= is_complete && !advance;
    is_vacant  <= !is_complete && (is_vacant || «"frees_bypass" if has_output_register else "advance"»);
    down       <= down ^ starts_reading;
    reading    <= starts_reading || (reading && !(advance && read_last));
    valid      <= (advance && (reading || is_complete)) || (!advance && valid);

    if (rst) {in_ready, write_last, pending, down, reading, valid} <= 0;
    if (rst) is_vacant <= 1'b1;
    if (clear) write_a <= 0;
  end
endmodule
