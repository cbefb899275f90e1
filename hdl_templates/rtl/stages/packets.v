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
{% set registers = ["error"] %}
{% include "stage_ports" %}
  localparam BITS = «beat_bits»;
{% include "by_code" %}

  reg first;     // the next beat starts a frame
  reg at_end;    // the next beat ends a frame that has begun
  reg filling;   // the source has ended the frame early, and this module supplies the zeros
{% if needs_last %}
  reg dropping;  // the frame is complete, but the packet continues
{% endif %}
  reg flagged;   // this frame has already been flagged on `error`
  reg [BITS-1:0] left_late;
{% if dest_bits %}
  reg [«dest_bits - 1»:0] code_late;

  wire is_known = «is_known»;
  wire [«dest_bits - 1»:0] code = first ? in_dest & {«dest_bits»{is_known}} : code_late;
  assign out_dest = code;
{% endif %}

  wire [BITS-1:0] left = first ? «last_beat» : left_late;  // the beats after this one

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
  wire is_wrong = !filling && «"(has_wrong_length || (first && !is_known))" if dest_bits else "has_wrong_length"»;
  wire moves = out_valid && out_ready;
{% if bytes %}

  // A beat after the complete message is an error only if it has a byte, because an empty beat may carry in_last.
  wire is_surplus = dropping && in_valid && in_keep != 0;
  reg  packet_flagged;  // while dropping: the packet was flagged before this cycle
{% endif %}

  always @(posedge clk) begin
{% if bytes %}
    error <= (moves && is_wrong && !flagged) || (is_surplus && !packet_flagged && !error);
    packet_flagged <= dropping ? packet_flagged || error : flagged;
{% else %}
    error <= moves && is_wrong && !flagged;
{% endif %}
{% if needs_last %}
    if (in_valid && in_last) dropping <= 1'b0;
{% endif %}
    if (moves) begin
      first     <= out_last;
      at_end    <= left == 1;
      left_late <= left - 1'b1;
{% if dest_bits %}
      code_late <= code;
{% endif %}
      filling   <= !out_last && (filling || in_last);
      flagged   <= !out_last && (flagged || is_wrong);
{% if needs_last %}
      dropping  <= out_last && !filling && !in_last;
{% endif %}
    end

    if (rst) begin
      first <= 1'b1;
      {filling, «"dropping, " if needs_last else ""»flagged, error} <= 0;
    end
  end
endmodule
