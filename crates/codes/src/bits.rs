//! Operations on bits. In a packed frame, bit j of the frame is bit j mod 8 of byte j div 8.

/// Bit 0 of each byte of a word.
const LOWEST_BITS: u64 = 0x0101_0101_0101_0101;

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

/// Packs the lowest bits of eight bytes into one byte.
#[inline]
pub fn gather(bytes: [u8; 8]) -> u8 {
    // The product has bit 0 of byte j at bit 56 + j, and no two of its terms meet.
    ((u64::from_le_bytes(bytes) & LOWEST_BITS).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8
}

/// The inverse of [`gather`]: a byte that is 0 or 1 for each bit.
#[inline]
pub fn scatter(byte: u8) -> [u8; 8] {
    // Byte j keeps only bit j of its copy. Adding 0x7f then carries that bit to the top of the byte.
    let single_bits = (u64::from(byte) * LOWEST_BITS) & 0x8040_2010_0804_0201;
    ((single_bits + 0x7f * LOWEST_BITS) >> 7 & LOWEST_BITS).to_le_bytes()
}
