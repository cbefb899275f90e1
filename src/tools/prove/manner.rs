//! The ways in which a source may send a frame, well formed or not, and the beats that each gives.

use fastrand::Rng;

use crate::design::Design;
use crate::encoder::frame::FrameCode;

/// A packet that is far too long has from so many beats too many up to twice that, which overflows a counter of 8 bits.
pub(super) const FAR_TOO_MANY: usize = 300;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Manner {
    Whole,
    /// `s_axis_tlast` comes too early.
    Short,
    /// It comes on the first beat, as when a beat is left over from the frame before.
    OneBeat,
    /// It does not come at all, where the count of beats ends a frame too.
    Unended,
    /// A few beats follow the whole message.
    Long,
    FarTooLong,
    /// Only beats with no byte follow the whole message, which is well formed.
    EmptyEnd,
    /// A byte of the message is null, before the packet's last beat.
    NullByte,
    /// `s_axis_tdest` is a number that has no code. The frame may be too short or too long as well.
    UnknownCode,
    /// A control word that is not allowed comes before the frame, with a payload to be dropped.
    AfterRefusal,
    /// The same, where that payload has hundreds of beats.
    AfterLongRefusal,
}

impl Manner {
    /// Those that the interface defines for this design. `checks_null_bytes` is false for RTL from before
    /// the interface said what a null byte and an empty beat do.
    pub(super) fn all(design: &Design, checks_null_bytes: bool) -> Vec<Self> {
        let has_null_bytes = design.has_byte_streams() && checks_null_bytes;
        let manners = [
            (Self::Short, true),
            (Self::Whole, true),
            (Self::Unended, !design.needs_last()),
            (Self::OneBeat, true),
            (Self::Long, design.needs_last()),
            (Self::EmptyEnd, has_null_bytes),
            (Self::UnknownCode, !design.code_count().is_power_of_two()),
            (Self::AfterRefusal, design.has_control()),
            (Self::NullByte, has_null_bytes),
        ];
        let applying = manners.into_iter().filter(|manner| manner.1);
        applying.map(|manner| manner.0).collect()
    }

    /// Those that take hundreds of cycles, and so are sent only once.
    pub(super) fn slow(design: &Design) -> Vec<Self> {
        let manners = [
            design.needs_last().then_some(Self::FarTooLong),
            design.has_control().then_some(Self::AfterLongRefusal),
        ];
        manners.into_iter().flatten().collect()
    }
}

/// The beats of an input frame, apart from their data.
pub(super) struct Packet {
    pub(super) beats: usize,
    /// The bits of `s_axis_tdata` that the encoder takes, in the order of travel. It makes up the rest with zeros.
    pub(super) arriving: usize,
    /// `s_axis_tkeep` of one beat after another, in a byte stream.
    pub(super) keep: Vec<bool>,
    pub(super) has_last: bool,
    pub(super) is_malformed: bool,
}

impl Packet {
    pub(super) fn new(
        design: &Design,
        code: &dyn FrameCode,
        manner: Manner,
        checks_null_bytes: bool,
        rng: &mut Rng,
    ) -> Self {
        // A byte stream is cut in bytes, and any other stream in words.
        let (width, is_bytes) = (design.input.data_width(), design.has_byte_streams());
        let unit = if is_bytes { 8 } else { width };
        let (units, lanes) = (code.input_bits().div_ceil(unit), width / unit);
        let whole_beats = units.div_ceil(lanes);
        let fewest = code.fewest_beats(units).max(usize::from(!is_bytes));
        let sent = match manner {
            Manner::Short if fewest < units => {
                [fewest, units - 1, rng.usize(fewest..units)][rng.usize(..3)]
            }
            Manner::OneBeat => fewest.max(lanes).min(units),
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

        let surplus = match manner {
            Manner::Long | Manner::EmptyEnd => rng.usize(1..=3),
            Manner::FarTooLong => rng.usize(FAR_TOO_MANY..=2 * FAR_TOO_MANY),
            Manner::NullByte => usize::from(whole_beats == 1 || rng.bool()),
            _ => 0,
        };
        let beats = keep.len() / lanes + surplus;
        let is_long = matches!(manner, Manner::Long | Manner::FarTooLong);
        if manner == Manner::Long && checks_null_bytes {
            // A single byte anywhere in those beats is one too many.
            let (first, byte) = (keep.len(), rng.usize(..surplus * lanes));
            keep.resize(beats * lanes, false);
            keep[first + byte] = true;
        }
        keep.resize(beats * lanes, is_long);
        if manner == Manner::NullByte {
            keep[rng.usize(..units.min((beats - 1) * lanes))] = false;
        }
        Self {
            beats,
            arriving: sent * unit,
            keep,
            has_last: manner != Manner::Unended,
            is_malformed: sent < units || is_long || manner == Manner::NullByte,
        }
    }
}
