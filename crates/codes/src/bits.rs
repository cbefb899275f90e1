//! Frames as bytes, with bit j of a frame at bit j mod 8 of byte j div 8.

/// The bytes of a frame, with the lowest bit first and zeros after its last.
pub fn pack(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(byte).collect()
}

/// The first `count` bits of such bytes.
pub fn unpack(bytes: &[u8], count: usize) -> Vec<bool> {
    (0..count)
        .map(|j| bytes[j / 8] >> (j % 8) & 1 == 1)
        .collect()
}
