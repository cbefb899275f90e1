// CRC attachment«" and code block segmentation" if nr.uplink else ""» (5.1, 5.2.1, 7.3.2).
// It takes one bit per cycle, with a latency of 1 cycle.
// A code block c of K bits is the message a(D), with any zeros that pad it, followed by a(D) * D^L mod g(D).
// With bit c_k, out_place is K - 1 - k.
{% set registers = ["out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam L = «degree», K_BITS = «k_bits»;

  // The polynomials, with no leading term. A shorter one uses the top of the register.
{% for crc, taps in crcs %}
  localparam [L-1:0] «crc» = «taps»;
{% endfor %}
{% if nr.leading_ones %}
  localparam [L-1:0] AFTER_ONES = «after_ones»;  // the remainder of the 24 ones that come before a DCI
{% endif %}

{% if nr.uplink and nr.downlink %}
  wire [L-1:0] taps = !cfg_uplink ? CRC24C : cfg_has_parity ? CRC6 : CRC11;
  wire [K_BITS-1:0] message_end = !cfg_uplink ? 1 + 24 : cfg_has_parity ? 1 + 6 : 1 + 11;
{% elif nr.uplink %}
  wire [L-1:0] taps = cfg_has_parity ? CRC6 : CRC11;
  wire [K_BITS-1:0] message_end = cfg_has_parity ? 1 + 6 : 1 + 11;
{% else %}
  wire [L-1:0] taps = CRC24C;
  wire [K_BITS-1:0] message_end = 1 + 24;
{% endif %}

{% if nr.uplink %}
  reg [1:0] owed;  // a bit for each code block that has not begun
{% else %}
  reg [0:0] owed;  // the code block has not begun
{% endif %}

  // The state says where the next bit comes from. Its encoding needs no decoder.
  localparam [2:0] IDLE = 3'b000, PADDING = 3'b100, PAYLOAD = 3'b110, CHECK_BITS = 3'b101;
  reg [2:0] state;
  wire is_busy = state[2], in_payload = state[1], in_crc = state[0];
  reg [K_BITS-1:0] left;  // the number of bits after the one on the output
  reg [L-1:0] remainder;
  reg unmasked;  // the output bit without the RNTI

  wire message = in_payload && in_data;
  wire moves = is_busy && (in_valid || !in_payload);

  assign in_ready  = out_ready && in_payload;
  assign out_place = left;
{% if nr.dci %}
  assign out_data  = unmasked ^ (left[K_BITS-1:4] == 0 && cfg_rnti[left[3:0]]);  // the RNTI masks the last 16 bits
{% else %}
  assign out_data  = unmasked;
{% endif %}

  always @(posedge clk) begin
    if (out_ready) begin
      out_valid <= moves;
      out_last  <= left == 1;
      unmasked  <= in_crc ? remainder[L-1] : message;

      if (!is_busy) begin
        state <= !owed[0] ? IDLE : «"owed[1] && cfg_pads_payload ? PADDING : " if nr.uplink else ""»PAYLOAD;
        owed  <= owed >> 1;
        left  <= cfg_k;
        remainder <= «"cfg_is_dci ? AFTER_ONES : 0" if nr.leading_ones else "0"»;
      end else if (moves) begin
        left <= left - 1'b1;
        remainder <= (remainder << 1) ^ (taps & {L{!in_crc && message != remainder[L-1]}});
        if (in_crc) state <= left == 1 ? IDLE : CHECK_BITS;
        else if (left == message_end) state <= CHECK_BITS;
        else if (in_payload) state <= in_last ? PADDING : PAYLOAD;
{% if nr.uplink %}
        else if (cfg_uplink) state <= PAYLOAD;  // the uplink's filler bit precedes the payload, whereas a DCI's zeros follow it
{% endif %}
      end
    end

    if (cfg_starts) owed <= «"{cfg_two_blocks, 1'b1}" if nr.uplink else "1'b1"»;
    if (rst) {owed, state, out_valid} <= 0;
  end

`ifndef SYNTHESIS
  always @(posedge clk)
    if (!rst && cfg_starts && (is_busy || owed != 0)) $error("a frame started before the previous one had its CRC");
`endif
endmodule
