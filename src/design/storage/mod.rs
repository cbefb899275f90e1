//! What banks, buffers and tables are stored in, and the attributes that ask for it. [`rules`] has each target's part.

mod rules;

pub(super) use rules::RomShape;
use rules::{LEAST_BLOCK_DEPTH, Rules};
use serde::Serialize;

use crate::options::Target;

/// The words of an ECP5's block RAM at its greatest width.
const ECP5_BLOCK_WORDS: usize = 512;
/// The words of the smallest LUT RAM.
const LUT_RAM_WORDS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    FlipFlops,
    ShiftLuts,
    LutRam,
    BlockRam,
    /// An array whose mapping is left to the synthesis tool.
    Memory,
    /// A module of its own, which the user can replace with an SRAM macro.
    RamModule,
}

impl Storage {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::FlipFlops => "flip-flops",
            Self::ShiftLuts => "shift-register LUTs",
            Self::LutRam => "LUT RAM",
            Self::BlockRam => "block RAM",
            Self::Memory => "RAM",
            Self::RamModule => "a RAM module",
        }
    }
}

/// How the delay line of a pair of layers is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum BankLayout {
    /// One shift register with a tap.
    Line,
    /// A memory for each bank, as in the paper.
    Separate,
    /// Two memories in a row, each half of the line.
    Chained,
    /// Both halves in one memory of twice the width.
    SideBySide,
}

/// How a RAM is written in Verilog. The fields are variables of the template `ram`.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct RamStyle {
    /// Whether it is an instance of a module, and not an array.
    pub(super) is_ram_module: bool,
    /// The attributes of the array, with a space after them.
    pub(super) attributes: &'static str,
}

impl RamStyle {
    pub(super) fn of(target: Target, storage: Storage) -> Self {
        let attributes = &Rules::of(target).attributes;
        Self {
            is_ram_module: storage == Storage::RamModule,
            attributes: match storage {
                Storage::BlockRam => attributes.block_ram,
                Storage::LutRam => attributes.lut_ram,
                _ => attributes.any_ram,
            },
        }
    }

    /// The style of a buffer, or of any other memory that is read through a register.
    pub(super) fn of_buffer(target: Target) -> Self {
        Self::of(target, Rules::of(target).buffers)
    }
}

/// Chooses the storage of a pair whose lower bank has `depth` words of `p` bits.
pub(super) fn for_pair(target: Target, depth: usize, p: usize) -> Storage {
    let mut choices = Rules::of(target).banks.iter();
    choices
        .find(|choice| depth >= choice.least_words && depth * p >= choice.least_bits)
        .map_or(Storage::FlipFlops, |choice| choice.storage)
}

/// Chooses the storage of the delay lines that skew the lanes of a wide word, unless synthesis chooses well itself.
/// The template `line` says why.
pub(super) fn for_skew(target: Target) -> Option<Storage> {
    Rules::of(target).skew
}

/// Chooses the storage of a FIFO of a few wide words.
pub(super) fn for_fifo(target: Target) -> Storage {
    Rules::of(target).fifo
}

/// The width to which a bank of one-bit words is folded, if that saves LUT RAM. It is written in runs of `run` words.
pub(super) fn for_one_bit_bank(target: Target, words: usize, run: usize) -> Option<usize> {
    let width = Rules::of(target).lut_ram_width?;
    let folded_words = words / width;
    (run >= width && (LUT_RAM_WORDS..=LEAST_BLOCK_DEPTH).contains(&folded_words)).then_some(width)
}

/// Shapes a table of `entries` entries of `width` bits.
pub(super) fn for_rom(target: Target, entries: usize, width: usize) -> RomShape {
    (Rules::of(target).rom)(entries, width)
}

/// The block RAMs of an iCE40 that a memory takes. Each has 4096 bits, in words of 2 to 16.
pub(super) fn ice40_blocks((words, width): (usize, usize)) -> usize {
    let blocks =
        |block_width: usize| width.div_ceil(block_width) * words.div_ceil(4096 / block_width);
    [2, 4, 8]
        .map(blocks)
        .into_iter()
        .fold(blocks(16), usize::min)
}

/// The words to declare for a buffer that needs this many.
///
/// The block RAMs of an ECP5 are too slow for a multiplexer between several of them. With a power of two of words they
/// lie side by side and need none, which is worth up to a third more of them.
pub(super) fn buffer_words(target: Target, words: usize) -> usize {
    let (blocks, whole) = (words.div_ceil(ECP5_BLOCK_WORDS), words.next_power_of_two());
    let is_cheap = blocks > 2 && 4 * blocks * ECP5_BLOCK_WORDS >= 3 * whole;
    match Rules::of(target).has_slow_blocks && is_cheap {
        true => whole,
        false => words,
    }
}

/// Whether a word that is read from this storage arrives too late in its cycle for any logic to follow.
pub(super) fn needs_output_register(target: Target, storage: Storage) -> bool {
    storage == Storage::BlockRam && Rules::of(target).has_slow_blocks
}

/// The same for a buffer of this many words, whose kind of RAM is left to synthesis.
pub(super) fn buffer_needs_output_register(target: Target, words: usize) -> bool {
    words >= LEAST_BLOCK_DEPTH && needs_output_register(target, Storage::BlockRam)
}

/// Whether a clock enable is too slow for the address of a buffer of this many words, which lies beside its block RAMs.
pub(super) fn buffer_needs_gated_address(target: Target, words: usize) -> bool {
    words >= LEAST_BLOCK_DEPTH && has_one_enable(target)
}

pub(super) fn layout(target: Target, storage: Storage, p: usize) -> BankLayout {
    match storage {
        Storage::FlipFlops | Storage::ShiftLuts => BankLayout::Line,
        Storage::Memory => BankLayout::Separate,
        Storage::RamModule => BankLayout::SideBySide,
        Storage::BlockRam if 2 * p <= Rules::of(target).block_width => BankLayout::SideBySide,
        Storage::BlockRam | Storage::LutRam => BankLayout::Chained,
    }
}

/// Whether `en` is to be the only wide clock enable. The template `input_register` says why.
pub(super) fn has_one_enable(target: Target) -> bool {
    Rules::of(target).has_one_enable
}
