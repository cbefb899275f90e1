// Reverses the word order of each frame at full rate, in half the memory of a ping-pong buffer. The first beat leaves
// one cycle after the last beat has arrived.
//
// The addresses change direction with each frame, so a frame is written to the addresses from which the previous frame
// has just been read. Its last beat, which leaves first, bypasses the memory. That keeps the writes one address behind
// the reads, so the two never collide.
{% set registers = ["out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam WIDTH = «width», BEATS = «beats»;
  localparam BITS = $clog2(BEATS);
  localparam [BITS-1:0] ONE = 1;
  localparam [31:0] TOP = BEATS - 1;

  «attributes» reg [WIDTH-1:0] buffer[0:BEATS-1];

  reg [WIDTH-1:0] fetched, bypass;
  reg [BITS-1:0] write_a, read_a;
  reg [BITS-1:0] left_a;  // the address that was read last
  reg down;       // the direction of both addresses
  reg reading;    // the buffer holds beats of a complete frame
  reg read_last;  // read_a is at the last of them
  reg caught_up;  // the next write would land on the next read
  reg bypassed;   // the beat on the output has bypassed the memory

  wire advance = !out_valid || out_ready;
  wire write = in_valid && !caught_up && !in_last;
  wire starts_reading = in_valid && !reading && advance && in_last;

  wire [BITS-1:0] stride = {BITS{down}} | ONE;

  assign in_ready = in_last ? !reading && advance : !caught_up;
  assign «out_payload» = bypassed ? bypass : fetched;

  always @(posedge clk) begin
    // Unless the writes have caught up, the word at write_a is free, so it does not matter what is written there.
    if (!caught_up) buffer[write_a] <= «in_payload»;
    if (advance) fetched <= buffer[read_a];
  end

  always @(posedge clk) begin
    if (advance) begin
      bypass    <= «in_payload»;
      bypassed  <= !reading;
      out_last  <= reading && read_last;
      out_valid <= reading || starts_reading;
      // Between frames, wait at the address where the next frame's reads begin.
      read_a    <= reading ? read_a + stride : down ? ONE : TOP[BITS-1:0] - ONE;
      left_a    <= reading ? read_a : down ? {BITS{1'b0}} : TOP[BITS-1:0];
      read_last <= reading ? read_a == (down ? ONE : TOP[BITS-1:0] - ONE) : BEATS == 2;
    end
    if (write) write_a <= write_a + stride;

    caught_up <= reading && !advance && (caught_up || (write && write_a == left_a));

    reading <= starts_reading || (reading && !(advance && read_last));
    down    <= down ^ starts_reading;

    if (rst) begin
      write_a   <= 0;
      down      <= 1'b0;
      reading   <= 1'b0;
      caught_up <= 1'b1;  // for one cycle, which keeps in_ready low
      out_valid <= 1'b0;
    end
  end
endmodule
