{# Part of the placer of one code. #}
  // A window on the message: the newest word, and what may be left of the one before.
  reg [2*P-2:0] window_«place.window_time»;

  // Gates, where an `if` would put logic between `en` and these registers.
  function [2*P-2:0] slide(input load, input [2*P-2:0] old, input [P-1:0] newest);
    slide = ({(2 * P - 1) {load}} & «"{old[P-2:0], newest}" if p > 1 else "newest"») | ({(2 * P - 1) {!load}} & old);
  endfunction

{% if place.head_bits < p %}
  // The first word has only HEAD_BITS message bits. So the stream is cut anew, into the low HEAD_BITS of
  // one word and the rest of the next, and a word is taken one row ahead of its use.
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
