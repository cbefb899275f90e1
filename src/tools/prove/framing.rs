//! The ways in which a source may send a frame, well formed or not, and the beats that each gives.

use fastrand::Rng;

use crate::design::Design;
use crate::encoder::frame::FrameCode;

/// A packet that is far too long has between one and two times this many extra beats, which overflows an 8-bit counter.
pub(super) const LONG_OVERRUN: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Framing {
    WellFormed,
    /// `s_axis_tlast` comes too early.
    Short,
    /// `s_axis_tlast` comes on the first beat, as when a beat is left over from the previous frame.
    OneBeat,
    /// `s_axis_tlast` never comes. This applies to encoders that also end a frame by counting its beats.
    MissingLast,
    /// A few beats follow the whole message.
    Long,
    FarTooLong,
    /// Only empty beats follow the whole message. Such a packet is well formed.
    EmptyEnd,
    /// A byte of the message is null, before the packet's last beat.
    NullByte,
    /// Every beat of the message has a null byte, and more bytes follow it. The packet is still flagged only once.
    ManyFaults,
    /// `s_axis_tdest` is a number that has no code. The frame may be too short or too long as well.
    UnknownCode,
    /// An illegal control word comes before the frame, with a payload to be dropped.
    AfterIllegalControl,
    /// The same, where that payload has hundreds of beats.
    AfterIllegalControlLong,
}

impl Framing {
    /// The cases that the interface defines for this design. `checks_null_bytes` is false for the RTL of a release that
    /// did not specify null bytes and empty beats.
    pub(super) fn all(design: &Design, checks_null_bytes: bool) -> Vec<Self> {
        let has_null_bytes = design.has_byte_streams() && checks_null_bytes;
        let framings = [
            (Self::Short, true),
            (Self::WellFormed, true),
            (Self::MissingLast, !design.needs_last()),
            (Self::OneBeat, true),
            (Self::Long, design.needs_last()),
            (Self::EmptyEnd, has_null_bytes),
            (Self::UnknownCode, !design.code_count().is_power_of_two()),
            (Self::AfterIllegalControl, design.has_control()),
            (Self::NullByte, has_null_bytes),
            (Self::ManyFaults, has_null_bytes),
        ];
        let applying = framings.into_iter().filter(|framing| framing.1);
        applying.map(|framing| framing.0).collect()
    }

    /// The cases that take hundreds of cycles, and so are sent only once.
    pub(super) fn slow(design: &Design) -> Vec<Self> {
        let framings = [
            design.needs_last().then_some(Self::FarTooLong),
            design
                .has_control()
                .then_some(Self::AfterIllegalControlLong),
        ];
        framings.into_iter().flatten().collect()
    }
}

/// The beats of an input frame, apart from their data.
pub(super) struct Packet {
    pub(super) beats: usize,
    /// How many bits of `s_axis_tdata` the encoder accepts, in the order in which they are sent. It pads the rest with
    /// zeros.
    pub(super) accepted_bits: usize,
    /// `s_axis_tkeep` of one beat after another, in a byte stream.
    pub(super) keep: Vec<bool>,
    pub(super) has_last: bool,
    pub(super) is_malformed: bool,
}

impl Packet {
    pub(super) fn new(
        design: &Design,
        code: &dyn FrameCode,
        framing: Framing,
        checks_null_bytes: bool,
        rng: &mut Rng,
    ) -> Self {
        // A byte stream is truncated at a byte, and any other stream at a word.
        let (width, is_bytes) = (design.input.data_width(), design.has_byte_streams());
        let unit = if is_bytes { 8 } else { width };
        let (units, lanes) = (code.input_bits().div_ceil(unit), width / unit);
        let whole_beats = units.div_ceil(lanes);
        let fewest = code.fewest_beats(units).max(usize::from(!is_bytes));
        let sent = match framing {
            Framing::Short if fewest < units => {
                [fewest, units - 1, rng.usize(fewest..units)][rng.usize(..3)]
            }
            Framing::OneBeat => fewest.max(lanes).min(units),
            _ => units,
        };

        let mut keep = vec![true; sent];
        // The last beat of a short packet may have no byte at all.
        if is_bytes && sent < units && (sent == 0 || rng.bool()) {
            keep.push(false);
        }
        // The rest of the beat that completes the message is ignored, kept or not.
        let spare = whole_beats * lanes - units;
        if sent == units {
            keep.resize(units + rng.usize(..=spare), true);
        }
        keep.resize(keep.len().next_multiple_of(lanes), false);

        let surplus = match framing {
            Framing::Long | Framing::EmptyEnd | Framing::ManyFaults => rng.usize(1..=3),
            Framing::FarTooLong => rng.usize(LONG_OVERRUN..=2 * LONG_OVERRUN),
            Framing::NullByte => usize::from(whole_beats == 1 || rng.bool()),
            _ => 0,
        };
        let beats = keep.len() / lanes + surplus;
        let is_long = matches!(
            framing,
            Framing::Long | Framing::FarTooLong | Framing::ManyFaults
        );
        if framing == Framing::Long && checks_null_bytes {
            // A single byte anywhere in those beats is one too many.
            let (first, byte) = (keep.len(), rng.usize(..surplus * lanes));
            keep.resize(beats * lanes, false);
            keep[first + byte] = true;
        }
        keep.resize(beats * lanes, is_long);
        if framing == Framing::NullByte {
            keep[rng.usize(..units.min((beats - 1) * lanes))] = false;
        }
        if framing == Framing::ManyFaults {
            for beat in keep[..units].chunks_mut(lanes) {
                beat[rng.usize(..beat.len())] = false;
            }
        }
        Self {
            beats,
            accepted_bits: sent * unit,
            keep,
            has_last: framing != Framing::MissingLast,
            is_malformed: sent < units || is_long || framing == Framing::NullByte,
        }
    }
}
