//! The values that belong to one frame beside its channel, A and E, and their places in the control word.

use std::ops::Range;

use super::{Channel, Channels, Code, gold};
use crate::error::{Result, refuse};

pub const MAX_CELL: u32 = 1007;
const MAX_SIDELINK_ID: u32 = 671;
pub const MAX_C_INIT: u32 = (1 << gold::STATE_BITS) - 1;
pub const MAX_SFN: u16 = 1023;
/// The values of L, in the order of their numbers in the control word.
pub const L_VALUES: [u8; 5] = [4, 8, 10, 20, 64];
/// The first-stage SCI is always scrambled with this c_init (TS 38.211, 8.3.2.1).
const SCI1_C_INIT: u32 = 1010;

/// Where each field lies in a control word.
pub mod field {
    use std::ops::Range;

    pub const RNTI: Range<usize> = 32..48;
    pub const C_INIT: Range<usize> = 64..95;
    pub const UNSCRAMBLED: Range<usize> = 95..96;
    pub const SSB_INDEX: Range<usize> = 96..102;
    pub const L: Range<usize> = 102..105;
    /// The half frame, the top bit of k_SSB, the flag for PDCCH repetition, and the SFN mod 16.
    pub const TIMING: Range<usize> = 105..112;
}

/// What one frame needs beside its payload: an RNTI, its scrambling, and the timing of a synchronization signal block
/// (SSB). A channel ignores the values that it has no use for, and [`Code::encode_frame`] checks the others.
///
/// The default is a frame that is not scrambled, in which every value is 0 and L is 4.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The RNTI that masks the CRC of a DCI.
    pub rnti: u16,
    /// Whether the rate-matched bits get the scrambling of TS 38.211.
    pub is_scrambled: bool,
    /// The start of the scrambling sequence, below 2^31. For the PBCH and the MIB it is the cell, from 0 to 1007. The MIB
    /// needs it even if `is_scrambled` is not set. [`Channel::usual_c_init`] gives it for a cell.
    pub c_init: u32,
    /// The index of the SSB, which must be below `l_max`. It is for the MIB, and for a scrambled PBCH.
    pub ssb_index: u8,
    /// L, the number of candidate SSBs in a half frame: 4, 8, 10, 20 or 64.
    pub l_max: u8,
    /// The system frame number, from 0 to 1023. The MIB takes its four low bits from here, and the others from the message.
    pub sfn: u16,
    /// Whether the MIB is sent in the second half of its frame.
    pub half_frame: bool,
    /// The bit of k_SSB that has weight 16. The MIB has it unless L is 64.
    pub k_ssb_msb: bool,
    /// The flag of Release 19 for PDCCH repetition, which was a reserved bit before. The MIB has it if L is 4 or 8.
    pub pdcch_repetition: bool,
}

impl Default for Frame {
    fn default() -> Self {
        Self {
            rnti: 0,
            is_scrambled: false,
            c_init: 0,
            ssb_index: 0,
            l_max: L_VALUES[0],
            sfn: 0,
            half_frame: false,
            k_ssb_msb: false,
            pdcch_repetition: false,
        }
    }
}

impl Frame {
    /// Whether a frame of this channel uses the SSB's index and L. Its c_init is then a cell.
    #[doc(hidden)]
    pub fn has_ssb(&self, channel: Channel) -> bool {
        channel == Channel::Mib || (channel == Channel::Pbch && self.is_scrambled)
    }

    #[doc(hidden)]
    pub fn has_c_init(&self, channel: Channel) -> bool {
        self.is_scrambled || channel == Channel::Mib
    }

    /// Refuses a value that this channel uses and that is out of range. The error names it as its field is named.
    #[doc(hidden)]
    pub fn check(&self, channel: Channel) -> Result<()> {
        let Self {
            c_init,
            ssb_index,
            l_max,
            sfn,
            ..
        } = *self;
        if self.has_ssb(channel) {
            if c_init > MAX_CELL {
                refuse!(
                    "c_init {c_init} is out of range; for {channel} it is the cell, which goes from 0 to {MAX_CELL}"
                );
            }
            if !L_VALUES.contains(&l_max) {
                refuse!("l_max {l_max} is not allowed; L is 4, 8, 10, 20 or 64");
            }
            if ssb_index >= l_max {
                refuse!(
                    "ssb_index {ssb_index} is out of range; with L = {l_max} it goes from 0 to {}",
                    l_max - 1
                );
            }
        }
        if self.is_scrambled && c_init > MAX_C_INIT {
            refuse!("c_init {c_init} is out of range; it goes from 0 to 2^31 - 1");
        }
        if channel == Channel::Mib && sfn > MAX_SFN {
            refuse!("sfn {sfn} is out of range; it goes from 0 to {MAX_SFN}");
        }
        Ok(())
    }

    /// The number of bits of the Gold sequence that come before those of this frame (TS 38.211, 7.3.3.1).
    pub(super) fn skipped_bits(&self, channel: Channel) -> usize {
        let v = self.ssb_index % self.l_max.clamp(4, 8);
        usize::from(self.has_ssb(channel)) * usize::from(v) * Channel::Pbch.usual_pair().1
    }

    /// Reads the values from a control word for an encoder of `channels`. It is the inverse of [`Code::full_control_word`].
    #[doc(hidden)]
    pub fn of_control_word(word: u128, channels: &Channels) -> Self {
        let value = |bits: Range<usize>| (word >> bits.start) as u32 & ((1 << bits.len()) - 1);
        let timing = value(field::TIMING);
        Self {
            rnti: value(field::RNTI) as u16,
            is_scrambled: channels.is_scrambled() && value(field::UNSCRAMBLED) == 0,
            c_init: value(field::C_INIT),
            ssb_index: value(field::SSB_INDEX) as u8,
            l_max: L_VALUES.get(value(field::L) as usize).copied().unwrap_or(0),
            half_frame: timing & 1 != 0,
            k_ssb_msb: timing & 2 != 0,
            pdcch_repetition: timing & 4 != 0,
            sfn: (timing >> 3) as u16,
        }
    }
}

impl Channel {
    /// The c_init that this channel usually has in a cell or, on the sidelink, for a sidelink identity.
    ///
    /// For a DCI, that is the one of a common search space. A UCI and a second-stage SCI have none, because theirs also
    /// depends on the RNTI or on the first-stage SCI.
    pub fn usual_c_init(self, cell: u32) -> Result<u32> {
        let (noun, most) = match self {
            Self::Uci => refuse!(
                "uci has no c_init that follows from the cell alone; it is RNTI * 2^15 + ID"
            ),
            Self::Sci2 => refuse!(
                "sci2 has no c_init that follows from the cell alone; it is ID * 2^15 + 1010, \
                 where ID is the last 16 bits of the first-stage SCI's CRC"
            ),
            Self::Psbch | Self::Sci1 => ("a sidelink identity", MAX_SIDELINK_ID),
            Self::Dci | Self::Pbch | Self::Mib => ("a cell", MAX_CELL),
        };
        if cell > most {
            refuse!("{noun} goes from 0 to {most}, so {cell} is out of range");
        }
        Ok(if self == Self::Sci1 {
            SCI1_C_INIT
        } else {
            cell
        })
    }
}

impl Code {
    /// The control word of a frame, for an encoder of `channels`. It has [`Channels::control_bits`] bits.
    pub fn full_control_word(&self, frame: &Frame, channels: &Channels) -> Result<u128> {
        let channel = self.channel();
        if !channels.contains(&channel) {
            refuse!("{channel} is not among the encoder's channels, which are {channels}");
        }
        if frame.is_scrambled && !channels.is_scrambled() {
            refuse!("the frame is scrambled, but the encoder was built without scrambling");
        }
        frame.check(channel)?;
        let flags = [frame.half_frame, frame.k_ssb_msb, frame.pdcch_repetition].map(u32::from);
        let fields = [
            (field::C_INIT, frame.c_init),
            (field::UNSCRAMBLED, (!frame.is_scrambled).into()),
            (field::SSB_INDEX, frame.ssb_index.into()),
            (
                field::L,
                L_VALUES.iter().position(|&l| l == frame.l_max).unwrap_or(0) as u32,
            ),
            (
                field::TIMING,
                flags[0] | flags[1] << 1 | flags[2] << 2 | u32::from(frame.sfn % 16) << 3,
            ),
        ];
        let used = self.used_control_bits(frame, channels);
        let placed =
            fields.map(|(bits, value)| u128::from(value) << bits.start & mask(bits) & used);
        Ok(placed
            .into_iter()
            .fold(self.control_word(frame.rnti).into(), |word, field| {
                word | field
            }))
    }

    /// The bits of that word which the encoder reads.
    #[doc(hidden)]
    pub fn used_control_bits(&self, frame: &Frame, channels: &Channels) -> u128 {
        let channel = self.channel();
        let fields = [
            (0..field::RNTI.start, true),
            (field::RNTI, channel == Channel::Dci),
            (
                field::RNTI.end..field::RNTI.end + channels.channel_bits(),
                true,
            ),
            (field::C_INIT, frame.has_c_init(channel)),
            (field::UNSCRAMBLED, channels.is_scrambled()),
            (field::SSB_INDEX.start..field::L.end, frame.has_ssb(channel)),
            (field::TIMING, channel == Channel::Mib),
        ];
        fields
            .into_iter()
            .filter(|field| field.1)
            .map(|field| mask(field.0))
            .sum()
    }
}

/// A control word in which these bits are set.
pub fn mask(bits: Range<usize>) -> u128 {
    ((1 << bits.len()) - 1) << bits.start
}
