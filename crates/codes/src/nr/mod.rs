//! The polar chain of 5G NR (3GPP TS 38.212), from a payload to its rate-matched bits.

mod channel;
mod encode;
pub mod orders;
pub mod samples;
mod set;
pub mod sizes;

use std::fmt;

pub use channel::Channel;
pub use channel::{CRC6, CRC11, CRC24C, Channels};
use sizes::Sizes;

use crate::error::Result;

/// How rate matching makes a block's E bits of its N.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Mode {
    /// E ≥ N: the bits are sent round and round.
    Repetition,
    /// E < N at a rate up to 7/16: the first N − E are left out.
    Puncturing,
    /// E < N at a higher rate: the last N − E are zeros, and are left out.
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

/// The chain for one channel, A and E. A long UCI has two blocks, which share N, K, the mode and the set.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    sizes: Sizes,
    block: crate::Code,
    parity_set: Vec<usize>,
}

impl Code {
    /// Works out the code for a payload of `a` bits that is sent as `e`, or names the rule that the pair breaks.
    pub fn new(channel: Channel, a: usize, e: usize) -> Result<Self> {
        let sizes = Sizes::new(channel, a, e)?;
        let ranked = set::ranked(&sizes);
        Ok(Self {
            parity_set: set::parity_indices(&sizes, &ranked),
            block: crate::Code::from_info_set(sizes.n(), ranked)?.non_systematic(),
            sizes,
        })
    }

    /// The code that a channel's figures are for, unless the user names another.
    #[doc(hidden)]
    pub fn usual(channel: Channel) -> Result<Self> {
        let (a, e) = channel.usual_pair();
        Self::new(channel, a, e)
    }

    /// The non-systematic code of a block. Its set has the parity-check indices too.
    #[doc(hidden)]
    pub fn block(&self) -> &crate::Code {
        &self.block
    }

    #[doc(hidden)]
    pub fn sizes(&self) -> &Sizes {
        &self.sizes
    }

    /// The channel.
    pub fn channel(&self) -> Channel {
        self.sizes.channel
    }

    /// The bits of a payload.
    pub fn a(&self) -> usize {
        self.sizes.a
    }

    /// The bits that are sent for it.
    pub fn e(&self) -> usize {
        self.sizes.e
    }

    /// The number of blocks: 1 or 2.
    pub fn blocks(&self) -> usize {
        self.sizes.blocks
    }

    /// The length of a block's polar code.
    pub fn n(&self) -> usize {
        self.block.n()
    }

    /// The bits of a block's payload, padding and CRC, without any parity-check bits.
    pub fn k(&self) -> usize {
        self.sizes.k
    }

    /// How a block is rate-matched.
    pub fn mode(&self) -> Mode {
        self.sizes.mode()
    }

    /// The indices of u that are not frozen, ascending: K of them, and those of [`Code::parity_set`].
    pub fn info_set(&self) -> Vec<usize> {
        self.block.info_set()
    }

    /// The indices of the parity-check bits, ascending. A UCI of 12 to 19 bits has three, and all else none.
    pub fn parity_set(&self) -> &[usize] {
        &self.parity_set
    }

    /// The word for the hardware's `s_axis_ctrl_tdata`. Only a DCI uses `rnti`.
    pub fn control_word(&self, rnti: u16) -> u64 {
        control_word(self.channel() as u8, self.a() as u16, self.e() as u16, rnti)
    }
}

/// Such as "dci, A = 40, E = 108".
impl fmt::Display for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{}, A = {}, E = {}",
            self.channel(),
            self.a(),
            self.e()
        )
    }
}

/// The higher bits of a control word are ignored.
pub const CONTROL_BITS_USED: usize = 50;

/// A control word of any fields, legal or not.
pub fn control_word(channel: u8, a: u16, e: u16, rnti: u16) -> u64 {
    u64::from(channel) << 48 | u64::from(rnti) << 32 | u64::from(e) << 16 | u64::from(a)
}
