{% if wave.stages > 1 %}
// Delays each lane by WAIT clocks plus its stage in the wavefront or, with UNDO, plus the stages
// after its own. An input of one bit goes to all lanes.
{% else %}
// Delays a word, or one bit that goes to all lanes, by WAIT clocks. Here all lanes are in step.
{% endif %}
module «module» #(
    parameter WIDTH = «p»,
    parameter WAIT  = 0{% if wave.stages > 1 %},
    parameter UNDO  = 0{% endif %}
) (
    input  wire clk,
    input  wire en,
    input  wire [WIDTH-1:0] d,
    output wire «bus» q
);
  localparam P = «p»{% if wave.stages > 1 %}, STAGES = «wave.stages»{% endif %};

  wire [WIDTH-1:0] waited;

  «name»_delay #(.WIDTH(WIDTH), .CLOCKS(WAIT)) waiting (.clk(clk), .en(en), .d(d), .q(waited));

{% if wave.stages > 1 %}
  reg  [WIDTH*(STAGES-1)-1:0] late;
  wire [WIDTH*STAGES-1:0] taps = {late, waited};
  wire [P*STAGES-1:0] words;

  always @(posedge clk) if (en) late <= taps[WIDTH*(STAGES-1)-1:0];

  genvar stage;
  generate
    for (stage = 0; stage < STAGES; stage = stage + 1) begin : stages
      localparam TAP = UNDO != 0 ? STAGES - 1 - stage : stage;
      assign words[stage*P+:P] = {(P / WIDTH) {taps[TAP*WIDTH+:WIDTH]}};
    end
  endgenerate

  «name»_by_stage pick (.words(words), .lanes(q));
{% else %}
  assign q = {(P / WIDTH) {waited}};
{% endif %}
endmodule
