// The reliability sequence Q of Table 5.3.1.2-1, as a ROM. Addresses N to 2N - 1 hold its indices below N, the most
// reliable last, so that a short code is not slowed by the indices of the long ones.
module «module» (
    input  wire clk,
    input  wire [«log_n»:0] address,
    output reg  [«log_n - 1»:0] index  // valid one cycle later
);
  «rom_attributes»reg [«log_n - 1»:0] q[0:«2 ** (log_n + 1) - 1»];
  always @(posedge clk) index <= q[address];

  initial begin
{% for n, lines in lengths %}
    // N = «n»
{% for line in lines %}
    «line»
{% endfor %}
{% endfor %}
  end
endmodule
