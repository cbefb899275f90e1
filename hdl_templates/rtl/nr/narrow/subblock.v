// The sub-block interleaver (5.4.1.1), J(n) = P(32n div N) * N/32 + n mod N/32, or its inverse. The latency is 2 enabled
// cycles. It changes only the five highest bits of an index, and ignores the bits that count multiples of N.
module «module» #(
    parameter INVERSE = 0
) (
    input  wire clk,
    input  wire en,
    input  wire [«log_n - 1»:0] n_minus_1,
    input  wire [«log_n - 1»:0] index,
    output reg  [«log_n - 1»:0] moved
);
  localparam LOG_N = «log_n»;

  // Table 5.4.1.1-1 and its inverse, each from its last entry to its first.
{% for table, lines in tables %}
  localparam [32*8-1:0] «table» = {
{% for line in lines %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  };
{% endfor %}
  wire [32*8-1:0] blocks = INVERSE ? BACKWARD : FORWARD;

  // Bit s says that a sub-block has 2^s indices.
  wire [LOG_N-5:0] size = n_minus_1[LOG_N-1:4] & ~{1'b0, n_minus_1[LOG_N-1:5]};
  wire unused = ^n_minus_1[3:0];

  reg [4:0] block_0, block_1;
  reg [LOG_N-6:0] offset_1;
  reg [LOG_N-1:0] moved_1;
  wire [4:0] moved_block_1 = blocks[{block_1, 3'd0}+:5];
  integer s, t;

  always @* begin
    block_0 = 0;
    for (s = 0; s <= LOG_N - 5; s = s + 1) block_0 = block_0 | (index[s+:5] & {5{size[s]}});
  end

  always @* begin
    moved_1 = {5'd0, offset_1};
    for (t = 0; t <= LOG_N - 5; t = t + 1) moved_1[t+:5] = moved_1[t+:5] | (moved_block_1 & {5{size[t]}});
  end

  always @(posedge clk)
    if (en) begin
      block_1  <= block_0;
      offset_1 <= index[LOG_N-6:0] & n_minus_1[LOG_N-1:5];
      moved <= moved_1;
    end
endmodule
