// The reliability sequence of Table 5.3.1.2-1, as a ROM. Addresses N to 2N - 1 hold its indices below N, the most
// reliable last, so that a short code is not slowed by the indices of the long ones.
module «module» (
    input  wire clk,
    input  wire [«log_n»:0] address,
    output reg  [«log_n - 1»:0] index  // a clock later
);
  localparam LOG_N = «log_n», LINE = «line_length»;

  «attributes»reg [LOG_N-1:0] indices[0:(2<<LOG_N)-1];
  always @(posedge clk) index <= indices[address];

  // Fills LINE addresses from `first` up.
  task fill(input integer first, input [LINE*LOG_N-1:0] line);
    integer i;
    for (i = 0; i < LINE; i = i + 1) indices[first+i] = line[(LINE-1-i)*LOG_N+:LOG_N];
  endtask

  initial begin
{% for line in lines %}
{% if line.starts %}
    // N = «line.first»
{% endif %}
    fill(«line.first», {«line.indices | join(sep=", ")»});
{% endfor %}
  end
endmodule
