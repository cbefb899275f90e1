// A width converter that splits each beat into «ratio», the lowest bits first, with a latency of one cycle. The last beat
// of a frame gives only as many parts as the frame needs.
{% set registers = ["out_dest", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam NARROW = «narrow», WIDE = «narrow * ratio»;
{% include "by_code" %}

  reg running;     // low in the cycle after a reset
  reg empties;     // the beat on the output is the last of its word, or there is none
  reg ends_frame;  // the word is the last of its frame
  reg [«ratio_bits - 1»:0] left;  // the beats of the word after the one on the output
{% for field in words %}
  reg [WIDE-1:0] «field»;
  assign out_«field» = «field»[NARROW-1:0];
{% endfor %}

  wire advance = !out_valid || out_ready;
  wire [«ratio_bits - 1»:0] in_left = in_last ? «last_part» : ~«ratio_bits»'d0;

  assign in_ready = running && advance && empties;

  always @(posedge clk) begin
    running <= !rst;
    if (advance && empties) begin
{% for field in words %}
      «field» <= in_«field»;
{% endfor %}
{% for tag in tags %}
      out_«tag.signal» <= in_«tag.signal»;
{% endfor %}
      {left, ends_frame} <= {in_left, in_last};
      out_valid <= running && in_valid;
      empties   <= !(running && in_valid) || in_left == 0;
      out_last  <= running && in_valid && in_last && in_left == 0;
    end else if (advance) begin
{% for field in words %}
      «field» <= «field» >> NARROW;
{% endfor %}
      left     <= left - 1'b1;
      empties  <= left == 1;
      out_last <= left == 1 && ends_frame;
    end

    if (rst) {out_valid, out_last, empties} <= 3'b001;
  end
endmodule
