// Makes the blocks of K bits, a bit a clock: the payload, any zeros that pad it, and the CRC (5.1, 5.2.1, 7.3.2).
// out_place counts a bit's place from the end of its block.
{% set registers = ["out_last", "out_valid"] %}
{% include "stage_ports" %}
  localparam L = «degree», K_BITS = «k_bits»;

  // The polynomials, with no leading term. A shorter one uses the top of the register.
{% for crc, taps in crcs %}
  localparam [L-1:0] «crc» = «taps»;
{% endfor %}
{% if nr.dci %}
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
  reg [1:0] owed;  // a bit for each block that has not begun
{% else %}
  reg [0:0] owed;  // the block has not begun
{% endif %}
  reg running;
  reg listening, checking;  // the next bit is the payload's, or the CRC's; otherwise it is a zero
  reg [K_BITS-1:0] left;    // the bits after the one on the output
  reg [L-1:0] remainder;
  reg plain;

  wire message = listening && in_data;
  wire moves = running && (in_valid || !listening);

  assign in_ready  = out_ready && listening;
  assign out_place = left;
{% if nr.dci %}
  assign out_data  = plain ^ (left[K_BITS-1:4] == 0 && cfg_rnti[left[3:0]]);  // the RNTI masks the last 16 bits
{% else %}
  assign out_data  = plain;
{% endif %}

  always @(posedge clk) begin
    if (out_ready) begin
      out_valid <= moves;
      out_last  <= left == 1;
      plain     <= checking ? remainder[L-1] : message;

      if (!running) begin
        {owed, running} <= {1'b0, owed};  // the next block, if one is owed
        listening <= owed[0]«" && !(owed[1] && cfg_pads_payload)" if nr.uplink else ""»;
        checking  <= 1'b0;
        left <= cfg_k;
        remainder <= «"cfg_is_dci ? AFTER_ONES : 0" if nr.dci else "0"»;
      end else if (moves) begin
        running <= left != 1;
        left <= left - 1'b1;
        remainder <= (remainder << 1) ^ (taps & {L{!checking && message != remainder[L-1]}});
{% if nr.uplink %}
        // The uplink's one zero comes before the payload, and a DCI's zeros after it.
{% endif %}
        if (left == message_end) {listening, checking} <= 2'b01;
        else if (!checking) listening <= listening «"? !in_last : cfg_uplink" if nr.uplink else "&& !in_last"»;
      end
    end

    if (cfg_starts) owed <= «"{cfg_two_blocks, 1'b1}" if nr.uplink else "1'b1"»;
    if (rst) {owed, running, listening, out_valid} <= 0;
  end
endmodule
