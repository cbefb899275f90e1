{# Declares `by_code`: the constants of a stage, as functions of the code's number if there are several. #}
{% for constant in by_code %}
{% if constant.number_bits %}
  function [«constant.width - 1»:0] «constant.name»(input [«constant.number_bits - 1»:0] number);  // «constant.about»
    case (number)
{% for case in constant.cases %}
      «"default" if loop.last else case.codes | join(", ")»: «constant.name» = «case.value»;
{% endfor %}
    endcase
  endfunction
{% else %}
  localparam [«constant.width - 1»:0] «constant.name» = «constant.cases[0].value»;  // «constant.about»
{% endif %}
{% endfor %}
