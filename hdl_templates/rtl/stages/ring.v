// Reverses the word order of frames of several lengths at full rate, in a circular buffer that holds more than two of
// the longest frames. The first beat leaves three cycles after the last beat has arrived.
//
// The length of a frame is known at its first beat. The frame reserves its addresses then, and fills them from the
// highest down. Once it is complete, it is read from the lowest address up.
{% set registers = ["out_valid"] %}
{% include "stage_ports" %}
  localparam WIDTH = «width», BITS = «bits»;
{% include "by_code" %}

  reg [BITS-1:0] reserved, complete;  // the addresses after the frames that have begun, and after the complete ones
  reg [BITS-1:0] write_at, read_at;
  reg [WIDTH-1:0] word;
  reg ready;
  reg first;     // the next beat starts a frame
  reg writing;   // `word` holds a beat
  reg writing_last;   // it is the last of its frame
  reg is_under_half;  // there is room for any frame, and for those that start before `ready` falls

  wire takes = in_valid && ready;
  wire [BITS-1:0] used = reserved - read_at;
  wire unused = ^used;
  assign in_ready = ready;

  always @(posedge clk) begin
    word <= {first, «in_payload»};  // the beat that comes first leaves last
    writing <= takes;
    writing_last <= takes && in_last;
    is_under_half <= !used[BITS-1];
    ready <= is_under_half || !(takes ? in_last : first);
    if (takes) begin
      first <= in_last;
      write_at <= first ? reserved + LAST_BEAT(in_dest) : write_at - 1'b1;
      if (first) reserved <= reserved + BEATS(in_dest);
    end
    if (writing_last) complete <= reserved;

    if (rst) begin
      {ready, is_under_half, writing, writing_last, reserved, complete} <= 0;
      first <= 1'b1;
    end
  end

  wire advance = !out_valid || out_ready;
  wire reads = advance && read_at != complete;

{% set reads = [["advance", "read_at", "fetched"]] %}
{% set write = ["writing", "write_at", "word"] %}
{% set ram = {"name": "ring", "top": "WIDTH-1", "last": "(1<<BITS)-1"} %}
{% include "ram" %}

  assign {out_last, «out_payload»} = fetched;

  always @(posedge clk) begin
    if (advance) out_valid <= reads;
    if (reads) read_at <= read_at + 1'b1;

    if (rst) {out_valid, read_at} <= 0;
  end
endmodule
