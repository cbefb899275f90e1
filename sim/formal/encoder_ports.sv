// The generated top module, with the same ports whatever its options.
module encoder_ports #(
    parameter P = 1
) (
    input  wire clk, rst,
    input  wire [P-1:0] s_data, s_user,
    input  wire s_valid, s_last, m_ready,
    output wire [P-1:0] m_data, m_user,
    output wire s_ready, m_valid, m_last, frame_error
);
  polar_encoder encoder (
      .aclk(clk), .aresetn(!rst), .frame_error(frame_error),
`ifdef S_TUSER
      .s_axis_tuser(s_user),
`endif
`ifdef M_TUSER
      .m_axis_tuser(m_user),
`endif
      .s_axis_tdata(s_data), .s_axis_tlast(s_last), .s_axis_tvalid(s_valid), .s_axis_tready(s_ready),
      .m_axis_tdata(m_data), .m_axis_tlast(m_last), .m_axis_tvalid(m_valid), .m_axis_tready(m_ready)
  );
`ifndef M_TUSER
  assign m_user = 0;
`endif
endmodule
