//! Operations on bits. In a packed frame, bit j of the frame is bit j mod 8 of byte j div 8.

/// Packs a frame into bytes, and pads the last byte with zeros.
pub fn pack(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(byte).collect()
}

/// Unpacks the first `count` bits of a packed frame.
pub fn unpack(bytes: &[u8], count: usize) -> Vec<bool> {
    (0..count)
        .map(|j| bytes[j / 8] >> (j % 8) & 1 == 1)
        .collect()
}

/// Reverses the log2(`n`) bits of an index of a code of length `n`.
#[inline]
pub fn reversed_index(index: usize, n: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - n.ilog2())
}
