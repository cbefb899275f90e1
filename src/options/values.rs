//! The values of the hardware options that take one of a few words.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

/// The architecture of the encoder core.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Core {
    /// Any width, N/P cycles per frame
    #[default]
    Lanes,
    /// The paper's machine as published, for 1 or 2 bits per cycle
    Paper,
    /// The benchmark's baseline: transform, mask, transform
    #[doc(hidden)]
    #[value(hide = true)]
    TwoPass,
    /// One frame per cycle, for one fixed code with N up to 8192
    Unrolled,
}

/// What an input frame holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Input {
    /// The K message bits
    Packed,
    /// N bits: message bits and frozen values, each in its position
    Aligned,
}

/// The order of the words of a frame, on both streams.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    /// The highest word first, with no buffer
    #[default]
    Descending,
    /// Word 0 first, with a buffer on each side
    Ascending,
}

/// The technology that memories and constraints are chosen for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Target {
    /// Any tool: the mapping of memories is left to it
    #[default]
    Generic,
    /// Lattice iCE40
    Ice40,
    /// Lattice ECP5
    Ecp5,
    /// AMD (Xilinx) 7 series and later
    Xilinx,
    /// Altera (Intel) families with ALMs
    Intel,
    /// Gowin GW1N and GW2A
    Gowin,
    /// Standard cells: no initial block, no FPGA attribute, and each RAM in a module of its own
    Asic,
}

/// The word that selects `value` on the command line.
pub(crate) fn option_word(value: impl ValueEnum) -> String {
    let word = value.to_possible_value();
    word.map(|word| word.get_name().to_owned())
        .unwrap_or_default()
}
