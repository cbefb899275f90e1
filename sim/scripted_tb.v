// The testbench of the RTL tests. It runs a script and logs what the encoder does, and the Rust test checks the log.
// Idle inputs are X, as are the encoder's memories at the start.
//
// Each line of script.txt is five hexadecimal numbers, `op data user keep dest`, where `dest` has tid above its low 6 bits:
//   0, 1  send a beat, with op as tlast
//   2     reset for one cycle
//   3     wait until the output has been idle for `data` cycles
//   4     stall the source for `data`, and the sink for `user`, of 8 cycles on average. At 6 the sink also
//         waits for tvalid, as AXI4-Stream allows. A control word waits for `keep` cycles on average.
//   5     queue `keep`, with `data` above it in a word of 128 bits, for the control stream, which runs independently of the script
//
// The log has the lines `word CYCLE` (a control word), `in CYCLE`, `out CYCLE LAST DATA USER KEEP DEST`, `error`,
// `reset`, `end` and `violation REASON`. The macros S_TUSER, M_TUSER, NO_TREADY, TKEEP, CONTROL, TDEST and TID
// (the last three with their widths) say which ports the encoder has.

`timescale 1ns / 1ps

module scripted_tb;
  parameter P = 1;
  parameter SEED = 1;
  parameter TIMEOUT_CYCLES = 1000;
  localparam ARG_WIDTH = P > 64 ? P : 64;

  reg aclk = 0, aresetn = 0;
  reg [P-1:0] s_data, s_user;
  reg s_valid = 0, s_last, m_ready = 0;
  wire [P-1:0] m_data, m_user;
  reg [63:0] s_keep, keep;
  reg [37:0] s_dest, dest;
  wire [(P+7)/8-1:0] m_keep;
  wire [5:0] m_code;
  wire [31:0] m_id;
  wire [37:0] m_dest = {m_id, m_code};
  reg [127:0] ctrl_data, ctrl_queue[0:4095];
  reg ctrl_valid = 0;
  wire ctrl_ready, s_ready, m_valid, m_last, frame_error;

  polar_encoder dut (
      .aclk(aclk), .aresetn(aresetn),
`ifdef CONTROL
      .s_axis_ctrl_tdata(ctrl_data[`CONTROL-1:0]), .s_axis_ctrl_tvalid(ctrl_valid), .s_axis_ctrl_tready(ctrl_ready),
`endif
`ifdef S_TUSER
      .s_axis_tuser(s_user),
`endif
`ifdef M_TUSER
      .m_axis_tuser(m_user),
`endif
`ifndef NO_TREADY
      .s_axis_tready(s_ready), .m_axis_tready(m_ready),
`endif
`ifdef TKEEP
      .s_axis_tkeep(s_keep[P/8-1:0]), .m_axis_tkeep(m_keep),
`endif
`ifdef TDEST
      .s_axis_tdest(s_dest[`TDEST-1:0]), .m_axis_tdest(m_code),
`endif
`ifdef TID
      .s_axis_tid(s_dest[6+:`TID]), .m_axis_tid(m_id),
`endif
      .s_axis_tdata(s_data), .s_axis_tlast(s_last), .s_axis_tvalid(s_valid),
      .m_axis_tdata(m_data), .m_axis_tlast(m_last), .m_axis_tvalid(m_valid),
      .frame_error(frame_error)
  );
`ifndef CONTROL
  assign ctrl_ready = 0;
`endif
`ifndef M_TUSER
  assign m_user = 0;
`endif
`ifndef TKEEP
  assign m_keep = 0;
`endif
`ifndef TDEST
  assign m_code = 0;
`endif
`ifndef TID
  assign m_id = 0;
`endif
  wire [2*P+102:0] m_payload = {m_last, m_data, m_user, m_keep, m_dest};

  integer seed = SEED, cycle = 0, idle_cycles = 0, waited, script, queued = 0, sent = 0, ctrl_delay = 0;
  reg [3:0] op, source_stalls = 0, sink_stalls = 0;
  reg [ARG_WIDTH-1:0] data, user;
  reg accepted, ctrl_accepted, stalled = 0, after_reset = 0;
  reg [2*P+102:0] stalled_payload;
`ifdef NO_TREADY
  assign s_ready = !after_reset;
`endif

  task violation(input [8*48-1:0] reason);
    begin
      $display("violation %0s in cycle %0d", reason, cycle);
      $finish;
    end
  endtask

  // One cycle: the inputs settle, the outputs are checked, and then the clock rises.
  task tick;
    begin
`ifdef NO_TREADY
      m_ready = 1;
`else
      m_ready = ($random(seed) >> 8 & 7) >= sink_stalls && (sink_stalls != 6 || m_valid === 1'b1);
`endif
      if (!ctrl_valid && sent < queued)
        if (($random(seed) >> 8) % (ctrl_delay + 1) == 0) {ctrl_valid, ctrl_data} = {1'b1, ctrl_queue[sent]};
      #4;
      ctrl_accepted = ctrl_valid && ctrl_ready;
      accepted = s_valid && s_ready;
      if (after_reset && {s_ready, ctrl_ready} !== 0) violation("tready is high after an edge in reset");
      if (aresetn) begin
        if (^{ctrl_ready, s_ready, m_valid, frame_error} === 1'bx) violation("a handshake signal is X");
        if (m_valid && ^m_payload === 1'bx) violation("a valid output is X");
        if (after_reset && m_valid) violation("tvalid is high after reset");
        if (stalled && !(m_valid && stalled_payload == m_payload)) violation("a stalled output changed");
        if (ctrl_accepted) $display("word %0d", cycle);
        if (accepted) $display("in %0d", cycle);
`ifdef TKEEP
        if (m_valid && m_ready) $display("out %0d %b %b %b %b %0d", cycle, m_last, m_data, m_user, m_keep, m_dest);
`else
        if (m_valid && m_ready) $display("out %0d %b %b %b - %0d", cycle, m_last, m_data, m_user, m_dest);
`endif
        if (frame_error) $display("error");
      end
      stalled = aresetn && m_valid && !m_ready;
      stalled_payload = m_payload;
      after_reset = !aresetn;
      idle_cycles = m_valid === 1'b1 ? 0 : idle_cycles + 1;
      #1 aclk = 1;
      #5 aclk = 0;
      cycle = cycle + 1;
      if (ctrl_accepted || !aresetn) {ctrl_valid, ctrl_data, sent} = {1'b0, 128'bx, aresetn ? sent + 32'd1 : queued};
    end
  endtask

  task tick_with_timeout;
    begin
      tick;
      waited = waited + 1;
      if (waited > TIMEOUT_CYCLES) violation("the encoder hangs");
    end
  endtask

  initial begin
    script = $fopen("script.txt", "r");
    #1 tick;
    aresetn = 1;
    while ($fscanf(script, "%h %h %h %h %h\n", op, data, user, keep, dest) == 5) begin
      waited = 0;
      case (op)
        0, 1: begin
`ifdef NO_TREADY
          if (after_reset) tick;
`endif
          while (($random(seed) >> 8 & 7) < source_stalls) tick;
          {s_valid, s_last, s_data, s_user, s_keep, s_dest} = {1'b1, op[0], data[P-1:0], user[P-1:0], keep, dest};
          accepted = 0;
          while (!accepted) tick_with_timeout;
          {s_valid, s_last, s_data, s_user, s_keep, s_dest} = {1'b0, {2 * P + 103{1'bx}}};
        end
        2: begin
          aresetn = 0;
          tick;
          aresetn = 1;
          $display("reset");
        end
        3: begin
          idle_cycles = 0;
          while (idle_cycles < data) tick_with_timeout;
        end
        4: {source_stalls, sink_stalls, ctrl_delay} = {data[3:0], user[3:0], keep[31:0]};
        default: begin
          ctrl_queue[queued] = {data[63:0], keep};
          queued = queued + 1;
        end
      endcase
    end
    $display("end");
    $finish;
  end
endmodule
