//! The frames of the bundle's testbench. They depend on the design alone, and are the same on every platform.

use polargen_codes::error::Result;

use super::frame::{Beats, Frame, FrameCode, SharedCode, number_bits};
use crate::design::Design;
use crate::design::stream::Signal;

/// The message of the worked example repeats this pattern, so that the datasheet can state it for any K.
pub(crate) const PATTERN: [bool; 7] = [true, true, false, true, false, false, false];

/// The codeword bits to aim for. A longer code gets fewer frames, but always one of each variant.
const BUDGET_BITS: usize = 1 << 14;
const MAX_FRAMES: usize = 16;

pub(crate) fn worked_message(code: &dyn FrameCode) -> Vec<bool> {
    PATTERN
        .into_iter()
        .cycle()
        .take(code.message_bits())
        .collect()
}

/// A frame as the source sends it, well-formed or not, and what the encoder must make of it.
pub(crate) struct TestVector {
    pub(crate) control: Option<u128>,
    pub(crate) sent: Beats,
    /// Whether the last beat has `s_axis_tlast`.
    pub(crate) has_last: bool,
    pub(crate) is_malformed: bool,
    /// Only a frame whose control word is refused has none.
    pub(crate) expected_output: Option<Beats>,
}

impl From<Frame> for TestVector {
    fn from(frame: Frame) -> Self {
        Self {
            control: frame.control,
            sent: frame.input,
            has_last: true,
            is_malformed: false,
            expected_output: Some(frame.output),
        }
    }
}

/// What is special about a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Variant {
    Plain,
    Short,
    /// It has no `s_axis_tlast`, or in a byte stream it has too many beats.
    MissingLast,
    /// It brings its own frozen values, or a number that has no code, if the encoder takes such things. In a byte
    /// stream, an empty beat ends it.
    Unusual,
}

impl Variant {
    /// The variant of each random frame.
    pub(super) fn sequence(design: &Design) -> impl Iterator<Item = Self> + use<> {
        let all = [Self::Plain, Self::Short, Self::MissingLast, Self::Unusual];
        let count = (BUDGET_BITS / design.datapath.n()).clamp(all.len(), MAX_FRAMES);
        all.into_iter().cycle().take(count).skip(1)
    }

    /// Whether the frame has a number with no code, for which the encoder uses code 0.
    pub(super) fn has_unknown_code(self, design: &Design) -> bool {
        self == Self::Unusual && !design.code_count().is_power_of_two()
    }

    /// Sends `data` in this way. The encoder completes what is missing with zeros, and drops what is too much.
    pub(super) fn apply(
        self,
        design: &Design,
        code: &SharedCode,
        data: &[bool],
        noise: &mut Noise,
    ) -> Result<TestVector> {
        let mut sent = Frame::of_input(design, &**code, data)?.input;
        let (beats, is_bytes) = (sent.count, design.has_byte_streams());
        let fewest = code.fewest_beats(beats).max(1);
        let count = match self {
            Self::Short if fewest < beats => fewest + noise.below(beats - fewest),
            Self::MissingLast if is_bytes => beats + 1 + noise.below(2),
            Self::Unusual if is_bytes => beats + 1,
            _ => beats,
        };
        noise.resize(&mut sent, count, self != Self::Unusual);
        let mut taken = sent.clone();
        let has_unknown_code = self.has_unknown_code(design);
        if let Some(dest) = sent.field_mut(Signal::Dest).filter(|_| has_unknown_code) {
            let width = dest.len() / count;
            dest[..width].copy_from_slice(&number_bits(design.code_count(), width));
        }

        let layout = design.input_layout();
        let [data, mask] = [Signal::Data, Signal::User].map(|signal| {
            let bits = taken.field_mut(signal)?;
            bits.resize(beats * layout.width, false);
            Some(layout.rearranged(bits))
        });
        let input = &data.unwrap_or_default()[..code.input_bits()];
        let expected = code.expected(input, &mask.unwrap_or_default())?;
        Ok(TestVector {
            control: None,
            sent,
            has_last: is_bytes || self != Self::MissingLast,
            is_malformed: has_unknown_code || (count != beats && self != Self::Unusual),
            expected_output: Some(Beats::of_output(design, code.number(), &expected)),
        })
    }
}

/// SplitMix64. It is written out here because the update of a dependency must not change a bundle.
#[derive(Default)]
pub(super) struct Noise(u64);

impl Noise {
    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % limit as u64) as usize
    }

    /// Bits that are 1 with a probability of `eighths` in 8.
    pub(super) fn bits(&mut self, count: usize, eighths: usize) -> Vec<bool> {
        (0..count).map(|_| self.below(8) < eighths).collect()
    }

    /// Cuts a frame to `count` beats, or adds beats of noise whose bytes are all kept or all null.
    pub(super) fn resize(&mut self, beats: &mut Beats, count: usize, keeps: bool) {
        for (field, bits) in &mut beats.fields {
            let added = count.saturating_sub(beats.count) * field.width;
            bits.extend(match field.signal {
                Signal::Keep => vec![keeps; added],
                _ => self.bits(added, 4),
            });
            bits.truncate(count * field.width);
        }
        beats.count = count;
    }
}
