{% if needs_last %}
// Turns each packet into one frame of the right length, with no latency. Only in_last ends a packet. A packet that is
// too short is completed with zeros, and the beats that follow a complete message are dropped.
{% else %}
// Gives every frame the length of its code, with no latency. If in_last ends a frame early, it is completed with zeros.
{% endif %}
{% if dest_bits %}
// in_dest is sampled on the first beat of a frame. A number that has no code selects code 0.
{% endif %}
// `error` is high for one cycle for each frame that is malformed in any way.
{% set registers = [] %}
{% include "stage_ports" %}
  localparam BITS = «beat_bits»;
{% include "by_code" %}

  reg first;     // the next beat starts a frame
  reg at_end;    // the next beat ends a frame that has begun
  reg filling;   // the source has ended the frame early, and this module supplies the zeros
{% if needs_last %}
  reg dropping;  // the frame is complete, but the packet continues
{% endif %}
  reg [BITS-1:0] left;  // the beats that a frame which has begun still needs
{% if dest_bits %}
  reg [«dest_bits - 1»:0] code;  // of that frame

  wire is_known = «is_known»;
  assign out_dest = first ? in_dest & {«dest_bits»{is_known}} : code;
  always @(posedge clk) code <= out_dest;
{% endif %}

{% if has_id %}
  assign out_id    = in_id;
{% endif %}
  assign out_last  = first ? «last_beat» == 0 : at_end;
{% if needs_last %}
  assign out_valid = filling || (in_valid && !dropping);
  assign in_ready  = dropping || (out_ready && !filling);
{% else %}
  assign out_valid = filling || in_valid;
  assign in_ready  = out_ready && !filling;
{% endif %}
{% if bytes %}

  // The null bytes of a packet's last beat become zeros. In an earlier beat, a null byte is encoded as it stands.
  wire [«bytes - 1»:0] kept = (in_keep | {«bytes»{!in_last}}) & {«bytes»{!filling}};

{% if msb_first %}
  // The first bit of each byte is its highest.
{% endif %}
  genvar j;
  generate
    for (j = 0; j < «8 * bytes»; j = j + 1) begin : lane
      assign out_data[j] = in_data[«"j ^ 7" if msb_first else "j"»] && kept[j/8];
    end
  endgenerate

  // The packet ends too soon, or has a null byte where a byte of the message is due.
  wire has_wrong_length = out_last ? («last_keep» & ~in_keep) != 0 : in_last || !(&in_keep);
{% else %}
  assign out_data  = in_data & {«width»{!filling}};

  wire has_wrong_length = «"in_last != out_last" if needs_last else "in_last && !out_last"»;
{% endif %}
  wire is_wrong = «"has_wrong_length || (first && !is_known)" if dest_bits else "has_wrong_length"»;
  wire takes = in_valid && in_ready;
  wire moves = out_valid && out_ready;

  always @(posedge clk)
    if (moves) begin
      left   <= first ? «last_beat» : left - 1'b1;
      at_end <= first ? «last_beat» == 1 : left == 2;
    end

  // These are written as gates, because a clock enable that also had to follow rst would be slow.
  always @(posedge clk) begin
    first   <= (moves && out_last) || (!moves && first);
    filling <= !(moves && out_last) && (filling || (moves && in_last));
{% if needs_last %}
    dropping <= (dropping || (moves && out_last && !filling)) && !(in_valid && in_last);
{% endif %}

    if (rst) {first, filling«", dropping" if needs_last else ""»} <= «"3'b100" if needs_last else "2'b10"»;
  end

  // Only the first wrong beat of a frame is flagged.
  reg was_wrong, was_last;  // the beat that was taken in the previous cycle was wrong, or ended the source's frame
  reg flagged;              // an earlier beat of that frame was wrong
  assign error = was_wrong && !flagged;

  always @(posedge clk) begin
{% if bytes %}
    // A beat after the complete message is wrong only if it has a byte, because an empty beat may carry in_last.
    was_wrong <= takes && (dropping ? in_keep != 0 : is_wrong);
{% else %}
    was_wrong <= takes && «"!dropping && " if needs_last else ""»is_wrong;
{% endif %}
    was_last  <= takes && «"in_last" if needs_last else "(in_last || out_last)"»;
    flagged   <= !was_last && (flagged || was_wrong);

    if (rst) {was_wrong, flagged} <= 0;
  end
endmodule
