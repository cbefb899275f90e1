// The indices of u that rate matching freezes in advance (5.4.1.1), with a latency of 5 cycles from the configuration.
//
// Bit selection leaves out the first N - E positions of the circular buffer if it punctures, and those from E up if it
// shortens. The sub-block interleaver maps the positions before that border to at most two ranges of indices:
//
//     is_before(i) = i < first_end || (second_start <= i && i < second_end)
//
// Index i is pre-frozen if is_before(i) != shortens. Puncturing also freezes the lowest T indices, which only lengthens
// the first range.
module «module» (
    input  wire clk,
    input  wire [13:0] cfg_e,
    input  wire [«log_n - 1»:0] cfg_n_minus_1,
    input  wire cfg_punctures,
    output reg  [«log_n - 1»:0] first_end,
    output reg  [«log_n - 1»:0] second_start,
    output reg  [«log_n - 1»:0] second_end,
    output reg  shortens
);
  localparam LOG_N = «log_n», OFFSET_BITS = LOG_N - 5;

  // Scaled to the longest N, the five highest bits of a position or an index are the number of its sub-block.
  function [LOG_N-1:0] scaled(input [LOG_N-1:0] value, input [LOG_N-1:5] n_minus_1, input is_up);
    integer log;
    begin
      scaled = value;
      for (log = LOG_N - 1; log >= 5; log = log - 1)
        if (!n_minus_1[log]) scaled = is_up ? value << (LOG_N - log) : value >> (LOG_N - log);
    end
  endfunction

  wire [LOG_N-1:5] length = cfg_n_minus_1[LOG_N-1:5];
  wire [LOG_N-1:0] e = cfg_e[LOG_N-1:0];
  wire is_short = (cfg_e & ~{«14 - log_n»'d0, cfg_n_minus_1}) == 0;  // E < N
  wire [LOG_N-1:0] half = (cfg_n_minus_1 >> 1) ^ cfg_n_minus_1;  // N / 2

  reg [LOG_N-1:0] border_1, border_2;
  reg [LOG_N-1:0] first_end_3, second_end_3, second_start_3, first_end_4;
  wire [LOG_N-1:0] scaled_border = scaled(border_1, length, 1'b1);
  wire [LOG_N-1:0] unscaled_first_end = scaled(first_end_3, length, 1'b0);
  wire [LOG_N-1:0] unscaled_second_start = scaled(second_start_3, length, 1'b0);
  wire [LOG_N-1:0] unscaled_second_end = scaled(second_end_3, length, 1'b0);
  wire [OFFSET_BITS-1:0] offset = border_2[OFFSET_BITS-1:0], none = 0;

  always @(posedge clk) begin
    shortens <= is_short && !cfg_punctures;
    border_1 <= cfg_punctures ? -e & cfg_n_minus_1 : is_short ? e : 0;
    border_2 <= scaled_border;

    // This table follows from the sub-block pattern of Table 5.4.1.1-1.
    case (border_2[LOG_N-1-:5])
{% for row in ranges %}
      «loop.index0»: {first_end_3, second_start_3, second_end_3} <= {5'd«row.first_end», «"none" if row.second_grows else "offset"»,
          5'd«row.second_start», none, 5'd«row.second_end», «"offset" if row.second_grows else "none"»};
{% endfor %}
    endcase

    {first_end_4, second_start, second_end} <= {unscaled_first_end, unscaled_second_start, unscaled_second_end};
  end

  // T is 3N/4 - E/2 if E >= 3N/4, and otherwise 9N/16 - E/4. Both are rounded up.
  reg [LOG_N-1:0] t_of_long_e, t_of_short_e, t;
  reg is_long;

  always @(posedge clk) begin
    is_long <= e >= (half | half >> 1);
    t_of_long_e <= (half | half >> 1) - (e >> 1);
    t_of_short_e <= (half | half >> 3) - (e >> 2);
    t <= !cfg_punctures ? 0 : is_long ? t_of_long_e : t_of_short_e;
    first_end <= first_end_4 > t ? first_end_4 : t;
  end
endmodule
