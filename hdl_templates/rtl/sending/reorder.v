// Sends the bits of each frame in a fixed order, at a word per cycle.
//
//     swaps -> banks -> swaps -> FIFO
//
// A frame is stored in «p» one-bit «"bank" if p == 1 else "banks"». The generator has chosen a bank for each bit such that no two
// bits of a word share one, either as they arrive or as they leave.
// Tables give the swaps and the read addresses for each word.
//
// Nothing before the FIFO ever stalls. A write and a read take equally long to reach the memory, so the control can
// treat them as done in the cycle in which it starts them.
{% set registers = ["in_ready"] %}
{% include "stage_ports" %}
  localparam P = «p»;
  localparam BANK_LATENCY = «to_write_port»;  // the cycles from the start of a write to the inputs of the banks
  localparam FIFO_LATENCY = «to_fifo»;  // and from the start of a read to the FIFO
{% include "by_code" %}

  wire en = 1'b1;
  wire writes = in_valid && in_ready;
  wire fills = writes && in_last;
  reg has_room;  // the FIFO can take a further word, beside those that are on their way to it

{% if dest_bits %}
{% include "frame_ring" %}
{% else %}
{% include "ping_pong" %}
{% endif %}

  reg [BANK_LATENCY:1] writes_late;
  reg [FIFO_LATENCY:1] reads_late;
  wire [BANK_LATENCY:0] writing = {writes_late, writes};
  wire [FIFO_LATENCY:0] is_word = {reads_late, reads};

  always @(posedge clk) begin
    {writes_late, reads_late} <= {writing[BANK_LATENCY-1:0], is_word[FIFO_LATENCY-1:0]};
    if (rst) {writes_late, reads_late} <= 0;
  end

  // From the input to the banks.
{% for late in write_signals %}
{% include "delayed" %}
{% endfor %}
{% if write_swaps %}
  wire [«write_swaps - 1»:0] write_swaps;
  wire [P-1:0] to_banks;
  «module»_write_swaps write_table (.clk(clk), .fetch(en), .row(write_swaps_row), .value(write_swaps));
  «module»_write_switches write_switches (.clk(clk), .in_word(word), .swaps(write_swaps), .out_word(to_banks));
{% else %}
  wire [P-1:0] to_banks = word;
{% endif %}

  // From the banks to the FIFO.
{% for late in read_signals %}
{% include "delayed" %}
{% endfor %}
  wire [«banks.offset_bits * (banks.rams | length) - 1»:0] offsets;
  wire [P-1:0] from_banks;
  «module»_offsets offset_table (.clk(clk), .fetch(en), .row(offsets_row), .value(offsets));
{% for instance in banks.rams %}
  «module»_bank #(.WIDTH(«instance.width»)) ram_«loop.index0» (
      .clk(clk), .writes(writing[BANK_LATENCY]), .write_address(write_address), .base(base),
      .offset(offsets[«loop.index0 * banks.offset_bits»+:«banks.offset_bits»]),
      .in_bits({«instance.written | join(",\n        ")»}),
      .out_bits({«instance.fetched | join(",\n        ")»})
  );
{% endfor %}
{% if read_swaps %}
  wire [«read_swaps - 1»:0] read_swaps;
  wire [P-1:0] sent;
  «module»_read_swaps read_table (.clk(clk), .fetch(en), .row(read_swaps_row), .value(read_swaps));
  «module»_read_switches read_switches (.clk(clk), .in_word(from_banks), .swaps(read_swaps), .out_word(sent));
{% else %}
  wire [P-1:0] sent = from_banks;
{% endif %}
{% if top_lanes %}

  // The highest word of a frame is padded with zeros.
{% if is_ascending %}
  wire is_top = sent_last;
{% else %}
  reg is_top;
  always @(posedge clk) is_top <= rst || (is_word[FIFO_LATENCY] ? sent_last : is_top);
{% endif %}
  wire [P-1:0] padded = sent & («top_lanes» | {P{!is_top}});
{% endif %}

  wire [«fifo_bits - 1»:0] unused_level;
  «module»_fifo #(.WIDTH(«p + dest_bits + 1»), .BITS(«fifo_bits»)) fifo (
      .clk(clk), .rst(rst), .in_word({sent_last, «"sent_dest, " if dest_bits else ""»«"padded" if top_lanes else "sent"»}),
      .in_valid(is_word[FIFO_LATENCY]), .level(unused_level),
      .out_word({out_last, «out_payload»}), .out_valid(out_valid), .out_ready(out_ready)
  );

  // `owed` counts the words that have been read and have not yet left. has_room follows it one cycle late, so it falls
  // while the FIFO can still take one more.
  reg [«fifo_bits - 1»:0] owed;
  reg has_left;

  always @(posedge clk) begin
    has_left <= out_valid && out_ready;
    owed     <= owed + {{«fifo_bits - 1»{has_left && !reads}}, has_left != reads};
    has_room <= !(&owed[«fifo_bits - 1»:1]);
    if (rst) {has_left, owed, has_room} <= 0;
  end
endmodule
