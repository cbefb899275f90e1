//! Elaboration: from a code and hardware options to a chain of stages, as plain data.
//!
//! [`stage`] is the contract that they keep, and [`stages`] has each of them. Everything that is said
//! or drawn about a design comes from walking [`Design::stages`].

mod check;
mod clocks;
mod cores;
pub(crate) mod frame;
pub(crate) mod hardware;
#[cfg(feature = "rust-hdl")]
pub mod paper;
pub(crate) mod several;
pub(crate) mod stage;
pub(crate) mod stages;
mod storage;
pub(crate) mod top;
pub(crate) mod verilog;

use hardware::{Core, Hardware, Input, Order};
use polargen_codes::code::Code;
use polargen_codes::error::Result;
use polargen_codes::nr::Channels;
use serde::Serialize;
use stage::{Field, Memory, Stage, Stream};
use stages::Planner;
use stages::nr::Nr;
use verilog::name::ModuleName;

/// What an encoder encodes, as the options or a manifest give it.
pub(crate) enum Coding {
    Codes(Vec<Code>),
    Nr(Channels),
}

/// One encoder. Every template sees the fields that are not skipped.
#[derive(Debug, Serialize)]
pub(crate) struct Design {
    /// With 5G NR, the polar code of a block of [`Nr::code`].
    #[serde(skip)]
    pub(crate) codes: Vec<Code>,
    pub(crate) nr: Option<Nr>,
    #[serde(skip)]
    pub(crate) hardware: Hardware,
    /// With the default applied.
    #[serde(skip)]
    pub(crate) order: Order,
    /// The stream `s_axis`.
    #[serde(skip)]
    pub(crate) input: Stream,
    #[serde(skip)]
    pub(crate) stages: Vec<Stage>,

    pub(crate) name: ModuleName,
    pub(crate) p: usize,
    log_p: usize,
    log_n: usize,
    /// The range of a word.
    bus: String,
    /// Words in the longest mother code.
    pub(crate) rows: usize,
    pub(crate) log_rows: usize,
    /// Whether there is more than one code, and the bits of a code's number.
    pub(crate) several: bool,
    dest_bits: usize,

    pub(crate) is_unrolled: bool,
    pub(crate) packed: bool,
    pub(crate) runtime_code: bool,
    /// Whether a frame may have fewer rows.
    any_length: bool,
    pub(crate) emit_u: bool,
    /// Whether `en` is to be the only wide clock enable.
    one_enable: bool,
    /// Whether the pipeline has no enable at all, between the buffers of [`stages::slots`].
    runs_free: bool,
}

impl Design {
    /// Checks the options against the codes, and elaborates them.
    pub(crate) fn new(codes: &[Code], hardware: &Hardware) -> Result<Self> {
        let name = ModuleName::new(&hardware.name)?;
        let (p, order) = check::options(codes, hardware)?;
        Self::bare(codes, None, hardware, name, p, order).chained(stages::CHAIN)
    }

    /// The same for the 5G NR chain.
    pub(crate) fn of_nr(channels: &Channels, hardware: &Hardware) -> Result<Self> {
        let name = ModuleName::new(&hardware.name)?;
        let p = check::nr(hardware)?;
        let nr = Nr::new(channels)?;
        let block = [nr.code.block().clone()];
        Self::bare(&block, Some(nr), hardware, name, p, Order::Ascending).chained(stages::nr::CHAIN)
    }

    /// A design with its input, and no stages yet.
    fn bare(
        codes: &[Code],
        nr: Option<Nr>,
        hardware: &Hardware,
        name: ModuleName,
        p: usize,
        order: Order,
    ) -> Self {
        let runtime_code = hardware.runtime_code;
        let rows_of = |code: &Code| code.n().div_ceil(p);
        let packed = hardware.input_form() == Input::Packed;
        let bits_of = if packed {
            Code::message_bits
        } else {
            Code::codeword_bits
        };
        let (rows, bits) = match &nr {
            Some(nr) => (nr.longest() / p, vec![nr.code.a()]),
            None => (
                codes.iter().map(rows_of).max().unwrap_or(1),
                codes.iter().map(bits_of).collect(),
            ),
        };
        let mut design = Self {
            codes: codes.to_vec(),
            hardware: hardware.clone(),
            order,
            input: Stream {
                fields: Vec::new(),
                bits,
                clocks: Vec::new(),
                has_ready: !hardware.no_backpressure,
            },
            stages: Vec::new(),
            name,
            p,
            log_p: log2(p),
            log_n: log2(rows * p),
            bus: format!("[{}:0]", p - 1),
            rows,
            log_rows: log2(rows),
            several: codes.len() > 1,
            dest_bits: bits_to_count(codes.len()),
            is_unrolled: hardware.core == Core::Unrolled,
            packed,
            runtime_code,
            any_length: runtime_code
                || nr.is_some()
                || codes.iter().any(|code| rows_of(code) != rows),
            emit_u: hardware.emit_u,
            one_enable: storage::has_one_enable(hardware.target),
            runs_free: false,
            nr,
        };
        design.runs_free = design.nr.is_none() && stages::slots::suit(&design);
        design.one_enable &= !design.runs_free;
        let fields = [
            Some(Field {
                name: "data",
                width: hardware.bus_width.unwrap_or(p),
            }),
            hardware.bus_width.map(|width| Field {
                name: "keep",
                width: width / 8,
            }),
            runtime_code.then_some(Field {
                name: "user",
                width: p,
            }),
            design.dest(),
        ];
        design.input.fields.extend(fields.into_iter().flatten());
        design.input.clocks = (0..design.input.beats()).collect();
        design
    }

    fn chained(mut self, chain: &[Planner]) -> Result<Self> {
        for plan in chain {
            if let Some(mut stage) = plan(&self, self.output())? {
                let ports = top::stage_ports(self.output(), &stage);
                stage.modules[0].fill("ports", &ports);
                self.stages.push(stage);
            }
        }
        Ok(self)
    }

    /// Code 0, which is the one that the timeline and the worked frame are for.
    pub(crate) fn code(&self) -> &Code {
        &self.codes[0]
    }

    /// The bits of a message of code 0.
    pub(crate) fn message_bits(&self) -> usize {
        self.nr
            .as_ref()
            .map_or(self.code().message_bits(), |nr| nr.code.a())
    }

    /// The bits of its codeword.
    pub(crate) fn codeword_bits(&self) -> usize {
        self.nr
            .as_ref()
            .map_or(self.code().codeword_bits(), |nr| nr.code.e())
    }

    /// Whether it has more than a bare code between words: a CRC, shortening, several codes or bytes.
    pub(crate) fn is_link(&self) -> bool {
        let code = self.code();
        self.several
            || code.is_shortened()
            || code.crc().is_some()
            || self.hardware.bus_width.is_some()
    }

    /// Whether only `s_axis_tlast` ends a frame. Otherwise its count of beats does too.
    pub(crate) fn needs_last(&self) -> bool {
        self.hardware.bus_width.is_some() || self.nr.is_some()
    }

    /// The field that has the number of a frame's code.
    fn dest(&self) -> Option<Field> {
        self.several.then_some(Field {
            name: "dest",
            width: self.dest_bits,
        })
    }

    /// The fields of the stream that leaves the core.
    fn coded_fields(&self) -> Vec<Field> {
        let word = |name| Field {
            name,
            width: self.p,
        };
        let fields = [
            Some(word("data")),
            self.emit_u.then(|| word("user")),
            self.dest(),
        ];
        fields.into_iter().flatten().collect()
    }

    /// The stream `m_axis`, or during elaboration that of the last stage so far.
    pub(crate) fn output(&self) -> &Stream {
        self.stages
            .last()
            .map_or(&self.input, |stage| &stage.output)
    }

    /// Each stage, with the stream that enters it.
    pub(crate) fn links(&self) -> impl Iterator<Item = (&Stream, &Stage)> {
        let outputs = self.stages.iter().map(|stage| &stage.output);
        std::iter::once(&self.input)
            .chain(outputs)
            .zip(&self.stages)
    }

    pub(crate) fn memories(&self) -> impl Iterator<Item = &Memory> {
        self.stages.iter().flat_map(|stage| &stage.memories)
    }
}

fn log2(power_of_two: usize) -> usize {
    power_of_two.ilog2() as usize
}

/// The width of a number that takes `count` values, and at least 1.
fn bits_to_count(count: usize) -> usize {
    log2(count.next_power_of_two()).max(1)
}
