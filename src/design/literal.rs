//! Verilog number literals.

/// A sized hexadecimal literal, with `bits[0]` as its lowest bit.
pub(crate) fn hex(bits: &[bool]) -> String {
    let digits = bits.chunks(4).rev().map(|nibble| {
        let value = nibble.iter().rfold(0, |v, &bit| 2 * v + usize::from(bit));
        char::from(b"0123456789abcdef"[value])
    });
    format!("{}'h{}", bits.len(), digits.collect::<String>())
}

/// The literal of `width` bits in which bit j is `member(j)`.
pub(super) fn hex_where(width: usize, member: impl Fn(usize) -> bool) -> String {
    hex(&(0..width).map(member).collect::<Vec<_>>())
}
