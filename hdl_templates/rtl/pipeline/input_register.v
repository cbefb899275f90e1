{# Part of the pipeline's module. A core that may hold a word gates three signals after their registers. #}
  // The input register holds the next word. The logic around it decides one cycle ahead whether the pipeline moves.
  reg [«word_width - 1»:0] word;
  reg full;      // `word` holds a word
  reg in_frame;  // a frame has begun and has rows left
  «"wire" if dest_bits else "reg"» row_last;  // the next row ends its frame
  reg ready;     // there is room for a word
{% if packed %}
  reg take;      // the next row uses up the word
  reg row_valid;
{% endif %}
  reg «step»;      // a row starts in this cycle
{% if primes %}
  reg «fetch»;     // advances the code table: with each row, and three times after a reset
  reg [3:0] priming;
{% endif %}

{% if may_hold %}
  wire core_ready;
  wire step = step_due && core_ready;
{% if primes %}
  wire fetch = fetch_due && core_ready;
{% endif %}
  assign in_ready = ready && (core_ready || !full);
{% else %}
  assign in_ready = ready;
{% endif %}

  wire full_next = in_ready ? in_valid : full;
  wire in_frame_next = step ? !row_last : in_frame;
{% if packed %}
  wire take_next«", last_next" if primes else ""»;  // from the code table
  wire needs_next = step ? take_next : take;
  wire can_step_next = full_next || !needs_next;
  wire step_next = !blocked_next && can_step_next;
  wire room_next = !full_next || (!blocked_next && needs_next);
  wire fed_next = can_step_next || !in_frame_next;  // any input that the next cycle needs is there
  wire unused = in_last;  // the table knows where a frame ends
{% else %}
  wire step_next = !blocked_next && full_next;
  wire room_next = !blocked_next || !full_next;
  wire fed_next = full_next || !in_frame_next;  // any input that the next cycle needs is there
{% endif %}

{% if one_enable %}
  // This register holds its value through gates and not through a clock enable. On an iCE40, each wide enable takes a
  // global buffer at its own edge of the chip, which is slow to reach, while the LUT before a flip-flop is free.
{% endif %}
{% set hold = ["word", word_width, "in_ready", in_word] %}
{% include "hold" %}

  always @(posedge clk) begin
    clear <= rst;
    en <= !blocked_next && fed_next;
    full <= full_next;
    in_frame <= in_frame_next;
    «step» <= step_next;
{% if primes %}
    ready <= room_next && !priming[3];
    «fetch» <= step_next || priming[2];
    priming <= priming << 1;
{% else %}
    ready <= room_next;
{% endif %}
{% if packed %}
    take <= needs_next;
    row_valid <= full_next || in_frame_next;
{% if primes %}
    if (fetch) row_last <= last_next;
{% endif %}
{% else %}
    if (in_ready) row_last <= in_last;
{% endif %}

    if (rst) begin
      en <= 1'b1;
      {full, in_frame, «step», ready} <= 0;
{% if primes %}
      «fetch» <= 1'b0;
      priming <= 4'b1111;
{% endif %}
{% if packed %}
      take <= 1'b1;  // as in every first row
      row_valid <= 1'b0;
{% endif %}
    end
  end
