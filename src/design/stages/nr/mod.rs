//! The stages of the 5G NR chain, and the order in which they stand.
//!
//! `control` turns each control word into a *plan*, and holds it on side wires while the stages up to `place` work
//! on that frame. `match` copies what it needs when a block starts. So three frames can be under way at once: one
//! comes in while its set is worked out, one passes the core, and one leaves.

mod control;
mod crc;
mod interleave;
mod place;
mod plan;
mod rate_match;
pub(crate) mod timing;
mod transform;

pub(in crate::design) use plan::{CODED_LAST_KEEP, LAST_BEAT, LAST_KEEP, LAST_PART, Wire};
use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels, Code};
use serde::Serialize;

use super::{Planner, bytes, packets, resize};
use crate::design::stage::{Field, Memory, Role, Stream};
use crate::design::storage::{self, Storage};
use crate::design::{Design, log2};

/// From `s_axis` to `m_axis`.
pub(in crate::design) const CHAIN: &[Planner] = &[
    control::plan,
    packets::plan,
    resize::plan_to_bits,
    crc::plan,
    interleave::plan,
    place::plan,
    transform::plan,
    rate_match::plan,
    resize::plan_output,
    bytes::plan,
];

/// What a design knows of its channels. Templates see the fields that are not skipped.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Nr {
    #[serde(skip)]
    pub(crate) channels: Channels,
    /// The code that the timeline and the worked frame are for. The RTL does not depend on it.
    #[serde(skip)]
    pub(crate) code: Code,
    dci: bool,
    pbch: bool,
    downlink: bool,
    uplink: bool,
}

impl Nr {
    pub(in crate::design) fn new(channels: &Channels) -> Result<Self> {
        Ok(Self {
            channels: channels.clone(),
            code: Code::usual(channels[0])?,
            dci: channels.contains(&Channel::Dci),
            pbch: channels.contains(&Channel::Pbch),
            downlink: channels.iter().any(|channel| !channel.is_uplink()),
            uplink: channels.iter().any(|channel| channel.is_uplink()),
        })
    }

    /// The greatest N.
    pub(in crate::design) fn longest(&self) -> usize {
        let lengths = self.channels.iter().map(|channel| channel.longest());
        lengths.max().unwrap_or_default()
    }

    /// The width of K, and of a place in a block.
    fn k_bits(&self) -> usize {
        if self.uplink { 10 } else { 8 }
    }

    fn log_n(&self) -> usize {
        log2(self.longest())
    }
}

/// The design's [`Nr`], for a planner of [`CHAIN`].
fn of(design: &Design) -> Result<&Nr> {
    design
        .nr
        .as_ref()
        .ok_or_else(|| crate::Error::Tool("the 5G NR chain has no channels".to_owned()))
}

/// A stream of `fields` that has `bits` for each block of the design's code, from clock `first` on.
fn of_blocks(nr: &Nr, fields: Vec<Field>, bits: usize, first: usize) -> Stream {
    Stream {
        fields,
        bits: vec![nr.code.blocks() * bits],
        clocks: vec![first],
        has_ready: true,
    }
}

/// The attributes of the chain's memories, whose mapping is left to the tool.
fn attributes(design: &Design) -> &'static str {
    storage::attributes(design.hardware.target, Storage::Memory)
}

fn memory(about: &str, words: usize, width: usize) -> Memory {
    Memory {
        about: about.to_owned(),
        words,
        width,
        built_from: "RAM",
        may_be_block: true,
        role: Role::Other,
    }
}

fn table(about: &str, words: usize, width: usize) -> Memory {
    Memory {
        built_from: "an `initial` block",
        role: Role::Table,
        ..memory(about, words, width)
    }
}
