{# Part of each module that turns the table's index into words. `parts` are those that it needs. #}
{% if direct %}
  // This code has many distinct words, so the table holds them in full, and its index is the words.
  /* verilator lint_off UNUSEDSIGNAL */
{% else %}
  // The code has only «distinct», which the table refers to by index. Bit j is lane j.
{% endif %}
{% for part in parts %}
  function [P-1:0] «part.name»(input [INDEX_BITS-1:0] index);  // «part.about»
{% if direct %}
    «part.name» = index[«part.number»*P+:P];
{% else %}
    case (index)
{% for word in part.words %}
      «"default" if loop.last else loop.index0»: «part.name» = «word»;
{% endfor %}
    endcase
{% endif %}
  endfunction
{% endfor %}
{% if direct %}
  /* verilator lint_on UNUSEDSIGNAL */
{% endif %}
