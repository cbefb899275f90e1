// The rules of TS 38.212 that give K, N and the mode for a channel, A and E.
//
// The inputs are constant for a frame, so this needs no handshake. Each always block below takes one cycle, and reads only
// the blocks above it.
module «module» (
    input  wire clk,
    input  wire [15:0] a,
    input  wire [15:0] e,
{% if nr.dci %}
    input  wire [15:0] rnti,
{% endif %}
    input  wire [«channel_bits - 1»:0] channel,
{% for field in long_fields %}
    input  wire «field.range»«field.name»,
{% endfor %}
    output reg  is_legal,
{% set wires = ["cfg_last_beat", "cfg_last_keep", "cfg_last_part", "cfg_a_minus_1", "cfg_k", "cfg_e", "cfg_c_init"] %}
{% for port in inner_ports %}
    output «"wire" if port.name in wires else "reg "» «port.range»«port.name»{% if not loop.last %},{% endif %}
{% endfor %}
);
  localparam LOG_N = «log_n»;

  // value > limit, in gates. For a constant limit that is a few LUTs, where `>` would cost a carry chain.
  function exceeds(input [15:0] value, input [15:0] limit);
    integer i;
    begin
      exceeds = 1'b0;
      for (i = 0; i < 16; i = i + 1) exceeds = limit[i] ? value[i] && exceeds : value[i] || exceeds;
    end
  endfunction

  // What the channel allows«", and whether the payload is split in two (5.2.1, 6.3.1.2.1)" if nr.uplink else ""».
  wire [«2 if channel_bits == 2 else 6»:0] suits;  // a bit for each channel
  assign suits[0] = «"channel == 0 && exceeds(a, 0) && !exceeds(a, 140)" if nr.dci else "1'b0"»;
  assign suits[1] = «"channel == 1 && a == 32 && e == 864" if nr.pbch else "1'b0"»;
  assign suits[2] = «"channel == 2 && exceeds(a, 11) && !exceeds(a, 1706)" if nr.uplink else "1'b0"»;
{% if channel_bits > 2 %}
  assign suits[3] = «"channel == 3 && a == 24 && e == 864" if nr.mib else "1'b0"»;
  assign suits[4] = «"channel == 4 && a == 32 && (e == 1782 || e == 1386)" if nr.psbch else "1'b0"»;
  assign suits[5] = «"channel == 5 && exceeds(a, 11) && !exceeds(a, 140)" if nr.sci1 else "1'b0"»;
  assign suits[6] = «"channel == 6 && exceeds(a, 11) && !exceeds(a, 140) && !e[0] && !exceeds(e, 4096)" if nr.sci2 else "1'b0"»;
{% endif %}
{% if nr.uplink %}
  wire has_parity = !exceeds(a, 19), is_long = exceeds(a, 1012) || (exceeds(a, 359) && exceeds(e, 1087));
{% endif %}

  reg is_suited;
  reg [10:0] last_bit;  // of the payload
  always @(posedge clk) begin
    is_suited <= suits != 0;
    last_bit <= a[10:0] - 1'b1;
{% if nr.leading_ones %}
    cfg_is_dci <= «has_leading_ones»;
{% endif %}
{% if nr.mib %}
    cfg_is_mib <= channel == 3;
{% endif %}
{% if nr.sci2 %}
    cfg_triangle <= «"channel == 2 || " if nr.uplink else ""»channel == 6;
{% endif %}
{% if nr.dci %}
    cfg_rnti <= channel == 0 ? rnti : 0;
{% endif %}
{% if nr.uplink %}
    cfg_uplink <= «"channel == 2" if nr.downlink else "1'b1"»;
    cfg_has_parity <= channel == 2 && has_parity;
    cfg_two_blocks <= channel == 2 && is_long;
{% endif %}
  end
{% if long_fields %}

{% include "scrambling_rules" %}
{% endif %}

  assign cfg_last_beat = last_bit[10:«log_width»];
{% if bytes > 1 %}
  assign cfg_last_keep = ~(~«bytes»'d1 << last_bit[«log_width - 1»:3]);
{% elif bytes %}
  assign cfg_last_keep = 1'b1;
{% endif %}
{% if log_width > log_payload_width %}
  assign cfg_last_part = last_bit[«log_width - 1»:«log_payload_width»];
{% endif %}
{% set coded_last = "coded_last" if nr.mib else "last_bit" %}
{% if nr.mib %}

  // A MIB arrives as 24 bits and is encoded as 32, and 31 differs from 23 in one bit.
  wire [10:0] coded_last = last_bit | {7'd0, cfg_is_mib, 3'd0};
{% if not is_wide %}
  wire unused_top = coded_last[10];
{% endif %}
{% endif %}
{% if is_wide %}
  assign cfg_a_minus_1 = «coded_last»;
{% endif %}

  // The size of one code block. A payload of fewer than 12 bits is padded to 12.
  wire [9:0] padded_last = exceeds(a, 11) ? «coded_last»[9:0] : 11;
  reg [9:0] message_last;
{% if nr.uplink %}
  reg [15:0] block_e;
  always @(posedge clk) begin
    message_last <= cfg_two_blocks ? last_bit[10:1] : padded_last;
    block_e <= cfg_two_blocks ? e >> 1 : e;
{% if not is_wide %}
    cfg_pads_payload  <= cfg_two_blocks && a[0];
{% endif %}
    cfg_pads_codeword <= cfg_two_blocks && e[0];
  end
{% else %}
  wire [15:0] block_e = e;
  always @(posedge clk) message_last <= padded_last;
{% endif %}

  // K is the length of the message with its CRC. The rate K/E matters only where E is below 1024.
  reg [9:0] k;
  reg [13:0] seven_e, nine_e;
  always @(posedge clk) begin
    k <= message_last + «"(!cfg_uplink ? 1 + 24 : cfg_has_parity ? 1 + 6 : 1 + 11)" if nr.uplink else "(1 + 24)"»;
    seven_e <= {1'b0, block_e[9:0], 3'd0} - {4'd0, block_e[9:0]};
    nine_e  <= {1'b0, block_e[9:0], 3'd0} + {4'd0, block_e[9:0]};
  end

  assign {cfg_k, cfg_e} = {k[«k_bits - 1»:0], block_e[13:0]};

  reg above_7_16, below_9_16, is_too_short;
{% if nr.uplink %}
  reg [13:0] spare;  // E - K
{% endif %}
  always @(posedge clk) begin
    above_7_16  <= {k, 4'd0} > seven_e;
    below_9_16  <= {k, 4'd0} < nine_e;
{% if nr.uplink %}
    {is_too_short, spare} <= {1'b0, cfg_e} - {5'd0, k};
{% else %}
    is_too_short <= cfg_e < {4'd0, k};
{% endif %}
  end

  // N exceeds 2^j if the rate stays above 1/8, and E needs it: E passes 2^j by over an eighth, or passes it
  // at all at a rate of 9/16 or more (5.3.1).
  wire [LOG_N-1:5] is_above;
  genvar j;
  generate
    for (j = 5; j < LOG_N; j = j + 1) begin : length
      assign is_above[j] = «"(j < 9 || cfg_uplink) && " if nr.uplink else ""»exceeds({6'd0, k}, 1 << (j - 3))
          && (exceeds({2'd0, cfg_e}, 9 << (j - 3)) || (exceeds({2'd0, cfg_e}, 1 << j) && !below_9_16));
    end
  endgenerate

{% if nr.uplink %}
  wire fits = !exceeds(block_e, 8192) && !is_too_short && (!cfg_has_parity || exceeds({2'd0, spare}, 3 - 1));
  wire has_much_spare = exceeds({2'd0, spare}, 192 - 3);
{% else %}
  wire fits = !exceeds(block_e, 8192) && !is_too_short;
{% endif %}
  always @(posedge clk) begin
    cfg_n_minus_1 <= {is_above, 5'h1f};
{% if nr.uplink %}
    cfg_by_weight <= has_much_spare;
{% endif %}
    is_legal <= is_suited && fits«" && (!has_ssb || is_ssb_legal)" if nr.ssb else ""»;
  end

  // With E < N, a low rate is punctured, and a high one shortened (5.4.1.1).
  always @(posedge clk) cfg_punctures <= (cfg_e & ~{«14 - log_n»'d0, cfg_n_minus_1}) == 0 && !above_7_16;
endmodule
