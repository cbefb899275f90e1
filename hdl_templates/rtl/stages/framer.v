{% if any_length %}
// Makes the length of every frame a power of two, «beats» beats at most. A frame that in_last ends
// elsewhere is completed with zeros, and flagged on `error`.
{% else %}
// Makes every frame «beats» beats long, so in_last may be tied low. A frame that it ends sooner is
// completed with zeros, and flagged on `error`.
{% endif %}
{% set registers = ["error"] %}
{% include "stage_ports" %}
  localparam BITS = «bits»;
  localparam [BITS-1:0] LAST_BUT_ONE = «beats - 2»;

  reg [BITS-1:0] beat;
  reg at_end;   // this beat makes the frame «"as long as it can be" if any_length else "whole"»
  reg filling;  // the source has ended the frame, and the zeros come from here
  reg passing;  // !filling, in a register of its own for the many data bits
{% if resets_late %}
  reg clear;    // rst a clock late, which is soon enough: no beat moves on that clock
{% endif %}
{% if any_length %}

  // With this beat the length is a power of two. The next such beat is 0..011..1 in binary.
  reg may_end;
  reg [BITS-1:0] next_end;
  wire before_end = (beat | «bits»'d1) == next_end;

  assign out_last  = at_end || (may_end && (in_last || filling));
{% else %}

  assign out_last  = at_end;
{% endif %}
{% for field in fields %}
  assign out_«field.signal»  = in_«field.signal» & {«field.width»{passing}};
{% endfor %}
  assign out_valid = in_valid || filling;
  assign in_ready  = out_ready && !filling;

  wire filling_next = (filling || in_last) && !out_last;

  always @(posedge clk) begin
    error <= in_valid && in_ready && in_last && !out_last;
    if (out_valid && out_ready) begin
      beat    <= «"beat + 1'b1" if wraps else "(beat + 1'b1) & {BITS{!out_last}}"»;
      at_end  <= beat == LAST_BUT_ONE«" && !out_last" if any_length else ""»;
      filling <= filling_next;
      passing <= !filling_next;
{% if any_length %}
      may_end <= before_end || out_last;
      next_end <= out_last ? 1 : before_end ? ~(~next_end << 1) : next_end;
{% endif %}
    end

{% if resets_late %}
    clear <= rst;
{% endif %}
    if (rst) error <= 1'b0;
    if («"clear" if resets_late else "rst"») begin
      {beat, at_end, filling} <= 0;
      passing <= 1'b1;
{% if any_length %}
      may_end <= 1'b1;
      next_end <= 1;
{% endif %}
    end
  end
endmodule
