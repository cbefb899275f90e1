// The input interleaver of the downlink (5.3.1.1), c'_k = c_Pi(k), with a latency of 2 cycles. It moves no bit, but changes
// the place at which the next stage stores it.
//
// Places count from the end of the code block, which makes the standard's pattern the same for every K: a shorter code
// block only leaves entries out. For each new K, one pass over the pattern numbers the entries that remain.
{% set registers = ["out_data", "out_place", "out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam ENTRIES = «entries»;

  // The pass over the pattern. The suffix _n is the pipeline stage.
  reg [7:0] numbered_k, entry, old_2, old_3, count;
  wire [7:0] old_1;
  reg [3:0] numbering;
  reg remains_3, is_numbered;

  wire is_stale = «"!cfg_uplink && " if nr.uplink else ""»cfg_k[7:0] != numbered_k;
{% if nr.uplink %}
  wire unused = ^cfg_k[9:8];  // a code block of the downlink has at most 164 bits
{% endif %}

  «name»_pattern pattern (.clk(clk), .address(entry), .entry(old_1));

  always @(posedge clk) begin
    entry <= numbering[0] && entry != ENTRIES - 1 ? entry + 1'b1 : 0;
    numbering <= {numbering[2:0], numbering[0] && entry != ENTRIES - 1};
    {old_2, old_3} <= {old_1, old_2};
    remains_3 <= old_2 < numbered_k;

    count <= numbering[3] ? count + {7'd0, remains_3} : 0;
    is_numbered <= numbering[2:0] == 0;

    if (cfg_starts && is_stale) begin
      numbered_k  <= cfg_k[7:0];
      numbering[0]  <= 1'b1;
      is_numbered <= 1'b0;
    end
    if (rst) {numbered_k, numbering, is_numbered} <= 0;
  end

  // The bits pass through, and each looks up its new place.
{% set reads = [["out_ready", "in_place[7:0]", "new_1"]] %}
{% set write = ["numbering[3]", "old_3", "count"] %}
{% set ram = {"name": "new_places", "top": 7, "last": 255} %}
{% include "ram" %}

{% if nr.uplink %}
  reg [9:0] place_1;
{% endif %}
  reg data_1, last_1, valid_1;

  assign in_ready = out_ready && is_numbered;

  always @(posedge clk) begin
    if (out_ready) begin
{% if nr.uplink %}
      place_1 <= in_place;
{% endif %}
      {data_1, last_1, valid_1} <= {in_data, in_last, in_valid && is_numbered};

      out_place <= «"cfg_uplink ? place_1 : {2'd0, new_1}" if nr.uplink else "new_1"»;
      {out_data, out_last, out_valid} <= {data_1, last_1, valid_1};
    end
    if (rst) {valid_1, out_valid} <= 0;
  end
endmodule
