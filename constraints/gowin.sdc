# «mark».
#
# The «mhz» MHz clock constraint for «name» as the top module. It has no port delays, because nextpnr refuses
# them. Inside a larger design, constrain the clock that drives aclk instead.
create_clock -name aclk -period «period_ns» [get_ports {aclk}]
