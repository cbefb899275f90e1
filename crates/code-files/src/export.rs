//! Writes a code's information set in the forms that decoders load.

use polargen_codes::code::Code;

/// The information indices, 0-based and ascending, one per line.
pub fn list(code: &Code) -> String {
    // At N = 2, the list `0 1` could also be read as a mask, so it gets a header.
    let header = if (code.n(), code.k()) == (2, 2) {
        "index\n"
    } else {
        ""
    };
    let lines = code
        .info_set()
        .into_iter()
        .map(|index| format!("{index}\n"));
    std::iter::once(header.to_owned()).chain(lines).collect()
}

/// One run of N digits, index 0 first, in which 1 marks an information index.
pub fn mask(code: &Code) -> String {
    bit_line(code.mask())
}

/// An AFF3CT sequence whose first K indices are the information set. It is valid only for this K, because the indices
/// inside the set and those outside it are each simply in descending order.
pub fn aff3ct(code: &Code) -> String {
    let mut indices: Vec<usize> = (0..code.n()).rev().collect();
    indices.sort_by_key(|&index| !code.mask()[index]);
    let indices: Vec<String> = indices.iter().map(usize::to_string).collect();
    format!("{}\nawgn\n*\n{}\n", code.n(), indices.join(" "))
}

/// Bits as one line of the characters 0 and 1.
pub fn bit_line(bits: &[bool]) -> String {
    let digits = bits.iter().map(|&bit| if bit { '1' } else { '0' });
    digits.chain(['\n']).collect()
}
