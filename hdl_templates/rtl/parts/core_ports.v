{# The header of a core: the ports that all kinds of core share. #}
module «module» (
    input  wire clk,
    input  wire rst,  // acts only while `en` is high
    input  wire en,
    input  wire «bus» known,  // for each lane, the bit that is given
{% if takes_mask %}
    input  wire «bus» mask,  // 1 marks an information lane
{% endif %}
    input  wire in_valid,  // low only between frames
    input  wire in_last,
{% if may_hold %}
    output wire in_ready,  // low while the core needs a second cycle for its row
{% endif %}
    output wire «bus» x,
{% if emit_u %}
    output wire «bus» u,
{% endif %}
    output wire out_valid,
    output wire out_last,
    output wire out_valid_next  // the value of out_valid after the next enabled cycle
);
