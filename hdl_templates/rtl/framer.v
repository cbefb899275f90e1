{% if runtime_code %}
// Makes the length of every frame a power of two, «beats» beats at most, by adding zero beats.
{% elif beats > 1 %}
// Makes every frame «beats» beats long: it ends a long one, and completes a short one with zeros.
{% else %}
// A frame is one beat, so every beat ends a frame and none is short.
{% endif %}
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire restart,  // rst, or a clock later if no beat can move by then
    input  wire «in_bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output wire in_ready,
    output wire «in_bus» out_data,
    output wire out_last,
    output wire out_valid,
    input  wire out_ready,
    output {% if beats > 1 %}reg {% else %}wire{% endif %} cut_short
);
{% if beats > 1 %}
  localparam BITS = «beat_bits»;
  localparam [BITS-1:0] LAST_BUT_ONE = «beats - 2»;

  reg [BITS-1:0] beat;
  reg at_end;   // this beat makes the frame {% if runtime_code %}as long as it can be{% else %}whole{% endif %}
  reg filling;  // the source has ended the frame, and the zeros come from here
  reg passing;  // !filling, in a register of its own for the many data bits

  wire moves = out_valid && out_ready;
{% if runtime_code %}

  // With this beat the length is a power of two. The next such beat is 0..011..1 in binary.
  reg may_end;
  reg [BITS-1:0] next_end;
  wire before_end = (beat | «beat_bits»'d1) == next_end;

  assign out_last  = at_end || (may_end && (in_last || filling));
{% else %}

  assign out_last  = at_end;
{% endif %}
  assign out_data  = in_data & {«in_width»{passing}};
  assign out_valid = in_valid || filling;
  assign in_ready  = out_ready && !filling;

  wire filling_next = (filling || in_last) && !out_last;

  always @(posedge clk) begin
    cut_short <= in_valid && in_ready && in_last && !out_last;

    if (moves) begin
      beat    <= {% if beats == 2 ** beat_bits and not runtime_code %}beat + 1'b1{% else %}(beat + 1'b1) & {BITS{!out_last}}{% endif %};
      at_end  <= beat == LAST_BUT_ONE{% if runtime_code %} && !out_last{% endif %};
      filling <= filling_next;
      passing <= !filling_next;
{% if runtime_code %}
      may_end <= before_end || out_last;
      next_end <= out_last ? 1 : before_end ? ~(~next_end << 1) : next_end;
{% endif %}
    end

    if (rst) cut_short <= 1'b0;
    if (restart) begin
      beat     <= 0;
      at_end   <= 1'b0;
      filling  <= 1'b0;
      passing  <= 1'b1;
{% if runtime_code %}
      may_end  <= 1'b1;
      next_end <= 1;
{% endif %}
    end
  end
{% else %}
  assign out_data  = in_data;
  assign out_last  = 1'b1;
  assign out_valid = in_valid;
  assign in_ready  = out_ready;
  assign cut_short = 1'b0;

  wire unused = &{clk, rst, restart, in_last};
{% endif %}
endmodule
