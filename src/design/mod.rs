//! The hardware of an encoder, as plain data: a chain of stages between two streams.
//!
//! [`stream`] and [`stage`] define the contract that the stages keep, and [`stages`] plans each of them. Nothing here
//! knows which kind of encoder it is part of: each kind in [`crate::encoder`] puts its own chain together. The top
//! module, the latency, the table of memories and the diagrams all come from walking [`Design::stages`].

pub(crate) mod cores;
pub(crate) mod datapath;
mod delay;
pub(crate) mod memory;
#[cfg(feature = "rust-hdl")]
pub mod paper;
pub(crate) mod port;
pub(crate) mod stage;
pub(crate) mod stages;
mod storage;
pub(crate) mod stream;
mod timing;
pub(crate) mod top;
pub(crate) mod verilog;

use datapath::Datapath;
use memory::Memory;
use polargen_codes::error::Result;
use polargen_files::frames::BeatLayout;
use stage::Stage;
use stream::{Signal, Stream};

use crate::options::{ModuleName, Order, Settings};

#[derive(Debug)]
pub(crate) struct Design {
    pub(crate) name: ModuleName,
    pub(crate) settings: Settings,
    pub(crate) datapath: Datapath,
    /// The stream `s_axis`.
    pub(crate) input: Stream,
    pub(crate) stages: Vec<Stage>,
}

impl Design {
    /// A design with no stages yet. `input_bits` has the length of an input frame of each code.
    pub(crate) fn new(
        settings: Settings,
        datapath: Datapath,
        input_bits: Vec<usize>,
    ) -> Result<Self> {
        Ok(Self {
            name: ModuleName::new(&settings.name)?,
            input: Stream::input(&settings, input_bits),
            settings,
            datapath,
            stages: Vec::new(),
        })
    }

    /// Plans a stage for the stream that the chain has so far, and appends it. A planner gives `None` if that stream
    /// does not need its stage.
    pub(crate) fn add(&mut self, plan: impl FnOnce(&Stream) -> Option<Stage>) {
        if let Some(stage) = plan(self.output()) {
            self.stages.push(stage.behind(self.output()));
        }
    }

    /// The stream `m_axis` or, while the chain is being built, the output of its last stage.
    pub(crate) fn output(&self) -> &Stream {
        let last = self.stages.last();
        last.map_or(&self.input, |stage| &stage.output)
    }

    /// Each stage, with the stream that enters it.
    pub(crate) fn stages_with_inputs(&self) -> impl Iterator<Item = (&Stream, &Stage)> {
        let outputs = self.stages.iter().map(|stage| &stage.output);
        std::iter::once(&self.input)
            .chain(outputs)
            .zip(&self.stages)
    }

    pub(crate) fn memories(&self) -> impl Iterator<Item = &Memory> {
        self.stages.iter().flat_map(|stage| &stage.memories)
    }

    /// The number of codes that `s_axis_tdest` chooses among, or 1 if there is no such port.
    pub(crate) fn code_count(&self) -> usize {
        self.input.bits.len()
    }

    /// Whether a control word on `s_axis_ctrl` comes with each frame.
    pub(crate) fn has_control(&self) -> bool {
        self.stages.iter().any(Stage::takes_control)
    }

    /// The width of that word, or 0 if there is none.
    pub(crate) fn control_bits(&self) -> usize {
        let sidebands = self.stages.iter().flat_map(|stage| &stage.sidebands);
        let widths = sidebands
            .filter(|wire| wire.is_top_port())
            .map(|wire| wire.width);
        widths.max().unwrap_or(0)
    }

    /// Whether both ports are byte streams, which have `tkeep`.
    pub(crate) fn has_byte_streams(&self) -> bool {
        self.input.has(Signal::Keep)
    }

    /// Whether only `s_axis_tlast` ends a frame. Otherwise the frame also ends when it has all its beats.
    pub(crate) fn needs_last(&self) -> bool {
        self.has_byte_streams() || self.has_control()
    }

    /// How a frame is cut into the beats of `s_axis`.
    pub(crate) fn input_layout(&self) -> BeatLayout {
        self.layout_of(&self.input)
    }

    /// The same for `m_axis`, which is wider if the unrolled core sends more than N bits.
    pub(crate) fn output_layout(&self) -> BeatLayout {
        self.layout_of(self.output())
    }

    pub(crate) fn layout_of(&self, port: &Stream) -> BeatLayout {
        BeatLayout {
            width: port.data_width(),
            is_descending: self.settings.order == Order::Descending,
            bit_order: self.settings.bit_order,
        }
    }

    /// The number of the word that travels in beat `beat` of a frame of `beats` beats.
    pub(crate) fn word_of_beat(&self, beats: usize, beat: usize) -> usize {
        match self.settings.order {
            Order::Descending => beats - 1 - beat,
            Order::Ascending => beat,
        }
    }
}
