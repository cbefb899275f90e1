// polargen's bit-accurate model, through DPI-C. Link the simulation with libpolargen_c.
//
// `options` chooses the code of a frame, with the frame options of `polargen encode`. For example,
// it is "--code 1" for one of several codes, or "--channel dci --e 108 --rnti 0x4601" for 5G NR.
package polargen_pkg;

  // polargen.h describes these. They pass only strings and integers, so they need no C wrapper.
  import "DPI-C" function chandle polargen_open(input string path);
  import "DPI-C" function void polargen_close(input chandle model);
  import "DPI-C" function string polargen_last_error();
  import "DPI-C" function int polargen_code_count(input chandle model);
  import "DPI-C" function int polargen_message_bits(input chandle model, input string options);
  import "DPI-C" function int polargen_codeword_bits(input chandle model, input string options);
  import "DPI-C" function string polargen_encode_text(
    input chandle model, input string options, input string message
  );

  // A message or a codeword, with bit 0 first.
  typedef bit polargen_bits_t[$];

  // The model of one bundle. Any failure ends the simulation with its reason.
  class polargen_model;
    local chandle handle;

    // `manifest` is the manifest's file, or the bundle's folder.
    function new(string manifest);
      handle = polargen_open(manifest);
      if (handle == null) $fatal(1, "polargen: %s", polargen_last_error());
    endfunction

    function void close();
      polargen_close(handle);
      handle = null;
    endfunction

    // The number of codes, or 0 for 5G NR.
    function int code_count();
      return checked(polargen_code_count(handle));
    endfunction

    function int message_bits(string options = "");
      return checked(polargen_message_bits(handle, options));
    endfunction

    function int codeword_bits(string options = "");
      return checked(polargen_codeword_bits(handle, options));
    endfunction

    function polargen_bits_t encode(polargen_bits_t message, string options = "");
      string digits = "";
      polargen_bits_t codeword;
      int j;
      for (j = 0; j < message.size(); j++) digits = {digits, message[j] ? "1" : "0"};
      digits = polargen_encode_text(handle, options, digits);
      if (digits == "") $fatal(1, "polargen: %s", polargen_last_error());
      for (j = 0; j < digits.len(); j++) codeword.push_back(digits[j] == "1");
      return codeword;
    endfunction

    local function int checked(int result);
      if (result < 0) $fatal(1, "polargen: %s", polargen_last_error());
      return result;
    endfunction
  endclass

endpackage
