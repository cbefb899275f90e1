// The properties of the first stage of a byte stream. Any packet gives exactly one frame of the right length, and no
// packet makes the stage hang. The later stages see only such frames.
module packets #(
    parameter P = 8,
    parameter BEATS = 1  // the beats of one message
) (
    input wire clk, reset,
    input wire [P-1:0] in_data,
    input wire [P/8-1:0] in_keep,
    input wire in_last, in_valid, out_ready
);
  reg started = 0;
  wire rst = reset || !started;

  wire [P-1:0] out_data;
  wire in_ready, out_last, out_valid, error;

  polar_encoder_packets dut (.*);

  wire in_beat = in_valid && in_ready, out_beat = out_valid && out_ready;
  reg [7:0] beat;
  reg signed [2:0] pending;  // ended packets minus ended frames. A long packet's frame ends first.

  always @(posedge clk) begin
    started <= 1;
    if (out_beat) beat <= out_last ? 0 : beat + 1'b1;
    pending <= pending + (in_beat && in_last) - (out_beat && out_last);
    if (rst) {beat, pending} <= 0;
  end

  always @* if (started) begin
    if (out_valid) every_frame_is_whole: assert (out_last == (beat == BEATS - 1));
    one_frame_for_each_packet: assert (pending >= -1 && pending <= 1);
    if (pending == 1) an_ended_packet_needs_no_more_input: assert (out_valid && !in_ready && out_data == 0);
    if (pending == -1) the_rest_of_a_long_packet_is_dropped: assert (in_ready && !out_valid);
    if (pending == 0) other_beats_pass: assert (out_valid == in_valid && in_ready == out_ready);
  end
endmodule
