# «mark».
#
# The «mhz» MHz timing constraints for «name», for a run with `synth_design -mode out_of_context`.
# If your project already constrains the clock on aclk, omit this file: the encoder needs no timing exceptions.
create_clock -name aclk -period «period_ns» [get_ports aclk]
{% include "ports" %}
