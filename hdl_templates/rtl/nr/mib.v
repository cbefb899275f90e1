// Turns the 24 bits of a BCCH-BCH message into the 32 bits of the PBCH's payload (7.1.1, 7.1.2). It adds the timing bits,
// interleaves, and scrambles all but the bits from which a receiver finds the scrambling sequence. The payload starts
// 2 cycles after the message has ended. The words of any other channel pass straight through.
{% set registers = [] %}
{% include "stage_ports" %}
  localparam W = «width», WORDS = «payload_words», SEQUENCE_BITS = «sequence_bits»;
  localparam [0:0] CLEAR = 1'b0;

  // The Gold sequence c is linear in the cell. Row i marks the bits of the cell that invert c(i), and row 0 stands last.
  localparam [SEQUENCE_BITS-1:0] OF_CELL_0 = «of_cell_0»;
  localparam [SEQUENCE_BITS*10-1:0] FROM_CELL = {
{% for line in from_cell %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };

  wire [SEQUENCE_BITS-1:0] next_c;
  genvar i;
  generate
    for (i = 0; i < SEQUENCE_BITS; i = i + 1) begin : of_c
      assign next_c[i] = OF_CELL_0[i] ^ (^(cfg_c_init[9:0] & FROM_CELL[i*10+:10]));
    end
  endgenerate
{% if nr.scramble %}
  wire unused = ^cfg_c_init[30:10];  // a cell has 10 bits
{% endif %}

  // M = 29 - cfg_ssb_bits bits are scrambled, with the part of c that starts at M times bits 2:1 of the frame number.
  // The configuration is steady for long enough before the message arrives for these three registers to fill.
  wire [3:0] sfn = cfg_timing[7:4];
  wire [2:0] extra = cfg_timing[3:1];
  reg [SEQUENCE_BITS-1:0] c;
  reg [28:0] part;
  reg [31:0] mask;

  always @(posedge clk) begin
    c <= next_c;
    case ({cfg_ssb_bits, sfn[2:1]})
{% for ssb_bits in [0, 1, 2, 3] %}
     {% for number in [0, 1, 2, 3] %} «4 * ssb_bits + number»: part <= c[«number * (29 - ssb_bits)»+:29];{% endfor %}
{% endfor %}
    endcase
    case (cfg_ssb_bits)
{% for lines in masks %}
      «loop.index0»: mask <= {«lines | join(",\n        ")»};
{% endfor %}
    endcase
  end

  // One register takes in the message and then sends the payload, each with its first word in the lowest bits.
  reg [31:0] bits;
  reg has_message;
  reg [WORDS-1:0] unsent;  // a bit for each word of the payload that is still to be sent

  wire [31:0] interleaved = {
{% for line in interleaved %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
  wire takes = cfg_is_mib && in_valid;
  wire sends = unsent[0] && out_ready;

  assign in_ready  = cfg_is_mib || out_ready;
  assign out_valid = unsent[0] || (in_valid && !cfg_is_mib);
  assign out_data  = cfg_is_mib ? bits[W-1:0] : in_data;
  assign out_last  = cfg_is_mib ? «"!unsent[1]" if payload_words > 1 else "1'b1"» : in_last;

  always @(posedge clk) begin
    has_message <= takes && in_last;
    if (takes«" || sends" if payload_words > 1 else ""») bits <= «"{in_data, bits[31:W]}" if payload_words > 1 else "in_data"»;
    if (sends) unsent <= unsent >> 1;
    if (has_message) {bits, unsent} <= {interleaved ^ mask, {WORDS{1'b1}}};
    if (rst) {has_message, unsent} <= 0;
  end

`ifndef SYNTHESIS
  always @(posedge clk)
    if (!rst && in_valid && (has_message || unsent[0])) $error("a word arrived before the payload of a MIB had left");
`endif
endmodule
