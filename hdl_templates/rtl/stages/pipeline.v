// The pipeline does the encoding, at one row per cycle. A row is the P indices from phi up, and the highest row comes first.
//
{% if runs_free %}
// The banks are delay lines, so the rows of a frame must pass without a gap. A frame starts only when the input buffer
// holds all of it and the output buffer has room for it. So the pipeline never stalls, and needs no enable.
{% else %}
// One enable, which comes straight from a register, advances or stalls all of it. The banks are delay lines, so the rows
// of a frame must pass without a gap: if an input word is missing inside a frame, the whole pipeline stalls. Between
// frames it keeps moving, so that the last codeword drains.
{% endif %}
{% set registers = [] if runs_free else ["out_valid"] %}
{% include "stage_ports" %}
  localparam P = «p»;

{% if runs_free %}
{% include "free_running" %}
{% else %}
  reg  en;
  reg  clear;  // resets the registers that `en` controls, one cycle after rst and with `en` high
  wire blocked_next = out_valid && !out_ready;  // the output will have no room in the next cycle

{% include "input_register" %}
{% endif %}

  // The known bits of each row«", and its mask" if "mask" in row.names else ""».
  wire [P-1:0] «row.names»;
{% if dest_bits %}
  wire known_valid, known_last;
  wire [«dest_bits - 1»:0] coded_dest;
  wire [«index_bits - 1»:0] index;
  wire [«log_p»:0] offset;

  «name»_table code_table (
      .clk(clk), .en(«front_en»), .first(!in_frame), .code(word[«word_width - 1»:P]),
      .last(row_last), .take_next(take_next), .index(index), .offset(offset), .coded_dest(coded_dest)
  );
  «name»_place place (
      .clk(clk), .rst(clear), .en(«front_en»), .take(take), .index_3(index), .offset_3(offset),
      .word(word[P-1:0]), .in_valid(row_valid), .in_last(row_last),
      «row.connections», .out_valid(known_valid), .out_last(known_last)
  );
{% elif packed %}
  wire [«index_bits - 1»:0] index_next;
{% if p > 1 %}
  wire [«log_p - 1»:0] offset_next;
{% endif %}
  wire load_next, known_valid, known_last;

  «name»_table code_table (
      .clk(clk), .rst(clear), .fetch(fetch), .take(take_next), .load(load_next), .last(last_next),
      .index(index_next)«", .offset(offset_next)" if p > 1 else ""»
  );
  «name»_place place (
      .clk(clk), .rst(clear), .en(«front_en»), .fetch(fetch),
      «place_entry | join(", ")»,
      .word(word), .in_valid(row_valid), .in_last(row_last),
      «row.connections», .out_valid(known_valid), .out_last(known_last)
  );
{% else %}
  wire known_valid = «"row_valid" if runs_free else "full"», known_last = row_last;

  assign «from_word» = word;
{% if index_bits %}

  wire [«index_bits - 1»:0] index_next;
  «name»_table code_table (.clk(clk), .rst(clear), .fetch(fetch), .index(index_next));
  «name»_masks masks (.clk(clk), .en(en), .fetch(fetch), .index_next(index_next), .mask(mask));
{% elif ignores_mask %}
  wire unused_mask = ^in_user;  // every known bit is a bit of u
{% endif %}
{% endif %}

  wire [P-1:0] «coded.names»;
  wire coded_valid, coded_last, coded_valid_next;

  «name»_core core (
      .clk(clk), .rst(clear), .en(en),«" .in_ready(core_ready)," if may_hold else ""»
      «row.connections», .in_valid(known_valid), .in_last(known_last),
      «coded.connections», .out_valid(coded_valid), .out_last(coded_last), .out_valid_next(coded_valid_next)
  );

{% if runs_free %}
  assign {«out_payload», out_last, out_valid} = {«coded_payload», coded_last, coded_valid};
  wire unused_valid_next = coded_valid_next;
{% else %}
{% include "skid_buffer" %}
{% endif %}
endmodule
