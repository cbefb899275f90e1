{# Part of each module that turns the table's index into words. `parts` are those that it needs. #}
{% if direct %}
  // This code has many distinct masks, so the code table stores them in full, and `index` is the masks themselves.
  /* verilator lint_off UNUSEDSIGNAL */
{% else %}
  // The code has only «distinct», and the code table refers to a mask by its index. Bit j is lane j.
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
