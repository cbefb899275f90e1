{# The timing of the ports, in the commands that SDC and XDC share. #}

# The logic outside each port may take «port_percent»% of the period, which is about what a register and a short wire need.
{% for port in ports %}
«"set_input_delay " if port.is_input else "set_output_delay"» -clock aclk «port_ns» [get_ports {«port.name»«"*" if port.is_vector else ""»}]
{% endfor %}
