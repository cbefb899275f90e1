{# A RAM with one write port and registered read ports, as an array or as instances of its module. #}
{# `ram` has its name, the top bit of a word and its last address. `ram.write` is [enable, address, data], and each of #}
{# `ram.reads` is [enable, address, signal]. An enable may be empty. This part declares the signals that are read. #}
{% if is_ram_module %}
{% for read in ram.reads %}
  wire [«ram.top»:0] «read[2]»;
  «module»_«ram.name»_ram «ram.name»«"_" ~ loop.index0 if loop.length > 1 else ""» (
      .clk(clk), .writes(«ram.write[0] or "1'b1"»), .write_address(«ram.write[1]»), .write_data(«ram.write[2]»),
      .reads(«read[0] or "1'b1"»), .read_address(«read[1]»), .read_data(«read[2]»)
  );
{% endfor %}
{% else %}
  «attributes»reg [«ram.top»:0] «ram.name»[0:«ram.last»];
  reg [«ram.top»:0] {% for read in ram.reads %}«read[2]»«";" if loop.last else ", "»{% endfor %}

  always @(posedge clk) begin
    «"if (" ~ ram.write[0] ~ ") " if ram.write[0] else ""»«ram.name»[«ram.write[1]»] <= «ram.write[2]»;
{% for read in ram.reads %}
    «"if (" ~ read[0] ~ ") " if read[0] else ""»«read[2]» <= «ram.name»[«read[1]»];
{% endfor %}
  end
{% endif %}
