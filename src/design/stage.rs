//! The contract that every stage keeps.
//!
//! A stage is one Verilog module with a clock, a reset, an input stream and an output stream. In the cycle after a clock
//! edge in reset, its `in_ready` is low unless its `out_ready` is high. It may have [`Sideband`] signals as well.

use serde::Serialize;

use super::memory::Memory;
use super::port::{Port, Sideband};
use super::stream::{Field, Handshake, Signal, Stream};
use super::verilog::Module;
use crate::template::Filled;

/// When a stage takes the beats of its input.
#[derive(Debug)]
pub(crate) enum Takes {
    /// In these cycles.
    At(Vec<usize>),
    /// Each one as the next stage takes it, after the stage has sent `after` beats of its own.
    WithOutput { after: usize },
}

/// All that the rest of the generator knows about a stage.
#[derive(Debug)]
pub(crate) struct Stage {
    /// The name of its instance in the top module, and the suffix of its module's name.
    pub(crate) name: &'static str,
    /// What it does, as a sentence with no full stop.
    pub(crate) job: String,
    /// A few words for its box in the block diagram.
    pub(crate) caption: String,
    /// The template of its own module, and the modules below that.
    pub(crate) body: Filled,
    pub(crate) modules: Vec<Module>,
    /// The handshake that its input must have.
    pub(crate) accepts: Handshake,
    pub(crate) output: Stream,
    pub(crate) takes: Takes,
    /// For each code, the cycles per frame that it needs in an unbroken stream, if those are more than its beats.
    pub(crate) busy_cycles: Vec<usize>,
    /// A bound on the cycles of any frame, for a stage whose frames are not all among those codes.
    pub(crate) most_cycles: usize,
    /// Whether it has the output `error`, which is high for one cycle for each malformed frame.
    pub(crate) has_error: bool,
    pub(crate) sidebands: Vec<Sideband>,
    pub(crate) memories: Vec<Memory>,
    /// What its user must know, as items of a Markdown list in the datasheet.
    pub(crate) notes: Vec<String>,
}

/// The variables that the template of every stage has, beside its own.
#[derive(Serialize)]
struct StageVariables {
    /// All but the clock and the reset.
    ports: Vec<Port>,
    /// The input's fields that have a bit for each bit of the frame, and those that have one value for the frame.
    words: Vec<Signal>,
    tags: Vec<Field>,
    /// The width of `in_dest`, or 0 if there is only one code.
    dest_bits: usize,
    /// All fields of each stream as one value.
    in_payload: String,
    out_payload: String,
}

impl Stage {
    /// A stage that takes an AXI4-Stream and has none of the extras.
    pub(crate) fn new(name: &'static str, body: Filled, output: Stream) -> Self {
        Self {
            name,
            job: String::new(),
            caption: String::new(),
            body,
            modules: Vec::new(),
            accepts: Handshake::AxiStream,
            output,
            takes: Takes::WithOutput { after: 0 },
            busy_cycles: Vec::new(),
            most_cycles: 0,
            has_error: false,
            sidebands: Vec::new(),
            memories: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Connects the stage to the stream that enters it, which settles its ports.
    pub(super) fn behind(self, input: &Stream) -> Self {
        assert_eq!(
            input.handshake, self.accepts,
            "the handshake before {}",
            self.name
        );
        let mut ports = Port::of_stream("in_", input.signals(), true);
        ports.extend(Port::of_stream("out_", self.output.signals(), false));
        ports.extend(self.sidebands.iter().map(Sideband::port));
        ports.extend(self.has_error.then(|| Port::new("error", 1, false)));
        let dest = input.tags().find(|tag| tag.signal == Signal::Dest);
        let body = self.body.with(&StageVariables {
            ports,
            words: input.words(),
            tags: input.tags().collect(),
            dest_bits: dest.map_or(0, |dest| dest.width),
            in_payload: input.payload("in"),
            out_payload: self.output.payload("out"),
        });
        Self { body, ..self }
    }

    pub(crate) fn takes_control(&self) -> bool {
        self.sidebands.iter().any(Sideband::is_top_port)
    }

    /// The cycles from the first beat of a frame at its input to the first beat at its output.
    pub(crate) fn latency(&self, input: &Stream) -> usize {
        self.output.cycles[0] - input.cycles[0]
    }
}
