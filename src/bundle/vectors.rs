//! The frames of the bench. They depend on the design alone, on every platform.

use polargen_codes::error::Result;

use crate::design::Design;
use crate::design::frame::{Beats, Frame, number_bits, rearranged};
use crate::design::hardware::Core;

/// The first frame's message is this, repeated, so that the datasheet can state it for any K.
pub(super) const PATTERN: [bool; 7] = [true, true, false, true, false, false, false];

/// The codeword bits to aim for. A longer code gets fewer frames, but always one of each kind.
const BUDGET_BITS: usize = 1 << 14;
const KINDS: [Kind; 4] = [Kind::Plain, Kind::Short, Kind::Unended, Kind::Odd];
const MAX_FRAMES: usize = 16;

/// A frame as the source sends it, and what must come of it.
pub(super) struct Transfer {
    pub(super) control: Option<u64>,
    pub(super) sent: Beats,
    /// Whether the last beat has `s_axis_tlast`.
    pub(super) has_last: bool,
    pub(super) is_malformed: bool,
    /// Only a control word that is not allowed has none.
    pub(super) answer: Option<Beats>,
}

impl Transfer {
    /// A frame with nothing wrong.
    pub(super) fn of(design: &Design, frame: &Frame) -> Self {
        Self {
            control: frame.control,
            sent: frame.input(design),
            has_last: true,
            is_malformed: false,
            answer: Some(frame.output(design)),
        }
    }
}

/// What is special about a frame.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Plain,
    Short,
    /// It has no `s_axis_tlast`, or in a byte stream it has too many beats.
    Unended,
    /// It brings frozen values of its own, or a number with no code, if the encoder takes such things. In a byte
    /// stream, an empty beat ends it.
    Odd,
}

/// SplitMix64. It is here, and no dependency, because an update must not change a bundle.
#[derive(Default)]
pub(super) struct Noise(u64);

impl Noise {
    pub(super) fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((z ^ (z >> 31)) % limit as u64) as usize
    }

    /// Bits that are 1 with a chance of `eighths` in 8.
    pub(super) fn bits(&mut self, count: usize, eighths: usize) -> Vec<bool> {
        (0..count).map(|_| self.below(8) < eighths).collect()
    }

    /// Cuts a frame to `count` beats, or adds beats of noise, whose bytes are all kept or all null.
    pub(super) fn resize(&mut self, beats: &mut Beats, count: usize, keeps: bool) {
        for (field, bits) in &mut beats.fields {
            let added = count.saturating_sub(beats.count) * field.width;
            bits.extend(match field.name {
                "keep" => vec![keeps; added],
                _ => self.bits(added, 4),
            });
            bits.truncate(count * field.width);
        }
        beats.count = count;
    }
}

pub(super) fn worked_message(design: &Design) -> Vec<bool> {
    PATTERN
        .into_iter()
        .cycle()
        .take(design.message_bits())
        .collect()
}

/// The datasheet's worked frame, random ones of each kind in turn, and a plain one of every other code.
pub(super) fn transfers(design: &Design) -> Result<Vec<Transfer>> {
    let worked = Frame::of_message(design, 0, &worked_message(design))?;
    let mut transfers = vec![Transfer::of(design, &worked)];
    let (mut noise, codes) = (Noise::default(), design.codes.len());
    for number in 1..(BUDGET_BITS / (design.rows * design.p)).clamp(KINDS.len(), MAX_FRAMES) {
        let code = if design.several {
            noise.below(codes)
        } else {
            0
        };
        transfers.push(random(
            design,
            code,
            KINDS[number % KINDS.len()],
            &mut noise,
        )?);
    }
    for code in 1..codes {
        transfers.push(random(design, code, Kind::Plain, &mut noise)?);
    }
    Ok(transfers)
}

fn random(design: &Design, code: usize, kind: Kind, noise: &mut Noise) -> Result<Transfer> {
    let has_no_code = kind == Kind::Odd && !design.codes.len().is_power_of_two();
    let code = if has_no_code { 0 } else { code };
    let mut sent = whole(design, code, kind, noise)?.input(design);
    let (beats, is_bytes) = (sent.count, design.hardware.bus_width.is_some());

    // With a code at run time, only a frame of over half the length is completed to the same one.
    let fewest = 1 + if design.runtime_code { beats / 2 } else { 0 };
    let count = match kind {
        Kind::Short if fewest < beats => fewest + noise.below(beats - fewest),
        Kind::Unended if is_bytes => beats + 1 + noise.below(2),
        Kind::Odd if is_bytes => beats + 1,
        _ => beats,
    };
    noise.resize(&mut sent, count, kind != Kind::Odd);
    let mut taken = sent.clone();
    if let Some(dest) = sent.field_mut("dest").filter(|_| has_no_code) {
        let width = dest.len() / taken.count;
        dest[..width].copy_from_slice(&number_bits(design.codes.len(), width));
    }

    // The encoder completes what is missing with zeros, and drops what is too much.
    let mut in_frame_order = |name: &str| {
        let (width, bits) = (design.input.data_width(), taken.field_mut(name)?);
        bits.resize(beats * width, false);
        Some(rearranged(design, bits, width))
    };
    let (data, mask) = (
        in_frame_order("data").unwrap_or_default(),
        in_frame_order("user"),
    );
    Ok(Transfer {
        control: None,
        answer: Some(Frame::of_input(design, code, data, mask)?.output(design)),
        has_last: is_bytes || kind != Kind::Unended,
        is_malformed: has_no_code || (count != beats && kind != Kind::Odd),
        sent,
    })
}

/// A random frame with nothing missing.
fn whole(design: &Design, code: usize, kind: Kind, noise: &mut Noise) -> Result<Frame> {
    let halvings = match kind {
        _ if !design.runtime_code => 0,
        Kind::Unended => 0,
        // Only a frame of four beats or more can end at no power of two.
        Kind::Short => noise.below(design.log_rows.saturating_sub(1).max(1)),
        Kind::Plain | Kind::Odd => noise.below(design.log_rows + 1),
    };
    let length = design.input.bits[code].next_multiple_of(design.input.data_width()) >> halvings;
    let data = noise.bits(length, 4);
    let has_own_frozen_values = kind == Kind::Odd && design.hardware.core != Core::TwoPass;
    if !(design.packed || design.runtime_code || has_own_frozen_values) {
        return Frame::of_message(design, code, &data[..design.code().k()]);
    }
    let mask = design.runtime_code.then(|| {
        let eighths = 1 + noise.below(7);
        noise.bits(length, eighths)
    });
    Frame::of_input(design, code, data, mask)
}
