{% if needs_last %}
// Makes each packet one frame of the right length. Only in_last ends a packet: one that is too short is
// completed with zeros, and the beats after a whole message are dropped.
{% else %}
// Gives every frame the length of its code. One that in_last ends sooner is completed with zeros.
{% endif %}
{% if dest_bits %}
// in_dest counts on a frame's first beat, and a number with no code stands for code 0.
{% endif %}
// `error` is high for one clock for each frame that is malformed in any way.
{% set registers = ["error"] %}
{% include "stage_ports" %}
  localparam BITS = «beat_bits»;
{% include "by_code" %}

  reg first;     // the next beat starts a frame
  reg at_end;    // it ends one that has begun
  reg filling;   // the source has ended the frame, and the zeros come from here
{% if needs_last %}
  reg dropping;  // the frame is whole, and the packet goes on
{% endif %}
  reg flagged;   // this frame has had its error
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

  // A packet's last beat ends with its kept bytes. In an earlier beat, a null byte is encoded as it stands.
  wire [«bytes - 1»:0] kept = (in_keep | {«bytes»{!in_last}}) & {«bytes»{!filling}};

{% if msb_first %}
  // A byte's first bit is its highest.
{% endif %}
  genvar j;
  generate
    for (j = 0; j < «8 * bytes»; j = j + 1) begin : lane
      assign out_data[j] = in_data[«"j ^ 7" if msb_first else "j"»] && kept[j/8];
    end
  endgenerate

  // The packet ends too soon, or has a null byte where a byte of the message is due.
  wire is_misfit = out_last ? («last_keep» & ~in_keep) != 0 : in_last || !(&in_keep);
{% else %}
  assign out_data  = in_data & {«width»{!filling}};

  wire is_misfit = «"in_last != out_last" if needs_last else "in_last && !out_last"»;
{% endif %}
  wire is_wrong = !filling && «"(is_misfit || (first && !is_known))" if dest_bits else "is_misfit"»;
  wire moves = out_valid && out_ready;
{% if bytes %}

  // A beat after the whole message is malformed only if it has a byte: an empty one may bring in_last.
  wire is_surplus = dropping && in_valid && in_keep != 0;
  reg  packet_flagged;  // while dropping: the packet had its error before this clock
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
