{# Carries valid and last beside LATENCY registers of data. #}
  // The valid and last flags of each row travel beside its data.
  reg  [LATENCY:1] valid_late, last_late;
  wire [LATENCY:0] valid = {valid_late, in_valid}, last = {last_late, in_last};
  assign {out_valid, out_last} = {valid[LATENCY], last[LATENCY]};

  always @(posedge clk)
    if (en) begin
      {valid_late, last_late} <= {valid[LATENCY-1:0], last[LATENCY-1:0]};
      if (rst) valid_late <= 0;
    end
