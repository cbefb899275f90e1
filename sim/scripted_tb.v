// A bench for the test suite. It plays a script, and logs what the encoder does, for the test to
// judge. Idle inputs are X, as are the encoder's memories at the start.
//
// Each line of script.txt is five hexadecimal numbers, `op data user keep dest`:
//   0, 1  send a beat, with op as tlast
//   2     reset for one clock
//   3     wait until the output has been quiet for `data` clocks
//   4     stall the source for `data`, and the sink for `user`, of 8 clocks on average. At 6 the sink also
//         waits for tvalid, as AXI4-Stream allows. A control word waits for `keep` clocks on average.
//   5     queue `keep` for the control stream, which sends its words by itself
//
// The log has the lines `word CLOCK`, `in CLOCK`, `out CLOCK LAST DATA USER KEEP DEST`, `error`, `reset`,
// `end` and `breach REASON`. The macros S_TUSER, M_TUSER, NO_TREADY, TKEEP, CONTROL and TDEST (its width) say which
// ports there are.

`timescale 1ns / 1ps

module scripted_tb;
  parameter P = 1;
  parameter SEED = 1;
  parameter PATIENCE = 1000;
  localparam ARG = P > 32 ? P : 32;

  reg aclk = 0, aresetn = 0;
  reg [P-1:0] s_data, s_user;
  reg s_valid = 0, s_last, m_ready = 0;
  wire [P-1:0] m_data, m_user;
  reg [63:0] s_keep, keep;
  reg [5:0] s_dest, dest;
  wire [(P+7)/8-1:0] m_keep;
  wire [5:0] m_dest;
  reg [63:0] word, words[0:4095];
  reg word_valid = 0;
  wire word_ready, s_ready, m_valid, m_last, frame_error;

  polar_encoder dut (
      .aclk(aclk), .aresetn(aresetn),
`ifdef CONTROL
      .s_axis_ctrl_tdata(word), .s_axis_ctrl_tvalid(word_valid), .s_axis_ctrl_tready(word_ready),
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
      .s_axis_tdest(s_dest[`TDEST-1:0]), .m_axis_tdest(m_dest),
`endif
      .s_axis_tdata(s_data), .s_axis_tlast(s_last), .s_axis_tvalid(s_valid),
      .m_axis_tdata(m_data), .m_axis_tlast(m_last), .m_axis_tvalid(m_valid),
      .frame_error(frame_error)
  );
`ifndef CONTROL
  assign word_ready = 0;
`endif
`ifndef M_TUSER
  assign m_user = 0;
`endif
`ifndef TKEEP
  assign m_keep = 0;
`endif
`ifndef TDEST
  assign m_dest = 0;
`endif
  wire [2*P+70:0] m_payload = {m_last, m_data, m_user, m_keep, m_dest};

  integer seed = SEED, clock = 0, quiet = 0, waited, script, queued = 0, sent = 0, word_wait = 0;
  reg [3:0] op, source_stalls = 0, sink_stalls = 0;
  reg [ARG-1:0] data, user;
  reg taken, word_taken, refused = 0, after_reset = 0;
  reg [2*P+70:0] held;
`ifdef NO_TREADY
  assign s_ready = !after_reset;
`endif

  task breach(input [8*48-1:0] reason);
    begin
      $display("breach %0s at clock %0d", reason, clock);
      $finish;
    end
  endtask

  // One clock: the inputs settle, the outputs are judged, and the edge comes.
  task tick;
    begin
`ifdef NO_TREADY
      m_ready = 1;
`else
      m_ready = ($random(seed) >> 8 & 7) >= sink_stalls && (sink_stalls != 6 || m_valid === 1'b1);
`endif
      if (!word_valid && sent < queued)
        if (($random(seed) >> 8) % (word_wait + 1) == 0) {word_valid, word} = {1'b1, words[sent]};
      #4;
      word_taken = word_valid && word_ready;
      taken = s_valid && s_ready;
      if (after_reset && {s_ready, word_ready} !== 0) breach("tready is high after an edge in reset");
      if (aresetn) begin
        if (^{word_ready, s_ready, m_valid, frame_error} === 1'bx) breach("a handshake signal is X");
        if (m_valid && ^m_payload === 1'bx) breach("a valid output is X");
        if (after_reset && m_valid) breach("tvalid is high after reset");
        if (refused && !(m_valid && held == m_payload)) breach("a stalled output changed");
        if (word_taken) $display("word %0d", clock);
        if (taken) $display("in %0d", clock);
`ifdef TKEEP
        if (m_valid && m_ready) $display("out %0d %b %b %b %b %0d", clock, m_last, m_data, m_user, m_keep, m_dest);
`else
        if (m_valid && m_ready) $display("out %0d %b %b %b - %0d", clock, m_last, m_data, m_user, m_dest);
`endif
        if (frame_error) $display("error");
      end
      refused = aresetn && m_valid && !m_ready;
      held = m_payload;
      after_reset = !aresetn;
      quiet = m_valid === 1'b1 ? 0 : quiet + 1;
      #1 aclk = 1;
      #5 aclk = 0;
      clock = clock + 1;
      if (word_taken || !aresetn) {word_valid, word, sent} = {1'b0, 64'bx, aresetn ? sent + 32'd1 : queued};
    end
  endtask

  task patient_tick;
    begin
      tick;
      waited = waited + 1;
      if (waited > PATIENCE) breach("the encoder hangs");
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
          taken = 0;
          while (!taken) patient_tick;
          {s_valid, s_last, s_data, s_user, s_keep, s_dest} = {1'b0, {2 * P + 71{1'bx}}};
        end
        2: begin
          aresetn = 0;
          tick;
          aresetn = 1;
          $display("reset");
        end
        3: begin
          quiet = 0;
          while (quiet < data) patient_tick;
        end
        4: {source_stalls, sink_stalls, word_wait} = {data[3:0], user[3:0], keep[31:0]};
        default: begin
          words[queued] = keep;
          queued = queued + 1;
        end
      endcase
    end
    $display("end");
    $finish;
  end
endmodule
