// Wraps the generated top module, so that it has the same ports for all options. s_side and m_side are {tdest, tkeep},
// or {tid, tkeep} for an encoder with tags, which must have only one code.
module encoder_ports #(
    parameter P = 1
) (
    input  wire clk, rst,
    input  wire [P-1:0] s_data, s_user,
    input  wire [15:0] s_side,
    input  wire s_valid, s_last, m_ready,
    output wire [P-1:0] m_data, m_user,
    output wire [15:0] m_side,
    output wire s_ready, m_valid, m_last, frame_error
);
  wire [(P+7)/8-1:0] m_keep;
  wire [7:0] m_keep_wide = m_keep, m_dest;
  assign m_side = {m_dest, m_keep_wide};

  polar_encoder encoder (
      .aclk(clk), .aresetn(!rst), .frame_error(frame_error),
`ifdef S_TUSER
      .s_axis_tuser(s_user),
`endif
`ifdef M_TUSER
      .m_axis_tuser(m_user),
`endif
`ifdef TKEEP
      .s_axis_tkeep(s_side[P/8-1:0]), .m_axis_tkeep(m_keep),
`endif
`ifdef TDEST
      .s_axis_tdest(s_side[8+:`TDEST]), .m_axis_tdest(m_dest[`TDEST-1:0]),
`endif
`ifdef TID
      .s_axis_tid(s_side[8+:`TID]), .m_axis_tid(m_dest[`TID-1:0]),
`endif
      .s_axis_tdata(s_data), .s_axis_tlast(s_last), .s_axis_tvalid(s_valid), .s_axis_tready(s_ready),
      .m_axis_tdata(m_data), .m_axis_tlast(m_last), .m_axis_tvalid(m_valid), .m_axis_tready(m_ready)
  );
`ifndef M_TUSER
  assign m_user = 0;
`endif
`ifndef TKEEP
  assign m_keep = 0;
`endif
`ifdef TDEST
  assign m_dest[7:`TDEST] = 0;
`elsif TID
  assign m_dest[7:`TID] = 0;
`else
  assign m_dest = 0;
`endif
endmodule
