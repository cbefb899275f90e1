# «mark».
#
# The clock of «name» as the top module: «mhz» MHz. There is no other clock, the reset is
# synchronous, and no path is false or multicycle. Inside a design, constrain the clock that
# drives aclk instead.
create_clock -name aclk -period «period_ns» [get_ports aclk]
