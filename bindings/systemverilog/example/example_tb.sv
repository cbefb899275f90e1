// Sends random packets with random stalls through the bundle in the folder "out", which has two
// codes and 32-bit byte streams. The scoreboard checks what comes out.
module example_tb;
  import polargen_pkg::*;

  localparam string MANIFEST = "out";
  localparam int WIDTH = 32;
  localparam int FRAMES = 100;
  localparam int MOST_CYCLES = 1_000_000;

  logic aclk = 0, aresetn = 0, frame_error;
  logic [WIDTH-1:0] s_axis_tdata, m_axis_tdata;
  logic [WIDTH/8-1:0] s_axis_tkeep = '1, m_axis_tkeep;
  logic s_axis_tdest, s_axis_tlast, s_axis_tvalid = 0, s_axis_tready;
  logic m_axis_tdest, m_axis_tlast, m_axis_tvalid, m_axis_tready = 0;
  int frames, cycles = 0, beats_left = 0;

  polargen_model model = new(MANIFEST);

  polar_encoder encoder (.*);
  scoreboard #(.MANIFEST(MANIFEST), .WIDTH(WIDTH)) scoreboard (.*);

  always #5 aclk = !aclk;

  always @(posedge aclk) begin
    aresetn <= 1;
    m_axis_tready <= $urandom_range(3) != 0;
    if (s_axis_tready) s_axis_tvalid <= 0;
    if (aresetn && (!s_axis_tvalid || s_axis_tready) && $urandom_range(3) != 0) begin
      if (beats_left == 0) begin
        automatic int code = $urandom_range(model.code_count() - 1);
        beats_left = (model.message_bits($sformatf("--code %0d", code)) + WIDTH - 1) / WIDTH;
        s_axis_tdest <= code[0];
      end
      beats_left--;
      s_axis_tdata  <= $urandom;
      s_axis_tlast  <= beats_left == 0;
      s_axis_tvalid <= 1;
    end
  end

  always @(posedge aclk) begin
    cycles <= cycles + 1;
    if (aresetn && frame_error) $fatal(1, "FAIL: frame_error is high");
    if (cycles == MOST_CYCLES) $fatal(1, "FAIL: only %0d frames came out", frames);
    if (aresetn && frames == FRAMES) begin
      $display("PASS: %0d frames", frames);
      $finish;
    end
  end

  final model.close();
endmodule
