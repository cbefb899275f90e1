{% if any_length %}
// Makes the length of every frame a power of two, and at most «beats» beats, with no latency. If in_last ends a frame
// at another length, the frame is completed with zeros and flagged on `error`.
{% else %}
// Makes every frame «beats» beats long, with no latency. It counts the beats, so in_last may be tied low. If in_last
// ends a frame early, the frame is completed with zeros and flagged on `error`.
{% endif %}
{% set registers = ["error"] %}
{% include "stage_ports" %}
  localparam BITS = «bits»;
  localparam [BITS-1:0] LAST_BUT_ONE = «beats - 2»;

  reg [BITS-1:0] beat;
  reg at_end;   // this beat brings the frame to «beats» beats
  reg filling;  // the source has ended the frame early, and this module supplies the zeros
  reg passing;  // !filling, in a register of its own because it drives all the data bits
{% if resets_late %}
  reg clear;    // rst delayed by one cycle, which is safe because no beat moves in that cycle
{% endif %}
{% if any_length %}

  // may_end says that this beat brings the length to a power of two. next_end is the number of the next such beat.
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
