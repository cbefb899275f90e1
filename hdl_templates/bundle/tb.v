// A self-checking testbench for «name».
{% for line in summary %}
//«" " if line else ""»«line»
{% endfor %}
//
// It sends the frames at the end of this file twice: at full rate, then with «"stalls on every stream" if has_ready else "pauses"».
// The expected outputs come from polargen's model. It prints PASS, or prints FAIL and exits with a non-zero status.

`timescale 1ns / 1ps
`default_nettype none

module «name»_tb;
  localparam FRAMES = «frames | length», CODEWORDS = «answers», MALFORMED = «malformed», PASSES = 2;
  localparam TIMEOUT_CYCLES = «8 * slowest + 1000»;  // after this many cycles with no transfer, the encoder is stuck
  localparam DRAIN_CYCLES = «latency + slowest + 32»;  // how long to watch for an extra beat after the last one

  reg aclk = 1'b0;
{% for port in ports %}
{% if port.is_input %}
  reg «port.range»«port.name» = 0;
{% else %}
  wire «port.range»«port.name»;
{% endif %}
{% endfor %}
{% if not has_ready %}
  wire s_axis_tready = 1'b1, m_axis_tready = 1'b1;  // the encoder has neither port
{% endif %}

  «name» dut (
      .aclk(aclk),
{% for port in ports %}
      .«port.name»(«port.name»){% if not loop.last %},{% endif %}
{% endfor %}
  );

  always #5 aclk <= !aclk;
  always @(posedge aclk) aresetn <= 1'b1;  // one cycle of reset is enough

  // The beats of each port, in sending order. Each word holds several, with the first in the low bits.
{% for port in memories %}
  reg [«port.group»*«port.width»-1:0] «port.memory»[0:«(port.words | length) - 1»];
{% endfor %}
  integer in_beats[0:FRAMES-1], out_beats[0:CODEWORDS-1];
  reg has_last[0:FRAMES-1];
{% if has_control %}
  reg [«control_bits - 1»:0] control[0:FRAMES-1];
{% endif %}

  // Random stalls. Every 64 cycles, each side gets a new stall probability, between 0 and 3/4.

  reg [31:0] prng = 32'h1badcafe;
  reg [5:0] timer = 0;
  reg [3:0] stall_rates = 0;

  function [31:0] xorshift(input [31:0] state);
    begin
      xorshift = state ^ (state << 13);
      xorshift = xorshift ^ (xorshift >> 17);
      xorshift = xorshift ^ (xorshift << 5);
    end
  endfunction

  always @(posedge aclk) begin
    prng  <= xorshift(prng);
    timer <= timer + 1'b1;
    if (&timer) stall_rates <= prng[31:28];
  end

  // The source. Its payload is X whenever it is not valid.

  integer in_pass = 0, in_frame = 0, in_beat = 0, in_addr = 0;

  wire source_pauses = in_pass == PASSES || (in_pass > 0 && prng[1:0] < stall_rates[1:0]);
  wire in_ends = in_beat == in_beats[in_frame] - 1;

  always @(posedge aclk)
    if (aresetn && (!s_axis_tvalid || s_axis_tready)) begin
      s_axis_tvalid <= !source_pauses;
      if (source_pauses) begin
{% for port in inputs %}
        s_axis_t«port.field» <= «port.width»'bx;
{% endfor %}
        s_axis_tlast <= 1'bx;
      end else begin
{% for port in inputs %}
        s_axis_t«port.field» <= «port.memory»[in_addr/«port.group»][in_addr%«port.group»*«port.width»+:«port.width»];
{% endfor %}
        s_axis_tlast <= in_ends && has_last[in_frame];

        in_addr <= in_addr + 1;
        in_beat <= in_ends ? 0 : in_beat + 1;
        if (in_ends) in_frame <= in_frame + 1;
        if (in_ends && in_frame == FRAMES - 1) begin
          in_pass  <= in_pass + 1;
          in_frame <= 0;
          in_addr  <= 0;
        end
      end
    end

{% if has_control %}
  // The control words. In the pass with stalls, a word may be offered before or after its payload.

  integer words = 0;

  wire control_pauses = words == PASSES * FRAMES || (words >= FRAMES && prng[23:16] != 0);

  always @(posedge aclk)
    if (aresetn && (!s_axis_ctrl_tvalid || s_axis_ctrl_tready)) begin
      s_axis_ctrl_tvalid <= !control_pauses;
      s_axis_ctrl_tdata  <= control_pauses ? «control_bits»'bx : control[words%FRAMES];
      if (!control_pauses) words <= words + 1;
    end

{% endif %}
  // The sink.

  integer out_pass = 0, out_frame = 0, out_beat = 0, out_addr = 0;

  wire out_ends = out_beat == out_beats[out_frame] - 1;

  always @(posedge aclk) begin
{% if has_ready %}
    m_axis_tready <= out_pass == 0 || prng[9:8] >= stall_rates[3:2];
{% endif %}
    if (aresetn && m_axis_tvalid && m_axis_tready) begin
      out_addr <= out_addr + 1;
      out_beat <= out_ends ? 0 : out_beat + 1;
      if (out_ends) out_frame <= out_frame + 1;
      if (out_ends && out_frame == CODEWORDS - 1) begin
        out_pass  <= out_pass + 1;
        out_frame <= 0;
        out_addr  <= 0;
      end
    end
  end

  // The checks. A beat is checked in every cycle for which it is valid.

  integer idle = 0, error_pulses = 0;
  reg was_stalled = 1'b0;

  wire is_done = out_pass == PASSES;
  wire control_parity = ^{«"s_axis_ctrl_tready, " if has_control else ""»s_axis_tready, m_axis_tvalid, frame_error};
{% for port in outputs %}
  wire [«port.width - 1»:0] expected_«port.field» = «port.memory»[out_addr/«port.group»][out_addr%«port.group»*«port.width»+:«port.width»];
{% endfor %}

  task fail(input [8*48-1:0] reason);
    begin
      $display("FAIL: %0s, in pass %0d, frame %0d, beat %0d", reason, out_pass, out_frame, out_beat);
      // Verilog-2005 has no way to set the exit status, so this one task is SystemVerilog's.
      $fatal(1);
    end
  endtask

  always @(posedge aclk)
    if (aresetn) begin
      was_stalled <= m_axis_tvalid && !m_axis_tready;
      idle <= (s_axis_tvalid && s_axis_tready) || (m_axis_tvalid && m_axis_tready) ? 0 : idle + 1;
      if (frame_error) error_pulses <= error_pulses + 1;

      if (control_parity !== 1'b0 && control_parity !== 1'b1) fail("a control output is X");
      else if (was_stalled && !m_axis_tvalid) fail("m_axis_tvalid fell during a stall");
      else if (m_axis_tvalid && is_done) fail("a beat came after the last frame");
{% for port in outputs %}
      else if (m_axis_tvalid && m_axis_t«port.field» !== expected_«port.field») begin
        $display("m_axis_t«port.field» is %h, and should be %h", m_axis_t«port.field», expected_«port.field»);
        fail("m_axis_t«port.field» is wrong");
      end
{% endfor %}
      else if (m_axis_tvalid && m_axis_tlast !== out_ends) fail("m_axis_tlast is wrong");
      else if (idle == TIMEOUT_CYCLES) fail("the encoder is stuck");
      else if (is_done && idle == DRAIN_CYCLES) begin
        if (error_pulses != PASSES * MALFORMED) fail("frame_error does not match the malformed frames");
        else $display("PASS");
        $finish;
      end
    end

  // The vectors. Frame 0 is the worked example of the datasheet.

  initial begin
{% for frame in frames %}
{% set i = loop.index0 %}
{% set answer = " out_beats[" ~ frame.answer ~ "] = " ~ frame.out_beats ~ ";" if frame.out_beats > 0 else "" %}
    in_beats[«i»] = «frame.in_beats»; has_last[«i»] = «frame.has_last»;«answer»
{% if has_control %}
    control[«i»] = «control_bits»'h«frame.control»;
{% endif %}
{% endfor %}
{% for port in memories %}

{% for word in port.words %}
    «port.memory»[«loop.index0»] = «port.group * port.width»'h«word»;
{% endfor %}
{% endfor %}
  end
endmodule

`default_nettype wire
