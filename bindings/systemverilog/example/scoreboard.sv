// Watches the byte streams of an encoder with several codes, and compares each codeword with the
// model's. The bytes are lsb-first, and every input packet must hold a whole message.
module scoreboard #(
    parameter string MANIFEST  = "out",
    parameter int    WIDTH     = 32,
    parameter int    DEST_BITS = 1
) (
    input logic aclk,
    input logic aresetn,

    input logic [    WIDTH-1:0] s_axis_tdata,
    input logic [DEST_BITS-1:0] s_axis_tdest,
    input logic                 s_axis_tlast,
    input logic                 s_axis_tvalid,
    input logic                 s_axis_tready,

    input logic [    WIDTH-1:0] m_axis_tdata,
    input logic [  WIDTH/8-1:0] m_axis_tkeep,
    input logic [DEST_BITS-1:0] m_axis_tdest,
    input logic                 m_axis_tlast,
    input logic                 m_axis_tvalid,
    input logic                 m_axis_tready,

    // The number of codewords that have matched.
    output int frames
);
  import polargen_pkg::*;

  typedef struct packed {
    logic [WIDTH-1:0]     data;
    logic [WIDTH/8-1:0]   keep;
    logic [DEST_BITS-1:0] dest;
    logic                 last;
  } beat_t;

  polargen_model        model = new(MANIFEST);
  polargen_bits_t       message;
  logic [DEST_BITS-1:0] code;
  beat_t                expected[$];

  // Encodes the packet that has just ended, and cuts its codeword into beats.
  function automatic void predict();
    string options = $sformatf("--code %0d", code);
    int message_bits = model.message_bits(options);
    polargen_bits_t codeword;
    while (message.size() > message_bits) void'(message.pop_back());
    codeword = model.encode(message, options);
    message.delete();
    while (codeword.size() > 0) begin
      beat_t beat = '0;
      for (int j = 0; j < WIDTH && codeword.size() > 0; j++) begin
        beat.data[j]   = codeword.pop_front();
        beat.keep[j/8] = 1'b1;
      end
      beat.dest = code;
      beat.last = codeword.size() == 0;
      expected.push_back(beat);
    end
  endfunction

  function automatic void compare(beat_t got);
    beat_t wanted;
    if (expected.size() == 0) $fatal(1, "FAIL: a beat came out that no message accounts for");
    wanted = expected.pop_front();
    if (got !== wanted)
      $fatal(1, "FAIL: frame %0d has {data, keep, dest, last} = %h, but the model gives %h",
             frames, got, wanted);
  endfunction

  always @(posedge aclk) begin
    if (!aresetn) begin
      message.delete();
      expected.delete();
      frames <= 0;
    end else begin
      if (s_axis_tvalid && s_axis_tready) begin
        if (message.size() == 0) code = s_axis_tdest;
        for (int j = 0; j < WIDTH; j++) message.push_back(s_axis_tdata[j]);
        if (s_axis_tlast) predict();
      end
      if (m_axis_tvalid && m_axis_tready) begin
        compare({m_axis_tdata, m_axis_tkeep, m_axis_tdest, m_axis_tlast});
        if (m_axis_tlast) frames <= frames + 1;
      end
    end
  end

  final model.close();
endmodule
