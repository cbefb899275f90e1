// A width converter that gathers «ratio» beats into one, with the first in the lowest bits. The wide beat leaves one cycle
// after its last part has arrived. The last beat of a frame is filled up with zeros.
{% set registers = ["out_data", "out_user", "out_dest", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam NARROW = «narrow», RATIO = «ratio»;

  reg running;  // low in the cycle after a reset
  reg [«ratio_bits - 1»:0] place;  // the part of the wide beat that is filled next

  assign in_ready = running && (!out_valid || out_ready);

  // Each beat is written to its own part, and the first one also clears the other parts. An idle cycle writes too,
  // but the next valid beat overwrites that.
  genvar i;
  generate
    for (i = 0; i < RATIO; i = i + 1) begin : part
{% for field in words %}
      always @(posedge clk)
        if (in_ready && (place == i || place == 0)) out_«field»[i*NARROW+:NARROW] <= in_«field» & {NARROW{place == i}};
{% endfor %}
    end
  endgenerate

  always @(posedge clk) begin
    running <= !rst;
    if (in_ready) begin
      out_valid <= in_valid && (in_last || &place);
      out_last  <= in_valid && in_last;
{% for tag in tags %}
      out_«tag.signal»  <= in_«tag.signal»;
{% endfor %}
      if (in_valid) place <= in_last ? 0 : place + 1'b1;
    end

    if (rst) {out_valid, out_last, place} <= 0;
  end
endmodule
