// Packs the transmitted bits into whole words, and holds the output while the sink stalls.
//
// A word leaves 1 cycle after the next bit arrives or the frame ends, because only then is it known whether it is the last.
// `en` comes straight from a register, so a skid register catches the word that is in flight when the sink stalls.
module «module» (
    input  wire clk,
    input  wire rst,
    output reg  en,
    input  wire «bus» bits,     // zero in the lanes that are not sent
    input  wire «bus» is_sent,  // the lanes that have a bit, which are the lowest ones
    input  wire ends,           // ends the frame, in a slot with no bits
{% if bytes %}
    output «"reg " if bytes > 1 else "wire"» [«bytes - 1»:0] last_keep,  // the bytes of the last beat of the latest frame to end
{% endif %}
    output reg  «bus» out_data,
    output reg  out_last,
    output reg  out_valid,
    input  wire out_ready
);
  localparam P = «p»;

  reg [P-1:0] held, is_held;

  // The new bits are appended to those that are held.
  reg [2*P-1:0] joined, is_joined;
  integer i;
  always @* begin
    joined    = {{P{1'b0}}, bits};
    is_joined = {{P{1'b0}}, is_sent};
    for (i = 0; i < P; i = i + 1)
      if (is_held[i]) begin
        joined    = joined << 1;
        is_joined = is_joined << 1;
      end
    joined[P-1:0]    = joined[P-1:0] | held;
    is_joined[P-1:0] = is_joined[P-1:0] | is_held;
  end

  wire leaves = is_joined[P] || ends;
  reg [P:0] skid;

  always @(posedge clk) begin
    if (en) begin
      held    <= leaves ? joined[P+:P] : joined[0+:P];
      is_held <= leaves ? is_joined[P+:P] : is_joined[0+:P];
      skid    <= {ends, joined[0+:P]};
    end

    if (!out_valid || out_ready) begin
      {out_last, out_data} <= en ? {ends, joined[0+:P]} : skid;
      out_valid <= !en || leaves;
      en <= 1'b1;
    end else if (leaves) en <= 1'b0;

    if (rst) begin
      en <= 1'b1;
      {held, is_held, out_valid} <= 0;
    end
  end
{% if bytes > 1 %}

  // A frame has more words than can wait here, so the previous frame has left the encoder when last_keep changes.
  reg [«log_width - 1»:«log_p»] place;  // the position of the next word in its beat

  always @(posedge clk) begin
    if (en && leaves) place <= ends ? 0 : place + 1'b1;
    if (en && ends) last_keep <= ~(~«bytes»'d1 << place[«log_width - 1»:3]);
    if (rst) place <= 0;
  end
{% elif bytes %}

  assign last_keep = 1'b1;
{% endif %}
endmodule
