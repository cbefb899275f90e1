// The input interleaver of the downlink (5.3.1.1): c'_k = c_PI(k).
//
// With c at the top of a register of 164 bits, the pattern of Table 5.3.1.1-1 is only wiring. The entries that point
// below c are then squeezed out, «step_bits» per cycle, which takes «steps» cycles for any K. Meanwhile the next code block
// is loaded. out_place is a word's address in a buffer in which c' starts at address 0.
{% if nr.uplink %}
// A code block of the uplink passes through unchanged, and begins only when no other is inside.
{% endif %}
// Neither stream can stall: each `ready` only says that a further code block may begin.
{% set registers = ["in_ready", "out_data", "out_place", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam P = «p», Q = «step_bits», STEPS = «steps»;
  localparam LOADED_BITS = «loaded_bits»;  // 164, and the rest of the CRC's last word

  // For each entry of the pattern, how far its bit lies from the end of c. Entry 0 stands last.
  localparam [STEPS*Q*8-1:0] DISTANCES = {
{% for line in distances %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };

  reg [LOADED_BITS-1:0] c;
  reg [7:0] loaded_k, k;
  reg is_loading;  // from the begin of a code block until it is handed over
  reg is_loaded, hands_over, is_running;
  reg [«step_count_bits - 1»:0] step;
  reg [STEPS*Q-1:0] interleaved;
{% if nr.uplink %}
  reg bypasses;
  reg [1:0] blocks_inside;
  wire unused = ^cfg_k[9:8];
{% endif %}

  wire begins = block_begins«" && !cfg_uplink" if nr.uplink else ""»;
  wire loads = in_valid«" && !bypasses" if nr.uplink else ""»;
  wire is_last_step = step == STEPS - 1;

  always @(posedge clk) begin
    if (loads) c <= {in_data, c[LOADED_BITS-1:P]};
    if (begins) loaded_k <= cfg_k[7:0];
    is_loading <= begins || (is_loading && !hands_over);
    is_loaded  <= (loads && in_last) || (is_loaded && !hands_over);
    hands_over <= (is_loaded || (loads && in_last)) && !hands_over && (!is_running || is_last_step);
    is_running <= hands_over || (is_running && !is_last_step);
    step <= is_running && !is_last_step ? step + 1'b1 : 0;
    if (hands_over) k <= loaded_k;
    interleaved <= !hands_over ? interleaved >> Q : {
{% for line in wiring %}
      «line»{% if not loop.last %},{% endif %}
{% endfor %}
    };

    if (rst) {is_loading, is_loaded, hands_over, is_running} <= 0;
  end

  // Each bit that belongs to c moves down to the lane that counts the kept bits before it. The suffix _n of a name is its
  // pipeline stage.
  reg [Q*8-1:0] distances_1;
  reg [Q-1:0] bits_1, bits_2, bits_3, keeps_2;
  reg [Q*4-1:0] lanes, lanes_3;
  reg [3:0] count;
  reg [«log_p»:0] count_3, count_4;
  reg [P-1:0] chunk, chunk_4;
  reg [4:1] valid, last;
  integer i, j, m;

  always @* begin
    count = 0;
    for (j = 0; j < Q; j = j + 1) begin
      lanes[j*4+:4] = count;
      count = count + {3'd0, keeps_2[j]};
    end
  end

  always @* begin
    chunk = 0;
    for (i = 0; i < Q * Q; i = i + 1)
      if (i % Q >= i / Q) chunk[i/Q] = chunk[i/Q] | (bits_3[i%Q] && {28'd0, lanes_3[i%Q*4+:4]} == i / Q);
  end

  always @(posedge clk) begin
    {distances_1, bits_1} <= {DISTANCES[step*Q*8+:Q*8], interleaved[Q-1:0]};
    for (m = 0; m < Q; m = m + 1) keeps_2[m] <= distances_1[m*8+:8] < k;
    bits_2 <= bits_1;
    {lanes_3, bits_3} <= {lanes, bits_2 & keeps_2};
    count_3 <= «count_value»;
    {chunk_4, count_4} <= {chunk, count_3};
    {valid, last} <= {valid[3:1], is_running, last[3:1], is_last_step};
    if (rst) valid <= 0;
  end

  wire [P-1:0] word;
  wire [«log_p»:0] unused_last_index;
  wire word_valid, word_last;
  reg  [«place_bits - 1»:0] word_place;

  «name»_pack pack (
      .clk(clk), .rst(rst), .in_bits(chunk_4), .in_count(count_4), .in_valid(valid[4]), .in_last(last[4]), .in_pads(1'b0),
      .out_data(word), .out_last_index(unused_last_index), .out_valid(word_valid), .out_last(word_last)
  );

  always @(posedge clk) begin
    if (word_valid) word_place <= word_last ? 0 : word_place + 1'b1;
    {out_data, out_place, out_last, out_valid} <= {word, word_place, word_last, word_valid};
{% if nr.uplink %}
    if (bypasses) {out_data, out_place, out_last, out_valid} <= {in_data, in_place, in_last, in_valid};
    if (block_begins) bypasses <= cfg_uplink;
    blocks_inside <= blocks_inside + {1'b0, begins} - {1'b0, word_valid && word_last};
    in_ready <= out_ready && (cfg_uplink ? blocks_inside == 0 : !is_loading);

    if (rst) {word_place, out_valid, in_ready, bypasses, blocks_inside} <= 0;
{% else %}
    in_ready <= out_ready && !is_loading;

    if (rst) {word_place, out_valid, in_ready} <= 0;
{% endif %}
  end
endmodule
