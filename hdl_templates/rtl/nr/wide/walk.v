// Cuts `length` bits into chunks of P, and gives one chunk in each cycle in which `en` is high, one cycle later.
{% if nr.triangle %}
// For a triangle it goes on with lines of length - 1 bits, length - 2 bits and so on, down to 1.
{% endif %}
module «module» #(
    parameter LENGTH_BITS = 14
) (
    input  wire clk,
    input  wire rst,
    input  wire starts,
    input  wire [LENGTH_BITS-1:0] length,
{% if nr.triangle %}
    input  wire is_triangle,
    output reg  [6:0] line,
    output reg  [6:«log_p»] chunk,  // its number within the line
{% endif %}
    input  wire en,
    output reg  [«log_p»:0] count,  // the bits of the chunk
    output reg  valid,
    output reg  last
);
  localparam [LENGTH_BITS-1:0] P = «p»;

  reg is_running, ends_line;
  reg [LENGTH_BITS-1:0] left;  // the bits of the line from this chunk on
  wire steps = is_running && en;
{% if nr.triangle %}
  reg is_last_line;
  reg [6:0] next_length, next_line;
  reg [6:«log_p»] next_chunk;
  wire [LENGTH_BITS-1:0] next_left = {{LENGTH_BITS - 7{1'b0}}, next_length};
  wire ends = ends_line && is_last_line;
{% else %}
  wire ends = ends_line;
{% endif %}

  always @(posedge clk) begin
    if (steps) begin
      {left, ends_line} <= {left - P, left <= 2 * P};
      is_running <= !ends;
{% if nr.triangle %}
      next_chunk <= next_chunk + 1'b1;
      if (ends_line) begin
        {left, ends_line, is_last_line} <= {next_left, next_left <= P, next_length == 1};
        {next_length, next_line, next_chunk} <= {next_length - 1'b1, next_line + 1'b1, «7 - log_p»'d0};
      end
{% endif %}
    end
    if (!is_running) begin
      {is_running, left, ends_line} <= {starts, length, length <= P};
{% if nr.triangle %}
      {is_last_line, next_length, next_line, next_chunk} <= {!is_triangle, length[6:0] - 1'b1, «14 - log_p»'d0};
{% endif %}
    end

    count <= ends_line ? left[«log_p»:0] : P[«log_p»:0];
    {valid, last} <= {steps, steps && ends};
{% if nr.triangle %}
    {line, chunk} <= {next_line, next_chunk};
{% endif %}
    if (rst) {is_running, valid, last} <= 0;
  end
endmodule
