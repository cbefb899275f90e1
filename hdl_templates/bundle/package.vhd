-- «mark».
--
-- Declares the Verilog module «name» as a VHDL component. Add the files that «name».f lists to the same
-- library, and a tool that reads both languages binds the component to the module by its name.

library ieee;
use ieee.std_logic_1164.all;

package «package» is
  component «component» is
    port (
      aclk : in std_logic;
{% for port in ports %}
      «port.name» : «"in" if port.is_input else "out"» std_logic«"_vector(" ~ (port.width - 1) ~ " downto 0)" if port.is_vector else ""»«"" if loop.last else ";"»
{% endfor %}
    );
  end component;
end package;
