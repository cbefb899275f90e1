//! The polar chain of 5G NR (3GPP TS 38.212), from a payload to its rate-matched bits, and their scrambling (TS 38.211).

mod channel;
mod encode;
pub mod frame;
pub mod gold;
pub mod interleavers;
pub mod mib;
pub mod samples;
mod set;
pub mod sizes;

use std::fmt;

pub use channel::{CRC6, CRC11, CRC24C, Channel, Channels};
pub(crate) use encode::PARITY_CYCLE;
pub use frame::Frame;
pub use sizes::Mode;
use sizes::Sizes;

use crate::error::Result;

/// The encoding chain for one 5G channel, payload size A and output size E.
///
/// A long UCI is segmented into two code blocks, which have the same N, K, mode and information set.
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    sizes: Sizes,
    block: crate::Code,
    parity_set: Vec<usize>,
}

impl Code {
    /// Derives the code for a payload of `a` bits and an output of `e` bits. An error names the rule that they break.
    pub fn new(channel: Channel, a: usize, e: usize) -> Result<Self> {
        let sizes = Sizes::new(channel, a, e)?;
        let ranked = set::ranked(&sizes);
        Ok(Self {
            parity_set: set::parity_indices(&sizes, &ranked),
            block: crate::Code::from_info_set(sizes.n(), ranked)?.non_systematic(),
            sizes,
        })
    }

    /// The default code of a 5G channel, for which figures are stated.
    #[doc(hidden)]
    pub fn usual(channel: Channel) -> Result<Self> {
        let (a, e) = channel.usual_pair();
        Self::new(channel, a, e)
    }

    /// The non-systematic mother code of a code block. Its information set includes the parity-check indices.
    #[doc(hidden)]
    pub fn block(&self) -> &crate::Code {
        &self.block
    }

    #[doc(hidden)]
    pub fn sizes(&self) -> &Sizes {
        &self.sizes
    }

    /// The 5G channel.
    pub fn channel(&self) -> Channel {
        self.sizes.channel
    }

    /// A, the number of payload bits.
    pub fn a(&self) -> usize {
        self.sizes.a
    }

    /// E, the number of rate-matched bits of all code blocks together.
    pub fn e(&self) -> usize {
        self.sizes.e
    }

    /// The number of code blocks, which is 1 or 2.
    pub fn blocks(&self) -> usize {
        self.sizes.blocks
    }

    /// N, the length of the mother code.
    pub fn n(&self) -> usize {
        self.block.n()
    }

    /// K, the number of bits in a code block. It includes any padding and the CRC, but no parity-check bits.
    pub fn k(&self) -> usize {
        self.sizes.k
    }

    /// How the bits of a code block are selected from its circular buffer.
    pub fn mode(&self) -> Mode {
        self.sizes.mode()
    }

    /// The indices of u that are not frozen, ascending: K of them, and those of [`Code::parity_set`].
    pub fn info_set(&self) -> Vec<usize> {
        self.block.info_set()
    }

    /// The indices of the parity-check bits, ascending. A UCI of 12 to 19 bits has three, and no other payload has any.
    pub fn parity_set(&self) -> &[usize] {
        &self.parity_set
    }

    /// Packs the 5G channel, A, E and the RNTI into the control word of a frame. Only a DCI uses `rnti`.
    ///
    /// An encoder that scrambles or has the MIB needs [`Code::full_control_word`].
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

/// Packs any field values into a control word, whether the standard allows them or not.
pub fn control_word(channel: u8, a: u16, e: u16, rnti: u16) -> u64 {
    u64::from(channel) << 48 | u64::from(rnti) << 32 | u64::from(e) << 16 | u64::from(a)
}
