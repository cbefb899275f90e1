//! The storage rules of each target. Every field is required, so a new target does not compile until it has them all.

use super::Storage;
use crate::options::Target;

/// Yosys then adds no logic for a read of the word that is being written.
const NO_COLLISIONS: &str = "(* no_rw_check *) ";
/// More words than this make simulators slow to compile a table.
const DEEPEST_ROM: usize = 4096;
/// The depth from which block RAM is cheaper than LUT RAM, on every family with LUT RAM but Xilinx's.
pub(super) const LEAST_BLOCK_DEPTH: usize = 128;

pub(super) struct Rules {
    /// The kinds of storage for a pair of banks, in order of preference. A pair that suits none is in flip-flops.
    pub(super) banks: &'static [BankChoice],
    /// The storage of the delay lines that skew the lanes of a wide word, unless synthesis chooses well itself.
    pub(super) skew: Option<Storage>,
    /// The storage of a FIFO of a few wide words.
    pub(super) fifo: Storage,
    /// The storage of a buffer, or of any other memory that is read through a register.
    pub(super) buffers: Storage,
    pub(super) attributes: RamAttributes,
    /// The shape of a table of so many entries of so many bits.
    pub(super) rom: fn(usize, usize) -> RomShape,
    /// The greatest width of one block RAM.
    pub(super) block_width: usize,
    /// The width of a LUT RAM, on a family where a narrower memory wastes the rest of it.
    pub(super) lut_ram_width: Option<usize>,
    /// Whether a block RAM gives its word too late in the cycle for any logic to follow.
    pub(super) has_slow_blocks: bool,
    /// Whether `en` is to be the only wide clock enable. The template `input_register` says why.
    pub(super) has_one_enable: bool,
}

/// A kind of storage, with the least words and bits of a pair's lower bank for which it is worth its cost.
pub(super) struct BankChoice {
    pub(super) storage: Storage,
    pub(super) least_words: usize,
    pub(super) least_bits: usize,
}

/// The attributes of an array that is never read at the address being written, each with a space after it. Yosys reads
/// all of them, Vivado `ram_style`, Quartus `ramstyle`, and the tools of Lattice and Gowin `syn_ramstyle`.
pub(super) struct RamAttributes {
    pub(super) block_ram: &'static str,
    pub(super) lut_ram: &'static str,
    pub(super) any_ram: &'static str,
}

#[derive(Debug)]
pub(in crate::design) struct RomShape {
    /// The words of its array. Each holds several entries if the table has more than that.
    pub(in crate::design) depth: usize,
    /// The attributes of that array, with a space after them, or `None` if the table is a `case` statement.
    pub(in crate::design) attributes: Option<&'static str>,
}

impl RomShape {
    /// The statement that gives the word at an address: in an `initial` block, or as an item of the `case` statement.
    pub(in crate::design) fn assignment(&self, address: usize, value: &str) -> String {
        match self.attributes {
            Some(_) => format!("entries[{address}] = {value};"),
            None => format!("{address}: addressed = {value};"),
        }
    }
}

impl Rules {
    pub(super) fn of(target: Target) -> &'static Self {
        match target {
            Target::Generic => &GENERIC,
            Target::Ice40 => &ICE40,
            Target::Ecp5 => &ECP5,
            Target::Xilinx => &XILINX,
            Target::Intel => &INTEL,
            Target::Gowin => &GOWIN,
            Target::Asic => &ASIC,
        }
    }
}

const fn from(storage: Storage, least_words: usize, least_bits: usize) -> BankChoice {
    BankChoice {
        storage,
        least_words,
        least_bits,
    }
}

/// A LUT RAM needs address counters, and a pair in any RAM needs about five more registers for each lane.
const BLOCK_OR_LUT_RAM: &[BankChoice] = &[
    from(Storage::BlockRam, LEAST_BLOCK_DEPTH, 0),
    from(Storage::LutRam, 8, 32),
];

const LATTICE_ATTRIBUTES: RamAttributes = RamAttributes {
    block_ram: r#"(* no_rw_check, syn_ramstyle = "block_ram" *) "#,
    lut_ram: r#"(* no_rw_check, syn_ramstyle = "distributed" *) "#,
    any_ram: NO_COLLISIONS,
};
const LATTICE_BLOCK_ROM: &str = r#"(* syn_romstyle = "ebr" *) "#;

fn rom_array(entries: usize, attributes: &'static str) -> RomShape {
    RomShape {
        depth: entries.min(DEEPEST_ROM),
        attributes: Some(attributes),
    }
}

/// A table that is asked into block RAM with these attributes if it is long, and is otherwise left to synthesis.
fn block_rom_if_long(entries: usize, attributes: &'static str) -> RomShape {
    rom_array(entries, if entries > 512 { attributes } else { "" })
}

const GENERIC: Rules = Rules {
    banks: &[from(Storage::Memory, 32, 256)],
    skew: None,
    fifo: Storage::Memory,
    buffers: Storage::Memory,
    attributes: RamAttributes {
        block_ram: NO_COLLISIONS,
        lut_ram: NO_COLLISIONS,
        any_ram: NO_COLLISIONS,
    },
    rom: |entries, _| rom_array(entries, ""),
    block_width: 32,
    lut_ram_width: None,
    has_slow_blocks: false,
    has_one_enable: true,
};

const ICE40: Rules = Rules {
    // A block RAM is worth 240 logic cells. The shift register that it replaces has twice the bits of the lower bank.
    banks: &[from(Storage::BlockRam, 32, 256)],
    skew: None,
    fifo: Storage::Memory,
    buffers: Storage::Memory,
    attributes: LATTICE_ATTRIBUTES,
    // A column of 64 words is three levels of LUTs, and 16 of them cost less than a block.
    rom: |entries, width| match entries <= 64 || entries * width <= 1024 {
        true => rom_array(entries.min(64), r#"(* syn_romstyle = "logic" *) "#),
        false => rom_array(entries, LATTICE_BLOCK_ROM),
    },
    block_width: 16,
    lut_ram_width: None,
    has_slow_blocks: false,
    has_one_enable: true,
};

const ECP5: Rules = Rules {
    banks: BLOCK_OR_LUT_RAM,
    skew: Some(Storage::LutRam),
    fifo: Storage::LutRam,
    buffers: Storage::Memory,
    attributes: LATTICE_ATTRIBUTES,
    rom: |entries, _| block_rom_if_long(entries, LATTICE_BLOCK_ROM),
    block_width: 32,
    lut_ram_width: Some(4),
    has_slow_blocks: true,
    has_one_enable: false,
};

const XILINX: Rules = Rules {
    banks: &[
        from(Storage::BlockRam, 256, 0),
        from(Storage::LutRam, 64, 0),
        from(Storage::ShiftLuts, 4, 0),
    ],
    skew: Some(Storage::FlipFlops),
    fifo: Storage::LutRam,
    buffers: Storage::Memory,
    attributes: RamAttributes {
        block_ram: r#"(* no_rw_check, ram_style = "block" *) "#,
        lut_ram: r#"(* no_rw_check, ram_style = "distributed" *) "#,
        any_ram: NO_COLLISIONS,
    },
    rom: |entries, _| block_rom_if_long(entries, r#"(* rom_style = "block" *) "#),
    block_width: 32,
    lut_ram_width: None,
    has_slow_blocks: false,
    has_one_enable: false,
};

const INTEL: Rules = Rules {
    banks: BLOCK_OR_LUT_RAM,
    skew: None,
    fifo: Storage::LutRam,
    buffers: Storage::Memory,
    attributes: RamAttributes {
        block_ram: r#"(* no_rw_check, ramstyle = "no_rw_check" *) "#,
        lut_ram: r#"(* no_rw_check, ramstyle = "MLAB, no_rw_check" *) "#,
        any_ram: r#"(* no_rw_check, ramstyle = "no_rw_check" *) "#,
    },
    rom: |entries, _| rom_array(entries, ""),
    block_width: 32,
    lut_ram_width: None,
    has_slow_blocks: false,
    has_one_enable: false,
};

/// No attribute asks for LUT RAM or for a block ROM. The smallest GW1N parts have no LUT RAM, and Yosys refuses the names
/// that Gowin's own tool has for those two styles.
const GOWIN: Rules = Rules {
    banks: BLOCK_OR_LUT_RAM,
    skew: None,
    fifo: Storage::LutRam,
    buffers: Storage::Memory,
    attributes: RamAttributes {
        block_ram: LATTICE_ATTRIBUTES.block_ram,
        lut_ram: NO_COLLISIONS,
        any_ram: NO_COLLISIONS,
    },
    rom: |entries, _| rom_array(entries, ""),
    block_width: 32,
    lut_ram_width: None,
    has_slow_blocks: false,
    has_one_enable: false,
};

const ASIC: Rules = Rules {
    // As a rule of thumb, an SRAM macro of fewer than 2048 bits loses in its periphery what it saves in its cells.
    banks: &[from(Storage::RamModule, 32, 1024)],
    skew: None,
    fifo: Storage::RamModule,
    buffers: Storage::RamModule,
    attributes: RamAttributes {
        block_ram: "",
        lut_ram: "",
        any_ram: "",
    },
    rom: |entries, _| RomShape {
        depth: entries.min(DEEPEST_ROM),
        attributes: None,
    },
    block_width: 0,
    lut_ram_width: None,
    has_slow_blocks: false,
    has_one_enable: false,
};
