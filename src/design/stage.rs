//! The contract that every stage keeps.
//!
//! A stage is one Verilog module with a clock, a reset, a stream in and a stream out. A stream has
//! `valid`, `ready`, `last` and some [`Field`]s, and follows the rules of AXI4-Stream. On the clock
//! after an edge in reset, no stage's `in_ready` is high unless its `out_ready` is.
//!
//! Some stages never wait in mid-frame: a pipeline that runs free, and `place` and `transform` of the 5G NR chain. The
//! stage after one of those takes every valid beat, and its `in_ready` only says that a further frame may start. Such a
//! pipeline also gets each word a clock after its handshake, straight from the memory of the buffer before.
//!
//! A stage may have [`Side`]s too: ports beside its streams, which the top module joins by their names.

use serde::Serialize;

use super::verilog::template::Template;
use super::verilog::{self, Module};

/// A part of a stream's payload. At the top module it is the port `s_axis_t<name>` or `m_axis_t<name>`.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Field {
    pub(crate) name: &'static str,
    pub(crate) width: usize,
}

/// A port of a stage that is part of neither stream. It is a wire from one stage to others, or a port of the top module.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Side {
    pub(crate) name: &'static str,
    pub(crate) about: &'static str,
    pub(crate) width: usize,
    pub(crate) is_input: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Stream {
    /// `data` first.
    pub(crate) fields: Vec<Field>,
    /// For each code, the bits of a frame, without the padding of its highest word.
    pub(crate) bits: Vec<usize>,
    /// For a frame of code 0 sent to the idle encoder with no stalls, the first clock on which each beat can be here.
    pub(crate) clocks: Vec<usize>,
    /// Without `ready`, every valid beat moves.
    pub(crate) has_ready: bool,
}

impl Stream {
    /// The beats of a frame of code 0.
    pub(crate) fn beats(&self) -> usize {
        self.bits[0].div_ceil(self.data_width())
    }

    pub(crate) fn beats_by_code(&self) -> impl Iterator<Item = usize> {
        self.bits
            .iter()
            .map(|bits| bits.div_ceil(self.data_width()))
    }

    pub(crate) fn most_beats(&self) -> usize {
        self.beats_by_code().max().unwrap_or(1)
    }

    pub(crate) fn data_width(&self) -> usize {
        self.fields[0].width
    }

    /// For each byte of the last beat of a frame of `bits` bits, whether the frame has a bit in it.
    pub(crate) fn last_keep(&self, bits: usize) -> Vec<bool> {
        let highest = (bits - 1) % self.data_width();
        (0..self.data_width() / 8)
            .map(|byte| 8 * byte <= highest)
            .collect()
    }

    /// The fields that have a bit for each bit of the frame.
    pub(crate) fn word_fields(&self) -> Vec<&'static str> {
        let names = self.fields.iter().map(|field| field.name);
        names
            .filter(|name| ["data", "user"].contains(name))
            .collect()
    }

    /// The bits of all fields.
    pub(crate) fn width(&self) -> usize {
        self.fields.iter().map(|field| field.width).sum()
    }

    /// All fields as one Verilog value, on the side `in` or `out` of a stage.
    pub(crate) fn payload(&self, side: &str) -> String {
        let signal = |field: &Field| format!("{side}_{}", field.name);
        verilog::concatenation(self.fields.iter().map(signal).collect())
    }

    /// The fields, and then `last` and the handshake.
    pub(crate) fn signals(&self) -> impl Iterator<Item = Field> {
        self.with_control(["last", "valid", "ready"])
    }

    /// The same, with the three of one bit in this order.
    pub(crate) fn with_control(&self, names: [&'static str; 3]) -> impl Iterator<Item = Field> {
        let names = names
            .into_iter()
            .filter(|&name| self.has_ready || name != "ready");
        self.fields
            .iter()
            .copied()
            .chain(names.map(|name| Field { name, width: 1 }))
    }
}

/// Something that a stage writes and reads back, or a table, but no pipeline register.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Memory {
    pub(crate) about: String,
    pub(crate) words: usize,
    pub(crate) width: usize,
    pub(crate) built_from: &'static str,
    /// Whether a tool may put it in block RAM.
    pub(crate) may_be_block: bool,
    pub(crate) role: Role,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub(crate) enum Role {
    /// The bank of one layer, or those of two that share a delay line, the lower first.
    Banks(Vec<usize>),
    /// It turns a frame round, for `ascending` order.
    Buffer,
    /// It is only read.
    Table,
    #[default]
    Other,
}

/// When a stage takes the beats of its input.
#[derive(Debug)]
pub(crate) enum Takes {
    /// On these clocks.
    At(Vec<usize>),
    /// Each as the next stage takes it, after so many beats that the stage has made itself.
    WithOutput { after: usize },
}

/// All that the rest of the generator knows about a stage.
#[derive(Debug)]
pub(crate) struct Stage {
    /// The instance in the top module, and the suffix of its module.
    pub(crate) name: &'static str,
    /// What it does, as a sentence with no full stop.
    pub(crate) job: String,
    /// A few words for its box in the diagram.
    pub(crate) caption: String,
    /// Its own module, and then those below it.
    pub(crate) modules: Vec<Module>,
    pub(crate) output: Stream,
    pub(crate) takes: Takes,
    /// For each code, the clocks that it needs for a frame of an unbroken stream, if more than its beats.
    pub(crate) busy_clocks: Vec<usize>,
    /// Whether it has the output `error`, which is high for a clock for each malformed frame.
    pub(crate) has_error: bool,
    pub(crate) sides: Vec<Side>,
    pub(crate) memories: Vec<Memory>,
    /// What its user must know, as items of a Markdown list in the datasheet.
    pub(crate) notes: Vec<String>,
}

impl Stage {
    /// A stage with none of the extras. `holes` has the values of its template.
    pub(crate) fn new(
        name: &'static str,
        template: Template,
        holes: serde_json::Value,
        output: Stream,
    ) -> Self {
        Self {
            name,
            job: String::new(),
            caption: String::new(),
            modules: vec![Module::new(name, template, holes)],
            output,
            takes: Takes::WithOutput { after: 0 },
            busy_clocks: Vec::new(),
            has_error: false,
            sides: Vec::new(),
            memories: Vec::new(),
            notes: Vec::new(),
        }
    }
}
