{# Part of the pipeline's module. #}
  // The output skid buffer catches the word in flight when the sink stalls, which gives `en` a whole cycle to fall.
  // The core offers a word only in a cycle in which it moves, and therefore only once.
  wire [«out_width»:0] coded = {«coded_payload», coded_last};
  reg  [«out_width»:0] skid;

  assign {«out_payload», out_last} = en ? coded : skid;

  always @(posedge clk) begin
    if (en) skid <= coded;
    out_valid <= blocked_next || (fed_next && (en ? coded_valid_next : coded_valid));
    if (rst || clear) out_valid <= 1'b0;
  end
