{# Part of the reordering buffer: its control, for several codes. #}
  // The banks are a circular buffer of frames, and a queue holds the code of each complete frame.
  reg [«banks.address_bits - 1»:0] write_at;
  reg [«banks.base_bits - 1»:0] read_base«"" if banks.is_aligned else ", size"»;
  reg [«write_bits - 1»:0] next_write_row;
  reg [«read_bits - 1»:0] read_row;
  reg [«beat_bits - 1»:0] left;  // the words of the frame after the one at read_row
  reg [«dest_bits - 1»:0] read_dest;
  reg first;       // the next beat starts a frame
  reg is_crowded;  // the banks or the queue have room only for the beats that arrive until in_ready falls
  reg reading, read_last;

  wire [«write_bits - 1»:0] write_row = first ? FIRST_WRITE(in_dest) : next_write_row;
  wire [«banks.address_bits - 1»:0] used = write_at - «"{read_base, " ~ banks.offset_bits ~ "'d0}" if banks.is_aligned else "read_base"»;
  wire reads = reading && has_room;
  wire frees = reads && read_last;
  wire starts = !reading || frees;

  wire [«dest_bits - 1»:0] next_dest;
  wire [«queue_bits - 1»:0] queued;
  wire has_next;
  wire unused_low_bits = &{used[1:0], queued[2:0]};
  «module»_fifo #(.WIDTH(«dest_bits»), .BITS(«queue_bits»)) codes (
      .clk(clk), .rst(rst), .in_word(in_dest), .in_valid(fills), .level(queued),
      .out_word(next_dest), .out_valid(has_next), .out_ready(starts)
  );

  always @(posedge clk) begin
    if (writes) {first, write_at, next_write_row} <= {in_last, write_at + 1'b1, write_row + 1'b1};
    is_crowded <= &used[«banks.address_bits - 1»:2] || &queued[«queue_bits - 1»:3];
    in_ready   <= !is_crowded;

    if (starts) begin
      {reading, read_dest} <= {has_next, next_dest};
      {read_row, left, read_last} <= {FIRST_READ(next_dest), LAST_BEAT(next_dest), LAST_BEAT(next_dest) == 0};
{% if not banks.is_aligned %}
      size <= STORED_WORDS(next_dest);
{% endif %}
    end else if (reads) begin
      {read_row, left, read_last} <= {read_row «"+" if is_ascending else "-"» 1'b1, left - 1'b1, left == 1};
    end
    if (frees) read_base <= read_base + «"1'b1" if banks.is_aligned else "size"»;

    if (rst) {in_ready, is_crowded, reading, write_at, read_base} <= 0;
    if (rst) first <= 1'b1;
  end
