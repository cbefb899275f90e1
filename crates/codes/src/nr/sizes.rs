//! The allowed values of A and E, and the sizes that follow from them. The numbers in brackets are clauses of 3GPP TS
//! 38.212.

use std::fmt;

use super::channel::{CRC6, CRC11, CRC24C, Channel};
use super::mib;
use crate::code::crc::Crc;
use crate::error::{Result, counted, refuse};

pub(crate) const MAX_BLOCK_E: usize = 8192;
/// The most bits of a second-stage SCI (8.4.4).
const MAX_SCI2_E: usize = 4096;
/// A shorter DCI is padded to this length (7.3.1), and a shorter UCI is not polar coded (6.3.1.2).
const MIN_MESSAGE: usize = 12;
const MIN_N: usize = 32;

/// How bit selection takes the E bits of a code block from its circular buffer of N bits (TS 38.212, 5.4.1.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// E ≥ N. The circular buffer is read from its start, and wraps around.
    Repetition,
    /// E < N and K/E ≤ 7/16. The first N − E bits of the circular buffer are not sent.
    Puncturing,
    /// E < N and K/E > 7/16. The last N − E bits of the circular buffer are zeros, and are not sent.
    Shortening,
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Repetition => "repetition",
            Self::Puncturing => "puncturing",
            Self::Shortening => "shortening",
        })
    }
}

/// The sizes of the chain for an A and an E that the standard allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub channel: Channel,
    pub a: usize,
    pub e: usize,
    pub blocks: usize,
    /// This field and those below describe one code block.
    pub crc: Crc,
    pub k: usize,
    pub(crate) parity_bits: usize,
}

impl Sizes {
    pub fn new(channel: Channel, a: usize, e: usize) -> Result<Self> {
        check_payload(channel, a)?;
        let (crc, parity_bits) = match (channel, a) {
            (Channel::Uci, ..20) => (CRC6, 3),
            (Channel::Uci, _) => (CRC11, 0),
            _ => (CRC24C, 0),
        };
        // Code block segmentation (6.3.1.2.1).
        let blocks = 1 + usize::from(a >= 1013 || (a >= 360 && e >= 1088));
        let payload_bits = if channel == Channel::Mib {
            mib::PAYLOAD_BITS
        } else {
            a
        };
        let k = payload_bits.div_ceil(blocks).max(MIN_MESSAGE) + crc.degree();
        let sizes = Self {
            channel,
            a,
            e,
            blocks,
            crc,
            k,
            parity_bits,
        };
        sizes.check_output()?;
        Ok(sizes)
    }

    fn check_output(&self) -> Result<()> {
        let Self {
            channel,
            a,
            e,
            blocks,
            k,
            parity_bits,
            ..
        } = *self;
        let fixed = channel.fixed_lengths();
        if !fixed.is_empty() && !fixed.contains(&e) {
            let allowed = Vec::from_iter(fixed.iter().map(usize::to_string)).join(" or ");
            refuse!("E = {e} is not allowed; {channel} always has E = {allowed}");
        }
        if channel == Channel::Sci2 && (e % 2 == 1 || e > MAX_SCI2_E) {
            refuse!(
                "E = {e} is not allowed; sci2 is sent in QPSK, so its E is even, and is at most {MAX_SCI2_E}"
            );
        }
        let block = if blocks > 1 {
            "each of its two code blocks"
        } else {
            "its code block"
        };
        if self.block_e() < k + parity_bits {
            let parity = if parity_bits > 0 {
                ", and 3 parity-check bits"
            } else {
                ""
            };
            refuse!(
                "E = {e} is too small for {channel} with A = {a}: {block} has K = {k} bits with the CRC{parity}, \
                 so E must be at least {}",
                blocks * (k + parity_bits)
            );
        }
        if self.block_e() > MAX_BLOCK_E {
            refuse!(
                "E = {e} is too large for {channel} with A = {a}: {block} may send {MAX_BLOCK_E} bits, so E must \
                 be at most {}",
                blocks * (MAX_BLOCK_E + 1) - 1
            );
        }
        Ok(())
    }

    /// E_r, the number of rate-matched bits of one code block.
    pub fn block_e(&self) -> usize {
        self.e / self.blocks
    }

    /// The mother code length N (5.3.1).
    pub fn n(&self) -> usize {
        let (k, e) = (self.k, self.block_e());
        let above = e.next_power_of_two();
        let is_just_over = 16 * e <= 9 * above && 16 * k < 9 * e;
        let for_e = if is_just_over { above / 2 } else { above };
        let for_k = 8 * k.next_power_of_two();
        for_e.min(for_k).min(self.channel.longest()).max(MIN_N)
    }

    /// The mode of bit selection (5.4.1.2).
    pub fn mode(&self) -> Mode {
        match self.block_e() {
            e if e >= self.n() => Mode::Repetition,
            e if 16 * self.k <= 7 * e => Mode::Puncturing,
            _ => Mode::Shortening,
        }
    }
}

fn check_payload(channel: Channel, a: usize) -> Result<()> {
    let (least, most) = channel.payloads().into_inner();
    if (least..=most).contains(&a) {
        return Ok(());
    }
    let rule = match channel {
        _ if least == most => format!("always has A = {most}"),
        Channel::Uci if a < least => format!("is polar coded only from A = {least} up"),
        _ => format!("has A from {least} to {most}"),
    };
    refuse!(
        "a payload of {} is not allowed; {channel} {rule}",
        counted(a, "bit")
    )
}
