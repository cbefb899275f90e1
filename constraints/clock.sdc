# «mark».
#
# The «mhz» MHz timing constraints for «name» as the top module, in a run out of context. There is no
# other clock, the reset is synchronous, and there are no false or multicycle paths. Inside a larger design, omit this
# file, and constrain the clock that drives aclk.
create_clock -name aclk -period «period_ns» [get_ports aclk]
{% include "ports" %}
