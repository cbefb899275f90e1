//! From the BCCH-BCH message to the payload of the PBCH: 3GPP TS 38.212, clauses 7.1.1 and 7.1.2.

use super::{Frame, gold};

pub const MESSAGE_BITS: usize = 24;
pub const PAYLOAD_BITS: usize = 32;
/// The bits of the payload that are scrambled if none of them holds a bit of the SSB index.
pub const MOST_SCRAMBLED: usize = 29;

/// Table 7.1.1-1.
const G: [usize; PAYLOAD_BITS] = [
    16, 23, 18, 17, 8, 30, 10, 6, 24, 7, 0, 5, 3, 2, 1, 4, 9, 11, 12, 13, 14, 15, 19, 20, 21, 22,
    25, 26, 27, 28, 29, 31,
];

/// What one bit of the payload holds before it is scrambled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Message(usize),
    /// The bit of the system frame number with this weight, as a power of two.
    Sfn(usize),
    HalfFrame,
    /// One of the three bits whose meaning depends on L.
    Extra(usize),
}

/// The content of each bit of the payload.
pub fn layout() -> [Content; PAYLOAD_BITS] {
    // Bits 1 to 6 of the message are the high bits of the system frame number, so they stand before its low bits.
    let listed = ((1..=6).map(Content::Message))
        .chain((0..4).rev().map(Content::Sfn))
        .chain([Content::HalfFrame])
        .chain((0..3).map(Content::Extra))
        .chain([0].into_iter().chain(7..MESSAGE_BITS).map(Content::Message));
    let mut payload = [Content::HalfFrame; PAYLOAD_BITS];
    G.into_iter()
        .zip(listed)
        .for_each(|(place, content)| payload[place] = content);
    payload
}

/// Whether a bit is scrambled, if the last `ssb_bits` of the three extra bits belong to the SSB index. A receiver needs
/// the others to find the scrambling sequence, or knows them already.
pub fn is_scrambled(content: Content, ssb_bits: usize) -> bool {
    match content {
        Content::Sfn(1 | 2) | Content::HalfFrame => false,
        Content::Extra(place) => place + ssb_bits < 3,
        _ => true,
    }
}

/// The 32 bits that enter the chain of the PBCH.
pub(super) fn payload(message: &[bool], frame: &Frame) -> Vec<bool> {
    let ssb_bits = match frame.l_max {
        10 => 1,
        20 => 2,
        64 => 3,
        _ => 0,
    };
    let value = |content: Content| match content {
        Content::Message(place) => message[place],
        Content::Sfn(bit) => frame.sfn >> bit & 1 == 1,
        Content::HalfFrame => frame.half_frame,
        Content::Extra(place) if place + ssb_bits >= 3 => frame.ssb_index >> (5 - place) & 1 == 1,
        Content::Extra(place) => [frame.k_ssb_msb, false, frame.pdcch_repetition][place],
    };
    let skipped = usize::from(frame.sfn / 2 % 4) * (MOST_SCRAMBLED - ssb_bits);
    let mut c = gold::sequence(frame.c_init).skip(skipped);
    let bit =
        |content| value(content) ^ (is_scrambled(content, ssb_bits) && c.next() == Some(true));
    layout().map(bit).to_vec()
}
