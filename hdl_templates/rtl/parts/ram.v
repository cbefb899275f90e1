{# A RAM with one write port and registered read ports, as an array or as instances of its module. #}
{# `ram` has its name, the top bit of a word and its last address. `write` is [enable, address, data], and each of #}
{# `reads` is [enable, address, signal]. An enable may be empty. This part declares the signals that are read. #}
{% if is_ram_module %}
{% for read in reads %}
  wire [«ram.top»:0] «read[2]»;
  «module»_«ram.name»_ram «ram.name»«"_" ~ loop.index0 if loop.length > 1 else ""» (
      .clk(clk), .writes(«write[0] or "1'b1"»), .write_address(«write[1]»), .write_data(«write[2]»),
      .reads(«read[0] or "1'b1"»), .read_address(«read[1]»), .read_data(«read[2]»)
  );
{% endfor %}
{% else %}
  «attributes»reg [«ram.top»:0] «ram.name»[0:«ram.last»];
  reg [«ram.top»:0] {% for read in reads %}«read[2]»«";" if loop.last else ", "»{% endfor %}

  always @(posedge clk) begin
    «"if (" ~ write[0] ~ ") " if write[0] else ""»«ram.name»[«write[1]»] <= «write[2]»;
{% for read in reads %}
    «"if (" ~ read[0] ~ ") " if read[0] else ""»«read[2]» <= «ram.name»[«read[1]»];
{% endfor %}
  end
{% endif %}
