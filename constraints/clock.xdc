# «mark».
#
# The clock of «name» at «mhz» MHz, for a run with `synth_design -mode out_of_context`.
# In a project that has its own clock on aclk, leave this file out: the core needs no exceptions.
create_clock -name aclk -period «period_ns» [get_ports aclk]
