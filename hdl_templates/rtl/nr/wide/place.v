// Builds u (5.3.1.2): the bits of each code block on the information set, and zeros elsewhere. It sends one row of P
// indices per cycle, the highest row first, and the first row leaves «place_latency + 2» cycles after block_starts.
//
// Three code blocks can be here at once. The information set of the newest is searched while its bits arrive, the next one
// waits, and the oldest is sent. Neither stream can stall: each `ready` only says that a further code block may start.
{% set registers = ["in_ready", "block_starts"] %}
{% include "stage_ports" %}
  localparam P = «p», LOG_P = «log_p», LOG_N = «log_n», PLACE_BITS = «place_bits»;
  localparam MASK_LATENCY = 4, LATENCY = «place_latency»;
{% if nr.uplink %}
  localparam SPREAD_LATENCY = «spread_latency»;
{% endif %}
  localparam CODE_BITS = «code_bits»;

  // The buffer has a slot for each of four code blocks.
  reg  [1:0] write_slot, read_slot;
  wire [PLACE_BITS-1:0] read_place;

{% set reads = [["", "{read_slot, read_place}", "read_word"]] %}
{% set write = ["in_valid", "{write_slot, in_place}", "in_data"] %}
{% set ram = {"name": "blocks", "top": "P-1", "last": "(4<<PLACE_BITS)-1"} %}
{% include "ram" %}

  // The description of a code passes from the search to the queue, and from there to the rows.
{% for field in code_fields %}
  wire «field.range»found_«field.name», «field.name»;
{% endfor %}
  reg  [CODE_BITS-1:0] queued_code, code;
  reg  is_queued, queues, was_reset;
  wire is_found;

  assign {
{% for line in code_names %}
    «line»{% if not loop.last %},{% endif %}
{% endfor %}
  } = code;

  «name»_search search (
      .clk(clk), .rst(rst),
{% for line in inner_connections + found_connections %}
      «line»,
{% endfor %}
      .is_done(is_found), .is_taken(queues)
  );

  always @(posedge clk) begin
    queues <= is_found && !is_queued && !queues;
    if (queues) queued_code <= {
{% for line in found_names %}
      «line»{% if not loop.last %},{% endif %}
{% endfor %}
    };
    if (block_starts) code <= queued_code;
    is_queued <= queues || (is_queued && !block_starts);
    in_ready  <= queues || (in_ready && !block_begins) || was_reset;
    if (in_valid && in_last) write_slot <= write_slot + 1'b1;
    was_reset <= rst;
    if (rst) {queues, is_queued, in_ready, write_slot} <= 0;
  end

  // A pass is one empty row that primes the pipeline, and then the rows of u. The code is kept until they no longer need it.
{% if nr.uplink %}
  // A code block with parity-check bits gets a first pass that only adds them up.
{% endif %}
  localparam [1:0] IDLE = 0, PRIME = 1, SEND_ROWS = 2, DRAIN = 3;
  reg [1:0] state;
  reg [LOG_N-1:LOG_P] row;
  reg [LATENCY:1] valid, last;  // bit n belongs to pipeline stage n
  reg [«"MASK_LATENCY+SPREAD_LATENCY" if nr.uplink else "MASK_LATENCY"»:1] primes;
  wire [LOG_N-1:0] n_minus_1 = {length, 5'h1f};
  wire unused = ^n_minus_1[LOG_P-1:0];
{% if nr.uplink %}
  reg has_summed, is_empty;
  reg [MASK_LATENCY+SPREAD_LATENCY:1] in_data_pass;
  wire is_data_pass = !has_parity || has_summed;
  wire has_drained = has_parity ? is_empty : last[«read_latency»];  // `parity` reads the code until the last row has left
{% else %}
  wire is_data_pass = 1'b1;
  wire has_drained = last[«read_latency»];
{% endif %}
  wire sends = state == SEND_ROWS && is_data_pass;

  always @(posedge clk) begin
    block_starts <= state == IDLE && is_queued && read_slot != write_slot && out_ready && !block_starts;
    row <= state == PRIME ? n_minus_1[LOG_N-1:LOG_P] : row - 1'b1;
    case (state)
      IDLE:      if (block_starts) state <= PRIME;
      PRIME:     state <= SEND_ROWS;
      SEND_ROWS: if (row == 0) state <= is_data_pass ? DRAIN : PRIME;
      DRAIN:     if (has_drained) {state, read_slot} <= {IDLE, read_slot + 1'b1};
    endcase
    valid  <= {valid[LATENCY-1:1], sends};
    last   <= {last[LATENCY-1:1], sends && row == 0};
    primes <= primes << 1 | «"{{MASK_LATENCY + SPREAD_LATENCY - 1{1'b0}}" if nr.uplink else "{{MASK_LATENCY - 1{1'b0}}"», state == PRIME};
{% if nr.uplink %}
    if (state == IDLE || (state == SEND_ROWS && row == 0)) has_summed <= state != IDLE;
    is_empty <= !sends && valid[LATENCY-2:1] == 0;
    in_data_pass <= {in_data_pass[MASK_LATENCY+SPREAD_LATENCY-1:1], is_data_pass};
{% endif %}

    if (rst) {state, block_starts, read_slot, valid, last} <= {IDLE, {3 + 2 * LATENCY{1'b0}}};
  end

  assign {out_valid, out_last} = {valid[LATENCY], last[LATENCY]};

  wire [P-1:0] is_message«", is_parity, late_is_parity, message" if nr.uplink else ""»;

  «name»_mask mask (
      .clk(clk),
{% for line in mask_connections %}
      «line»,
{% endfor %}
      .row(row), .valid(state == SEND_ROWS),«" .is_parity(is_parity)," if nr.uplink else ""» .is_message(is_message)
  );
  «name»_spread spread (
      .clk(clk), .mask(is_message), .primes(primes[MASK_LATENCY]), .block_end(block_end),
      .read_place(read_place), .read_word(read_word), .word(«"message" if nr.uplink else "out_data"»)
  );
{% if nr.uplink %}
  «name»_delay #(.CYCLES(SPREAD_LATENCY), .WIDTH(P)) delay_parity (.clk(clk), .en(1'b1), .d(is_parity), .q(late_is_parity));
  «name»_parity parity (
      .clk(clk), .length(length[7:5]), .primes(primes[MASK_LATENCY+SPREAD_LATENCY]),
      .is_data_pass(in_data_pass[MASK_LATENCY+SPREAD_LATENCY]), .message(message), .is_parity(late_is_parity), .word(out_data)
  );
{% endif %}

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && in_valid && in_last && write_slot + 1'b1 == read_slot) $error("the buffer of code blocks overflowed");
    if (!rst && block_starts && state != IDLE) $error("a code block started during the previous one");
  end
`endif
endmodule
