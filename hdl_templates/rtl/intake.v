// Holds the next input word, and decides a clock ahead whether the pipeline moves.
//
// The banks are delay lines, so the rows of a frame must pass with no idle slot among them. If a
// word is missing in mid-frame, everything freezes. Between frames, idle slots drain the pipeline.
module «module» (
    input  wire clk,
    input  wire rst,
    input  wire blocked_next,  // the outlet will have no room on the next clock
    output reg  en,
{% if paper %}
    input  wire hold,          // the core needs another clock for its word
{% endif %}
{% if front_table %}
    output wire step,          // a row starts on this clock
    input  wire primed,        // the code table is ready
{% endif %}
{% if packed %}
    input  wire fetch,
    input  wire take_next,     // the next row uses up an input word
    input  wire last_next,
{% endif %}
    input  wire «in_bus» in_data,
    input  wire in_last,
    input  wire in_valid,
    output wire in_ready,
    output reg  «in_bus» word,
    output {% if packed %}reg {% else %}wire{% endif %} row_valid,
    output reg  row_last
);
  reg full;      // `word` holds a word
  reg in_frame;  // a frame has begun, and has rows left
  reg go;        // en && row_valid
  reg ready;
{% if packed %}
  reg take;
{% endif %}

  {% if front_table %}assign{% else %}wire{% endif %} step = go{% if paper %} && !hold{% endif %};
  assign in_ready = ready{% if paper %} && !(full && hold){% endif %};
{% if not packed %}
  assign row_valid = full;
{% endif %}

  wire full_next = in_ready ? in_valid : full;
  wire in_frame_next = step ? !row_last : in_frame;
{% if packed %}
  wire needs_next = fetch ? take_next : take;
  wire fed_next = full_next || !needs_next;

  wire unused = in_last;  // the table knows where a frame ends
{% endif %}
{% set fed = "fed_next" if packed else "full_next" %}

  always @(posedge clk) begin
{% if packed %}
    if (in_ready) word <= in_data;
    if (fetch) {take, row_last} <= {take_next, last_next};

    row_valid <= full_next || in_frame_next;
{% else %}
    if (in_ready) {word, row_last} <= {in_data, in_last};

{% endif %}
    full     <= full_next;
    in_frame <= in_frame_next;
    en       <= !blocked_next && («fed» || !in_frame_next);
    go       <= !blocked_next && «fed»{% if packed %} && primed{% endif %};
    ready    <= {% if front_table %}primed && ({% endif %}!full_next || {% if packed %}(!blocked_next && needs_next){% else %}!blocked_next{% endif %}{% if front_table %}){% endif %};

    if (rst) begin
{% if packed %}
      row_valid <= 1'b0;
{% endif %}
      full     <= 1'b0;
      in_frame <= 1'b0;
      en       <= 1'b1;
      go       <= 1'b0;
      ready    <= 1'b0;
    end
  end
endmodule
