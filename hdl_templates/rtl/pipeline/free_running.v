{# Part of the module of a pipeline that runs free, in place of the input register. #}
  wire en = 1'b1, clear = rst;

  // The input buffer delivers a word in the cycle after its transfer, and holds it. That leaves one cycle to decide.
  wire [«word_width - 1»:0] word = «in_word»;
  reg full;   // `word` holds a word
  reg ready;  // there is room for a word
  reg step;   // a row starts in this cycle
{% if primes %}
  reg fetch;  // advances the code table: with each row, and three times after a reset
  reg [2:0] priming;
{% endif %}
{% if dest_bits %}
  reg in_frame;              // a frame has begun and has rows left
  reg take;                  // the next row uses up the word
  wire row_last, take_next;  // from the code table
  wire unused = in_last;
{% elif packed %}
  reg row_last;               // the next row ends its frame
  wire take_next, last_next;  // from the code table
  wire unused = in_last;
{% else %}
  wire row_last = in_last;
{% endif %}

  assign in_ready = ready;

  wire row_valid = step;
  wire full_next = ready ? in_valid : full;
  wire continues = step && !row_last;
  wire step_next = continues || (full_next && out_ready);

  always @(posedge clk) begin
    full <= full_next;
    step <= step_next;
{% if packed %}
    ready <= !full_next || (continues ? take_next : out_ready);  // a first row always takes a word
{% else %}
    ready <= !full_next || step_next;
{% endif %}
{% if dest_bits %}
    in_frame <= continues;
    take <= !step || take_next;
{% elif packed %}
    if (fetch) row_last <= last_next;
{% endif %}
{% if primes %}
    fetch <= step_next || priming[2];
    priming <= priming << 1;
{% endif %}

    if (rst) {full, ready, step} <= 0;
{% if primes %}
    if (rst) {fetch, priming} <= 4'b0111;
{% endif %}
  end
