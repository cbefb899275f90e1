{# Declares a function that counts the ones among four bits. #}
  // The count is written as gates, which take one LUT for each of its bits.
  function [2:0] ones_of_four(input [3:0] bits);
    ones_of_four = {&bits, ((bits[0] & bits[1]) ^ (bits[2] & bits[3])) ^ ((bits[0] ^ bits[1]) & (bits[2] ^ bits[3])), ^bits};
  endfunction
