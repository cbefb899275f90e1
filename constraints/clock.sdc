# «mark».
#
# The «mhz» MHz clock constraint for «name» as the top module. There is no other clock, the reset is
# synchronous, and there are no false or multicycle paths. Inside a larger design, constrain the clock that
# drives aclk instead.
create_clock -name aclk -period «period_ns» [get_ports aclk]
