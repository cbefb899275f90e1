//! What each FPGA family stores banks and tables in, and the attributes that ask for it.

use serde::Serialize;

use crate::options::Target;

/// The words of an ECP5's block RAM at its greatest width.
const ECP5_BLOCK_WORDS: usize = 512;
/// The depth from which block RAM is cheaper than LUT RAM on an ECP5 or an Intel part.
const LEAST_BLOCK_DEPTH: usize = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    FlipFlops,
    ShiftLuts,
    LutRam,
    BlockRam,
    /// An array whose mapping is left to the synthesis tool.
    Memory,
}

impl Storage {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::FlipFlops => "flip-flops",
            Self::ShiftLuts => "shift-register LUTs",
            Self::LutRam => "LUT RAM",
            Self::BlockRam => "block RAM",
            Self::Memory => "RAM",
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

/// Chooses the storage of a pair whose lower bank has `depth` words of `p` bits.
pub(super) fn for_pair(target: Target, depth: usize, p: usize) -> Storage {
    // An iCE40 block RAM is worth 240 logic cells, and a pair in memory needs about five more
    // registers for each lane. The shift register that it replaces has 2·depth registers for each lane.
    let worth_a_block = depth >= 32 && depth * p >= 256;
    // A LUT RAM needs addresses and those registers too.
    let worth_lut_ram = depth >= 8 && depth * p >= 32;
    match target {
        Target::Generic if worth_a_block => Storage::Memory,
        Target::Ice40 if worth_a_block => Storage::BlockRam,
        Target::Ecp5 | Target::Intel if depth >= LEAST_BLOCK_DEPTH => Storage::BlockRam,
        Target::Ecp5 | Target::Intel if worth_lut_ram => Storage::LutRam,
        Target::Xilinx if depth >= 256 => Storage::BlockRam,
        Target::Xilinx if depth >= 64 => Storage::LutRam,
        Target::Xilinx if depth >= 4 => Storage::ShiftLuts,
        _ => Storage::FlipFlops,
    }
}

/// Chooses the storage of the delay lines that skew the lanes of a wide word, unless synthesis chooses well itself.
/// The template `line` says why.
pub(super) fn for_skew(target: Target) -> Option<Storage> {
    match target {
        Target::Ecp5 => Some(Storage::LutRam),
        Target::Xilinx => Some(Storage::FlipFlops),
        _ => None,
    }
}

/// Chooses the storage of a FIFO of a few wide words.
pub(super) fn for_fifo(target: Target) -> Storage {
    match target {
        Target::Ecp5 | Target::Xilinx | Target::Intel => Storage::LutRam,
        Target::Generic | Target::Ice40 => Storage::Memory,
    }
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
    match target {
        Target::Ecp5 if blocks > 2 && 4 * blocks * ECP5_BLOCK_WORDS >= 3 * whole => whole,
        _ => words,
    }
}

/// Whether a word that is read from this storage arrives too late in its cycle for any logic to follow.
pub(super) fn needs_output_register(target: Target, storage: Storage) -> bool {
    (target, storage) == (Target::Ecp5, Storage::BlockRam)
}

/// The same for a buffer of this many words, whose kind of RAM is left to synthesis.
pub(super) fn buffer_needs_output_register(target: Target, words: usize) -> bool {
    words >= LEAST_BLOCK_DEPTH && needs_output_register(target, Storage::BlockRam)
}

pub(super) fn layout(target: Target, storage: Storage, p: usize) -> BankLayout {
    let block_width = if target == Target::Ice40 { 16 } else { 32 };
    match storage {
        Storage::FlipFlops | Storage::ShiftLuts => BankLayout::Line,
        Storage::Memory => BankLayout::Separate,
        Storage::BlockRam if 2 * p <= block_width => BankLayout::SideBySide,
        Storage::BlockRam | Storage::LutRam => BankLayout::Chained,
    }
}

/// The attributes of an array that is never read at the address being written. Yosys reads
/// `no_rw_check` and all the styles, Vivado `ram_style`, Quartus `ramstyle`, and Lattice's tools
/// `syn_ramstyle`.
pub(super) fn attributes(target: Target, storage: Storage) -> &'static str {
    match (target, storage) {
        (Target::Xilinx, Storage::BlockRam) => r#"(* no_rw_check, ram_style = "block" *)"#,
        (Target::Xilinx, Storage::LutRam) => r#"(* no_rw_check, ram_style = "distributed" *)"#,
        (Target::Intel, Storage::LutRam) => r#"(* no_rw_check, ramstyle = "MLAB, no_rw_check" *)"#,
        (Target::Intel, _) => r#"(* no_rw_check, ramstyle = "no_rw_check" *)"#,
        (_, Storage::BlockRam) => r#"(* no_rw_check, syn_ramstyle = "block_ram" *)"#,
        (_, Storage::LutRam) => r#"(* no_rw_check, syn_ramstyle = "distributed" *)"#,
        _ => "(* no_rw_check *)",
    }
}

/// Whether `en` is to be the only wide clock enable. The template `input_register` says why.
pub(super) fn has_one_enable(target: Target) -> bool {
    matches!(target, Target::Ice40 | Target::Generic)
}

/// Shapes a code table of `rows` entries of `width` bits. Returns the depth of its array, whose
/// words hold several entries if that is less than `rows`, and attributes with a space after them.
pub(super) fn for_rom(target: Target, rows: usize, width: usize) -> (usize, &'static str) {
    // More words than this make simulators slow to compile the table.
    let depth = rows.min(4096);
    match target {
        // A column of 64 words is three levels of LUTs, and 16 of them cost less than a block.
        Target::Ice40 if rows <= 64 || rows * width <= 1024 => {
            (rows.min(64), r#"(* syn_romstyle = "logic" *) "#)
        }
        Target::Ice40 => (depth, r#"(* syn_romstyle = "ebr" *) "#),
        Target::Ecp5 if rows > 512 => (depth, r#"(* syn_romstyle = "ebr" *) "#),
        Target::Xilinx if rows > 512 => (depth, r#"(* rom_style = "block" *) "#),
        _ => (depth, ""),
    }
}
