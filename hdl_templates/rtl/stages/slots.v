// Reverses the word order of each frame at full rate. It is a ping-pong buffer with «slots» slots of one frame each.
{% if is_after_core %}
//
// The pipeline before it never stalls, so every valid beat is taken. in_ready only says that a further frame may
// start, because there are slots for that frame and for those that are already in flight.
{% else %}
//
// The RAM's output register serves as the pipeline's input register. So the data and out_last of a beat come in the
// cycle after its transfer, and stay until the next transfer.
{% endif %}
{% if out_beats < in_beats %}
// The words of x above the shortened length are all zeros, and are never read.
{% endif %}
{% set registers = ["in_ready", "out_last", "out_valid"] if is_after_core else ["in_ready", "out_last"] %}
{% include "stage_ports" %}
  localparam WIDTH = «width», SLOT = «slot_bits», BITS = «bits»;
  localparam [BITS-1:0] TOP = «in_beats - 1», LAST_BUT_ONE = «out_beats - 2»;
  localparam MOST = «most»;  // in_ready falls when this many frames are waiting

  «attributes» reg [WIDTH-1:0] slots[0:(1<<(SLOT+BITS))-1];

  // An address is a slot and a position within it. The slots are used from the top down.
  reg [SLOT+BITS-1:0] write_at;
  reg [SLOT-1:0] read_slot;
  reg [BITS-1:0] read_a;
  reg [WIDTH-1:0] fetched;
  reg reading, read_last;

  // Bit i says that at least i complete frames are waiting to be read. It follows each change one cycle late.
  reg [«waiting»:1] waiting;
  reg slot_was, begun;
  wire filled = write_at[BITS] != slot_was;

{% if is_after_core %}
  wire [WIDTH-1:0] word = «in_payload»;
  wire writes = in_valid, closes = in_last;
{% else %}
  reg [WIDTH-1:0] word;
  reg writes, closes;
  always @(posedge clk) {word, writes, closes} <= {«in_payload», in_valid && in_ready && !rst, in_last};
{% endif %}

  wire advance = «"!out_valid || out_ready" if is_after_core else "out_ready"»;
  wire reads = advance && reading;
  wire is_free = !reading || (advance && read_last);

  assign «out_payload» = fetched;
{% if not is_after_core %}
  assign out_valid = reading;
{% endif %}
{% if write_wraps %}
  wire unused = closes;  // a frame fills its slot
{% endif %}

  always @(posedge clk) begin
    if (writes) slots[write_at] <= word;
    if (advance) fetched <= slots[{read_slot, read_a}];
  end

  always @(posedge clk) begin
    if (writes) write_at <= «"" if write_wraps else "closes ? {write_at[BITS+:SLOT] - 1'b1, TOP} : "»write_at - 1'b1;
    slot_was <= write_at[BITS];
    begun    <= is_free && waiting[1];
    reading  <= !is_free || waiting[1];
    in_ready <= !waiting[MOST];
    if (filled != begun) waiting <= filled ? {waiting[«waiting - 1»:1], 1'b1} : waiting >> 1;

    // These are written as gates, because a clock enable that depends on out_ready would be too slow.
    read_a    <= ({BITS{reads«"" if read_wraps else " && !read_last"»}} & (read_a + 1'b1)) | ({BITS{!reads}} & read_a);
    read_slot <= read_slot - {{(SLOT - 1) {1'b0}}, advance && read_last};
    read_last <= (reads && read_a == LAST_BUT_ONE) || (!advance && read_last);
    out_last  <= (advance && read_last) || (!advance && out_last);
{% if is_after_core %}
    out_valid <= reading || !advance;
{% endif %}

    if (rst) begin
      {in_ready, «"out_valid, " if is_after_core else ""»begun, waiting, reading, read_last, read_a} <= 0;
      {slot_was, read_slot, write_at} <= {{(2 * SLOT + 1) {1'b1}}, TOP};
    end
  end
endmodule
