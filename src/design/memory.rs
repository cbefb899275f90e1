//! The memories of a stage, as the datasheet lists them, and the modules that hold them in an ASIC.

use serde::Serialize;

use super::storage::{RamStyle, RomShape, Storage};
use super::verilog::{Module, bits_to_count};
use crate::template::rtl;

/// Storage that a stage writes and reads back, or a table. Pipeline registers do not count.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Memory {
    pub(crate) about: String,
    pub(crate) words: usize,
    pub(crate) width: usize,
    pub(crate) built_from: &'static str,
    /// Whether a synthesis tool may put it in block RAM.
    pub(crate) may_be_block: bool,
    pub(crate) usage: Usage,
    /// The instances of RAM modules that it consists of. There are none if it is an array or a shift register.
    pub(crate) rams: Vec<Ram>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) enum Usage {
    /// The bank of one layer, or the banks of two layers that share a delay line, the lower layer first.
    Banks(Vec<usize>),
    /// It reverses the word order of a frame, for `ascending` order.
    Buffer,
    /// It puts the bits of a codeword in the order of sending, or repeats them.
    Sending,
    /// The queue of `--id-bits`.
    Tags,
    /// It is only read.
    Table,
    #[default]
    Other,
}

/// Instances of a RAM module, which has one write port and one registered read port.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Ram {
    /// What follows the design's name and `_` in the module's name.
    pub(crate) suffix: String,
    pub(crate) words: usize,
    pub(crate) width: usize,
    pub(crate) instances: usize,
    /// Whether the module has instances of several widths, and so takes the width as a parameter.
    pub(crate) has_width_parameter: bool,
}

#[derive(Serialize)]
struct RamModule<'a> {
    about: &'a str,
    address_bits: usize,
}

impl Ram {
    /// The template `ram` names the module of the memory `array` after the module `owner` that it stands in.
    pub(super) fn new(owner: &str, array: &str, words: usize, width: usize) -> Self {
        Self {
            suffix: format!("{owner}_{array}_ram"),
            words,
            width,
            instances: 1,
            has_width_parameter: false,
        }
    }

    pub(super) fn times(self, instances: usize) -> Self {
        Self { instances, ..self }
    }
}

impl Memory {
    /// A table, built as `shape` says.
    pub(super) fn table(about: String, words: usize, width: usize, shape: &RomShape) -> Self {
        let is_in_luts = shape.attributes.is_none_or(|text| text.contains("logic"));
        Self {
            about,
            words,
            width,
            built_from: match shape.attributes {
                Some(_) => "an `initial` block",
                None => "logic",
            },
            may_be_block: !is_in_luts && words * width > 64,
            usage: Usage::Table,
            rams: Vec::new(),
        }
    }

    /// The same memory in these instances, if the style is one of modules.
    pub(super) fn held_in(self, style: RamStyle, rams: impl IntoIterator<Item = Ram>) -> Self {
        match style.is_ram_module {
            true => Self {
                built_from: Storage::RamModule.name(),
                may_be_block: false,
                rams: rams.into_iter().collect(),
                ..self
            },
            false => self,
        }
    }

    pub(crate) fn bits(&self) -> usize {
        self.words * self.width
    }

    pub(super) fn modules(&self) -> impl Iterator<Item = Module> {
        self.rams.iter().map(|ram| {
            let variables = RamModule {
                about: &self.about,
                address_bits: bits_to_count(ram.words),
            };
            Module::new(&ram.suffix, rtl!("ram_module").fill(ram).with(&variables))
        })
    }
}
