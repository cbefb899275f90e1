// Gives each codeword the tag of its frame, with no latency. A queue holds the tags of the frames in flight, and has
// room for as many as there are at full rate.
{% set registers = ["id_has_room"] %}
{% include "stage_ports" %}
  localparam BITS = «address_bits»;

  reg [«id_bits - 1»:0] ids[0:(1<<BITS)-1];
  reg [BITS-1:0] write_at, read_at;

  assign {«out_payload», out_last, out_valid} = {ids[read_at], «in_payload», in_last, in_valid};
{% if has_ready %}
  assign in_ready = out_ready;

  // id_has_room follows this count one cycle late, so it falls while two words are still free.
  wire [BITS-1:0] used = write_at - read_at;
  always @(posedge clk) id_has_room <= !rst && used < {{(BITS - 1) {1'b1}}, 1'b0};
{% endif %}

  always @(posedge clk) begin
    if (id_is_new) ids[write_at] <= new_id;
    if (id_is_new) write_at <= write_at + 1'b1;
    if (out_valid && out_last«" && out_ready" if has_ready else ""») read_at <= read_at + 1'b1;
    if (rst) {write_at, read_at} <= 0;
  end
endmodule
