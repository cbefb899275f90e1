//! Where the bits of a frame lie in bytes and in the beats of a stream.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// Where bit j of a frame lies in byte j div 8.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum BitOrder {
    /// At bit j mod 8
    #[default]
    LsbFirst,
    /// At bit 7 - j mod 8
    MsbFirst,
}

impl BitOrder {
    /// The error for a bit order that is given to an encoder with no byte streams.
    #[doc(hidden)]
    pub const NEEDS_A_BUS: &str = "--bit-order cannot be used without --bus-width, because only a bus carries bytes; remove it";

    /// Converts a byte between this order and LSB-first order, in either direction.
    pub(crate) fn convert(self, byte: u8) -> u8 {
        match self {
            Self::LsbFirst => byte,
            Self::MsbFirst => byte.reverse_bits(),
        }
    }
}

/// How a frame is cut into the beats of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BeatLayout {
    pub width: usize,
    /// Whether the word with the highest indices is sent first.
    pub is_descending: bool,
    pub bit_order: BitOrder,
}

impl BeatLayout {
    /// Converts between the order of a frame's indices and the order of transmission, in either direction. The last
    /// word is padded with zeros.
    pub fn rearranged<T: Clone + Default>(self, bits: &[T]) -> Vec<T> {
        let mut bits = bits.to_vec();
        bits.resize(bits.len().next_multiple_of(self.width), T::default());
        if self.bit_order == BitOrder::MsbFirst {
            bits.chunks_mut(8).for_each(<[T]>::reverse);
        }
        match self.is_descending {
            true => bits.rchunks(self.width).flatten().cloned().collect(),
            false => bits,
        }
    }
}
