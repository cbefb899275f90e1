{# Part of the placer of one code. #}
  // The window holds the newest word of the message, and whatever is left of the previous one.
  reg [2*P-2:0] window_«place.window_time»;

  // This is written as gates, because an `if` would put logic between `en` and the enables of these registers.
  function [2*P-2:0] slide(input load, input [2*P-2:0] old, input [P-1:0] newest);
    slide = ({(2 * P - 1) {load}} & «"{old[P-2:0], newest}" if p > 1 else "newest"») | ({(2 * P - 1) {!load}} & old);
  endfunction

{% if place.head_bits < p %}
  // The first word has only HEAD_BITS message bits. So the stream is realigned: each word of the window is the low
  // HEAD_BITS of one input word and the rest of the next, and an input word is taken one row before it is used.
  localparam HEAD_BITS = «place.head_bits»;

  reg [HEAD_BITS-1:0] head;
  reg load_1;

  always @(posedge clk)
    if (en) begin
      load_1 <= load_0;
      head <= ({HEAD_BITS{take_0}} & word[HEAD_BITS-1:0]) | ({HEAD_BITS{!take_0}} & head);
      window_2 <= slide(load_1, window_2, {head, word[P-1:HEAD_BITS]});
    end
{% else %}
  always @(posedge clk) if (en) window_1 <= slide(load_0, window_1, word);
{% endif %}
