//! Which pairs of A and E are allowed, and the sizes that follow from one. Clauses are those of TS 38.212.

use super::{CRC6, CRC11, CRC24C, Channel, Mode};
use crate::code::crc::Crc;
use crate::error::{Result, counted, refuse};

pub(crate) const MOST_BLOCK_E: usize = 8192;
/// A shorter DCI is padded to this, and a shorter UCI is not polar coded.
const LEAST_MESSAGE: usize = 12;
const LEAST_N: usize = 32;

/// A pair that is allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sizes {
    pub channel: Channel,
    pub a: usize,
    pub e: usize,
    pub blocks: usize,
    /// This and the rest are of one block.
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
        // 6.3.1.2.1
        let blocks = 1 + usize::from(a >= 1013 || (a >= 360 && e >= 1088));
        let k = a.div_ceil(blocks).max(LEAST_MESSAGE) + crc.degree();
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
        let (_, fixed) = Channel::Pbch.usual_pair();
        if channel == Channel::Pbch && e != fixed {
            refuse!("E = {e} is not allowed; pbch always has E = {fixed}");
        }
        let block = if blocks > 1 {
            "each of its two blocks"
        } else {
            "its block"
        };
        if self.block_e() < k + parity_bits {
            let parity = if parity_bits > 0 {
                ", and 3 parity-check bits"
            } else {
                ""
            };
            refuse!(
                "E = {e} is too few for {channel} with A = {a}: {block} has K = {k} bits with the CRC{parity}, \
                 so E must be at least {}",
                blocks * (k + parity_bits)
            );
        }
        if self.block_e() > MOST_BLOCK_E {
            refuse!(
                "E = {e} is too many for {channel} with A = {a}: {block} may send {MOST_BLOCK_E} bits, so E must \
                 be at most {}",
                blocks * (MOST_BLOCK_E + 1) - 1
            );
        }
        Ok(())
    }

    /// The bits that one block sends.
    pub fn block_e(&self) -> usize {
        self.e / self.blocks
    }

    /// 5.3.1
    pub fn n(&self) -> usize {
        let (k, e) = (self.k, self.block_e());
        let above = e.next_power_of_two();
        let is_just_over = 16 * e <= 9 * above && 16 * k < 9 * e;
        let for_e = if is_just_over { above / 2 } else { above };
        let for_k = 8 * k.next_power_of_two();
        for_e.min(for_k).min(self.channel.longest()).max(LEAST_N)
    }

    /// 5.4.1.1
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
        Channel::Pbch => format!("always has A = {most}"),
        Channel::Uci if a < least => format!("is polar coded only from A = {least} up"),
        _ => format!("has A from {least} to {most}"),
    };
    refuse!(
        "a payload of {} is not allowed; {channel} {rule}",
        counted(a, "bit")
    )
}
