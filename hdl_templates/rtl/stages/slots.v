// Reverses the word order of each frame at full rate. It is a ping-pong buffer with «slots» slots of one frame each.
{% if takes_every_beat %}
//
// The stage before it never stalls, so every valid beat is taken. in_ready only says that a further frame may start,
// because there are slots for that frame and for those that are already in flight.
{% endif %}
{% if not is_after_core %}
//
// The RAM's output register serves as the pipeline's input register. So the data and out_last of a beat come in the
// cycle after its transfer, and stay until the next transfer.
{% elif drops_words %}
// The words of x above the shortened length are all zeros, and are never read.
{% endif %}
{% set registers = ["in_ready", "out_dest", "out_last"] + (["out_valid"] if is_after_core else []) %}
{% include "stage_ports" %}
  localparam WIDTH = «width», SLOT = «slot_bits», BITS = «bits»;
  localparam [BITS-1:0] TOP = «in_beats - 1»;
  localparam MOST = «most»;  // in_ready falls when this many frames are waiting
{% include "by_code" %}

  «attributes»reg [WIDTH-1:0] slots[0:(1<<(SLOT+BITS))-1];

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

{% set kind = "wire" if takes_every_beat else "reg" %}
  «kind» [WIDTH-1:0] word;
{% if dest_bits %}
  «kind» [«dest_bits - 1»:0] code;
{% endif %}
  «kind» writes, closes;
{% if takes_every_beat %}
  assign {«"code, " if dest_bits else ""»word, writes, closes} = {«in_payload», in_valid, in_last};
{% else %}
  always @(posedge clk) {«"code, " if dest_bits else ""»word, writes, closes} <= {«in_payload», in_valid && in_ready && !rst, in_last};
{% endif %}

  wire advance = «"!out_valid || out_ready" if is_after_core else "out_ready"»;
  wire reads = advance && reading;
  wire is_free = !reading || (advance && read_last);

  assign «out_words» = fetched;
{% if not is_after_core %}
  assign out_valid = reading;
{% endif %}
{% if write_wraps %}
  wire unused = closes;  // a frame fills its slot
{% endif %}
{% if dest_bits %}

  // The code of each slot. The length of the frame that is being read is known in time for its third beat.
  reg [«dest_bits - 1»:0] codes[0:(1<<SLOT)-1];
  reg [BITS-1:0] closing_a;  // the address before the frame's last

  always @(posedge clk) begin
    if (writes) codes[write_at[BITS+:SLOT]] <= code;
    if (advance) out_dest <= codes[read_slot];
    closing_a <= LAST_BUT_ONE(out_dest);
  end
{% endif %}
{% if first_address %}

  // A shorter frame starts at a lower position, so that every frame ends at 0.
  reg opens;  // the next beat starts a frame
  wire [SLOT+BITS-1:0] address = opens ? {write_at[BITS+:SLOT], «first_address»} : write_at;
  always @(posedge clk) opens <= rst || (writes && closes) || (!writes && opens);
{% endif %}
{% set address = "address" if first_address else "write_at" %}

  always @(posedge clk) begin
    if (writes) slots[«address»] <= word;
    if (advance) fetched <= slots[{read_slot, read_a}];
  end

  always @(posedge clk) begin
    if (writes) write_at <= «"" if write_wraps else "closes ? {write_at[BITS+:SLOT] - 1'b1, TOP} : "»«address» - 1'b1;
    slot_was <= write_at[BITS];
    begun    <= is_free && waiting[1];
    reading  <= !is_free || waiting[1];
    in_ready <= !waiting[MOST];
    if (filled != begun) waiting <= filled ? {waiting[«waiting - 1»:1], 1'b1} : waiting >> 1;

    // These are written as gates, because a clock enable that depends on out_ready would be too slow.
    read_a    <= ({BITS{reads«"" if read_wraps else " && !read_last"»}} & (read_a + 1'b1)) | ({BITS{!reads}} & read_a);
    read_slot <= read_slot - {{(SLOT - 1) {1'b0}}, advance && read_last};
    read_last <= (reads && read_a == «"closing_a" if dest_bits else "LAST_BUT_ONE"») || (!advance && read_last);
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
