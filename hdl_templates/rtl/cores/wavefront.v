{# Part of the systematic core, for P > 2: r from row_x. #}
  // All lanes share one butterfly. In layer i, each lane j whose bit i is 0 receives a partial sum from
  // lane j + 2^i, which was solved one cycle earlier. r is the XOR of all that a lane receives.
  localparam LOG_P = «log_p»;

  wire [LOG_P*P-1:0] receivers = {
{% for lanes in receivers | reverse %}
    «lanes»«" " if loop.last else ","»  // layer «log_p - loop.index»
{% endfor %}
  };

  // The top lane depends on no other, so it is fast enough to share a stage with the lanes that depend on it.
  wire top_x = given[P-1] ^ (!info[P-1] && s[P-1]);

  reg [LOG_P*P-1:0] sent, held, received;
  reg [P-1:0] four, node;
  integer i, layer;

  // The terms are added four at a time, which takes one LUT, so that r does not become a long chain.
  always @* begin
    received = held;
    {r, four} = 0;
    for (i = 0; i < LOG_P; i = i + 1) begin
      received[i*P+P-1-(1<<i)] = top_x;
      four = four ^ received[i*P+:P];
      if (i % 4 == 3 || i == LOG_P - 1) {r, four} = {r ^ four, {P{1'b0}}};
    end
  end

  // Before a layer, a lane's partial sum is its x and what it has received in the layers below.
  always @* begin
    node = 0;
    for (layer = 0; layer < LOG_P; layer = layer + 1) begin
      sent[layer*P+:P] = ((row_x ^ node) >> (1 << layer)) & receivers[layer*P+:P];
      node = node ^ received[layer*P+:P];
    end
  end

  always @(posedge clk) if (en) held <= sent;
