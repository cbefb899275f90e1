{# Part of the reordering buffer: its control, for one code. #}
  // The banks have two slots. One frame is written to one of them while the frame before is read from the other.
  reg write_slot, read_base;
  reg [«write_bits - 1»:0] write_row;
  reg [«read_bits - 1»:0] read_row;
  reg [«beat_bits - 1»:0] left;  // the words of the frame after the one at read_row
  reg read_last;
  reg has_one, has_two;  // the complete frames in the slots

  wire [«banks.address_bits - 1»:0] write_at = {write_slot, write_row};
  wire reads = has_one && has_room;
  wire frees = reads && read_last;
  wire keeps_two = !frees && (has_two || (has_one && fills));

  always @(posedge clk) begin
    if (writes) write_row <= in_last ? FIRST_WRITE : write_row + 1'b1;
    if (reads) begin
      read_row  <= read_last ? FIRST_READ : read_row «"+" if is_ascending else "-"» 1'b1;
      left      <= read_last ? LAST_BEAT : left - 1'b1;
      read_last <= read_last ? LAST_BEAT == 0 : left == 1;
    end
    write_slot <= write_slot ^ fills;
    read_base  <= read_base ^ frees;
    has_one    <= fills || has_two || (has_one && !frees);
    has_two    <= keeps_two;
    in_ready   <= !keeps_two;

    if (rst) begin
      {in_ready, write_slot, read_base, has_one, has_two} <= 0;
      {write_row, read_row, left, read_last} <= {FIRST_WRITE, FIRST_READ, LAST_BEAT, LAST_BEAT == 0};
    end
  end
