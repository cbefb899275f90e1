// Takes the tag of each frame off the stream, with no latency. The tag goes to the queue in restore_id when the frame's
// first beat is offered«", and that beat waits if the queue is full" if has_ready else ""».
{% set registers = [] %}
{% include "stage_ports" %}
  reg is_saved;  // the tag of the frame at the input is in the queue

  assign {new_id, «out_payload», out_last} = {in_id, «untagged», in_last};
{% if has_ready %}
  assign id_is_new = in_valid && !is_saved && id_has_room;
  assign out_valid = in_valid && (is_saved || id_has_room);
  assign in_ready  = out_ready && (is_saved || id_has_room);
{% else %}
  assign id_is_new = in_valid && !is_saved;
  assign out_valid = in_valid;
{% endif %}

  wire ends = out_valid && out_last«" && out_ready" if has_ready else ""»;
  always @(posedge clk) is_saved <= !rst && !ends && (is_saved || id_is_new);
endmodule
