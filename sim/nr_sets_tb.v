// Prints the code that the 5G NR chain derives from each control word in words.txt, by reading its internal signals. A
// line is either `refused`, or N, the rate-matching mode, and one digit for each index from 0 up: 0 for a frozen bit, 1
// for a bit of the code block, and 2 for a parity-check bit.
//
// For a wide chain, define WIDE as its P. Such a chain stores no information set, so its masks are collected row by row.

`timescale 1ns / 1ps

module nr_sets_tb;
  reg aclk = 0, aresetn = 0, valid = 0, sends = 0;
  reg [1:0] roles[0:1023];
  reg [63:0] word;
  wire ready, frame_error;

  polar_encoder dut (
      .aclk(aclk), .aresetn(aresetn), .frame_error(frame_error),
      .s_axis_ctrl_tdata(word), .s_axis_ctrl_tvalid(valid), .s_axis_ctrl_tready(ready),
      .s_axis_tdata(0), .s_axis_tlast(1'b1), .s_axis_tvalid(sends), .s_axis_tready(),
      .m_axis_tdata(), .m_axis_tlast(), .m_axis_tvalid(), .m_axis_tready(1'b0)
  );

  task tick;
    begin
      #1 aclk = 1;
      #1 aclk = 0;
    end
  endtask

  integer file, index, lane, n;

  initial begin
    file = $fopen("words.txt", "r");
    while ($fscanf(file, "%h\n", word) == 1) begin
      // The frame is never completed, so the chain needs a reset before it accepts the next control word.
      aresetn = 0;
      tick;
      {aresetn, valid} = 2'b11;
      while (!ready) tick;
      while (!frame_error && !dut.cfg_starts) tick;
      if (frame_error) $display("refused");
      else begin
        n = dut.cfg_n_minus_1 + 1;
        $write("%0d ", n);
        if (dut.cfg_punctures) $write("puncturing ");
        else if (dut.cfg_e <= dut.cfg_n_minus_1) $write("shortening ");
        else $write("repetition ");
`ifdef WIDE
        // A payload of one beat is enough to start the rows, as the encoder completes it with zeros.
        {valid, sends} = 2'b01;
        while (!dut.place.valid[4]) tick;
        for (index = n - `WIDE; index >= 0; index = index - `WIDE) begin
          for (lane = 0; lane < `WIDE; lane = lane + 1) roles[index+lane] = {dut.place.is_parity[lane], dut.place.is_message[lane]};
          tick;
        end
        sends = 0;
`else
        tick;
        while (!dut.place.has_set) tick;
        for (index = 0; index < n; index = index + 1)
          roles[index] = dut.place.info_set.roles[(dut.place.info_set.write_half<<$bits(dut.cfg_n_minus_1))+index];
`endif
        for (index = 0; index < n; index = index + 1) $write("%0d", roles[index]);
        $display;
      end
    end
    $finish;
  end
endmodule
