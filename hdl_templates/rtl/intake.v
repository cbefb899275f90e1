{# The paper core may hold a word for two clocks, which gates three outputs after their registers. #}
{% set kind = "wire" if paper else "reg " %}
{% set step = "step_due" if paper else "step" %}
{% set ready = "ready_due" if paper else "in_ready" %}
{% set fetch = "fetch_due" if paper else "fetch" %}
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
    output «kind» fetch,         // steps the code table: with each row, and three times after reset
{% endif %}
{% if packed %}
    input  wire take_next,     // the next row uses up an input word
    input  wire last_next,
{% endif %}
    input  wire «in_bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output «kind» in_ready,
    output wire «in_bus» word,
    output {% if packed %}reg {% else %}wire{% endif %} row_valid,
    output reg  row_last
);
  reg full;      // `word` holds a word
  reg in_frame;  // a frame has begun, and has rows left
{% if packed %}
  reg take;      // the row that is due uses up the word
{% endif %}
{% if paper %}
  reg step_due, ready_due{% if table %}, fetch_due{% endif %};
{% else %}
  reg step;      // a row starts on this clock
{% endif %}
{% if table %}
  reg [3:0] priming;
{% endif %}
{% if paper %}

  wire step = step_due && !hold;  // a row starts on this clock
  assign in_ready = ready_due && !(full && hold);
{% if table %}
  assign fetch = fetch_due && !hold;
{% endif %}
{% endif %}

  wire full_next = in_ready ? in_valid : full;
  wire in_frame_next = step ? !row_last : in_frame;
{% if packed %}
  wire needs_next = step ? take_next : take;
  wire can_step_next = full_next || !needs_next;
  wire step_next = !blocked_next && can_step_next;
  wire room_next = !full_next || (!blocked_next && needs_next);

  assign fed_next = can_step_next || !in_frame_next;

  wire unused = in_last;  // the table knows where a frame ends
{% else %}
  wire step_next = !blocked_next && full_next;
  wire room_next = !blocked_next || !full_next;

  assign fed_next  = full_next || !in_frame_next;
  assign row_valid = full;
{% endif %}

  «name»_hold #(.WIDTH(«in_width»)) input_word (.clk(clk), .load(in_ready), .d(in_data), .q(word));

  always @(posedge clk) begin
    clear <= rst;
    en <= !blocked_next && fed_next;
    full <= full_next;
    in_frame <= in_frame_next;
    «step» <= step_next;
{% if table %}
    «ready» <= room_next && !priming[3];
    «fetch» <= step_next || priming[2];
    priming <= priming << 1;
{% else %}
    «ready» <= room_next;
{% endif %}
{% if packed %}
    take <= needs_next;
    row_valid <= full_next || in_frame_next;
    if (fetch) row_last <= last_next;
{% else %}
    if (in_ready) row_last <= in_last;
{% endif %}

    if (rst) begin
      en <= 1'b1;
      full <= 1'b0;
      in_frame <= 1'b0;
      «step» <= 1'b0;
      «ready» <= 1'b0;
{% if table %}
      «fetch» <= 1'b0;
      priming <= 4'b1111;
{% endif %}
{% if packed %}
      take <= 1'b1;  // as in every first row
      row_valid <= 1'b0;
{% endif %}
    end
  end
endmodule
