// Holds the next input word, and decides a clock ahead whether the pipeline moves.
//
// The banks are delay lines, so the rows of a frame must pass with no idle slot among them. If a
// word is missing in mid-frame, everything freezes. Between frames, idle slots drain the pipeline.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire blocked_next,  // the outlet will have no room on the next clock
    output reg  clear,         // resets the pipeline, a clock after rst and with `en` high
    output reg  en,
    output wire fed_next,      // the next clock has the input that it needs, if any
{% if paper %}
    input  wire hold,          // the core needs another clock for its word
{% endif %}
{% if table %}
    output wire fetch,         // steps the code table: with each row, and three times after reset
{% endif %}
{% if packed %}
    input  wire take_next,     // the next row uses up an input word
    input  wire last_next,
{% endif %}
    input  wire «in_bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output wire in_ready,
    output wire «in_bus» word,
    output {% if packed %}reg {% else %}wire{% endif %} row_valid,
    output reg  row_last
);
{% set held = " && !hold" if paper else "" %}
{% set stuck = " && !(full && hold)" if paper else "" %}
{% set ready_row = "(full_next || !needs_next)" if packed else "full_next" %}
  reg full;      // `word` holds a word
  reg in_frame;  // a frame has begun, and has rows left
  reg go;        // a row starts on this clock
  reg ready;
{% if packed %}
  reg take;
{% endif %}
{% if table %}
  reg table_moves;
  reg [3:0] priming;

  wire primed = !priming[3];
  assign fetch = table_moves«held»;
{% endif %}

  wire step = go«held»;
  assign in_ready = ready«stuck»;
{% if not packed %}
  assign row_valid = full;
{% endif %}

  wire full_next = in_ready ? in_valid : full;
  wire in_frame_next = step ? !row_last : in_frame;
{% if packed %}
  wire needs_next = step ? take_next : take;
{% endif %}
  wire go_next = !blocked_next && «ready_row»;
  assign fed_next = «ready_row» || !in_frame_next;
{% if packed %}

  wire unused = in_last;  // the table knows where a frame ends
{% endif %}

  «name»_hold #(.WIDTH(«in_width»)) input_word (.clk(clk), .load(in_ready), .d(in_data), .q(word));

  always @(posedge clk) begin
{% if packed %}
    if (fetch) row_last <= last_next;

    take      <= needs_next;
    row_valid <= full_next || in_frame_next;
{% else %}
    if (in_ready) row_last <= in_last;

{% endif %}
    clear    <= rst;
    full     <= full_next;
    in_frame <= in_frame_next;
    en       <= !blocked_next && fed_next;
    go       <= go_next;
    ready    <= {% if table %}primed && {% endif %}(!full_next || {% if packed %}(!blocked_next && needs_next){% else %}!blocked_next{% endif %});
{% if table %}

    priming     <= priming << 1;
    table_moves <= go_next || priming[2];
{% endif %}

    if (rst) begin
{% if packed %}
      take      <= 1'b1;  // as in every first row
      row_valid <= 1'b0;
{% endif %}
      full     <= 1'b0;
      in_frame <= 1'b0;
      en       <= 1'b1;
      go       <= 1'b0;
      ready    <= 1'b0;
{% if table %}

      priming     <= 4'b1111;
      table_moves <= 1'b0;
{% endif %}
    end
  end
endmodule
