// Goes round a frame as a circular buffer, at a word per cycle and with a latency of one cycle. The input is one lap.
// After it, each bit equals the bit that left one lap earlier, so the output is fed back through a delay line.
{% set registers = ["out_dest", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam P = «p», BITS = «bits»;
{% include "by_code" %}

  reg running;    // low in the cycle after a reset
  reg first;      // the next word starts a frame
  reg repeating;  // the first lap has ended, and the frame has not
  reg is_due;     // the next word is a later one, and is the last of its frame
  reg [BITS-1:0] left_late;
  reg [«recent_words»*P-1:0] recent;  // the latest output «"word" if recent_words == 1 else "words, with the newest at the top"»

  wire advance = !out_valid || out_ready;
  wire is_offered = repeating || (running && in_valid);
  wire moves = advance && is_offered;
  wire [BITS-1:0] left = first ? «last_beat» : left_late;  // the words of the frame after the next
  wire closes = first ? «last_beat» == 0 : is_due;

  assign in_ready = running && advance && !repeating;
  assign out_data = recent[«recent_words - 1»*P+:P];
{% if address_bits %}

  // The delay line of a long lap. It ends in the two words that hold the bits of one lap ago.
  reg [«address_bits - 1»:0] write_at, read_at;
  reg [2*P-1:0] delayed;

{% set reads = [["moves", "read_at", "fetched"]] %}
{% set write = ["moves", "write_at", "out_data"] %}
{% set ram = {"name": "lap", "top": "P-1", "last": 2 ** address_bits - 1} %}
{% include "ram" %}

  always @(posedge clk) begin
    if (moves) begin
      write_at <= first ? 1 : write_at + 1'b1;
      read_at  <= first ? «first_read» : read_at + 1'b1;
      delayed  <= {fetched, delayed[2*P-1:P]};
    end
    if (rst) write_at <= 0;
  end
{% endif %}

  // A word of a later lap, and the word in which the first lap ends.
{% if dest_bits %}
  wire [«dest_bits - 1»:0] code = repeating ? out_dest : in_dest;
  reg [P-1:0] again, closing;

  always @*
    case (code)
{% for lap in laps %}
      «"default" if loop.last else lap.codes | join(", ")»: begin  // «lap.about»
        again   = {«lap.again | join(",\n          ")»};
        closing = {«lap.closing | join(",\n          ")»};
      end
{% endfor %}
    endcase
{% else %}
  wire [P-1:0] again   = {«laps[0].again | join(",\n      ")»};
  wire [P-1:0] closing = {«laps[0].closing | join(",\n      ")»};
{% endif %}
  wire [P-1:0] word = (repeating ? again : in_last ? closing : in_data) & («last_lanes» | {P{!closes}});
  wire unused = &«"{recent, delayed}" if address_bits else "recent"»;  // a lap need not be a whole number of words

  always @(posedge clk) begin
    running <= !rst;
    if (advance) out_valid <= is_offered;
    if (moves) begin
      recent <= «"word" if recent_words == 1 else "{word, recent[" ~ recent_words ~ "*P-1:P]}"»;
{% if dest_bits %}
      out_dest <= code;
{% endif %}
      {first, out_last}   <= {closes, closes};
      {left_late, is_due} <= {left - 1'b1, left == 1};
      repeating           <= !closes && (repeating || in_last);
    end

    if (rst) {first, repeating, out_valid} <= 3'b100;
  end
endmodule
