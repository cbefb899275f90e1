//! The buffers of `ascending` order. The algorithm starts at the highest word, so a frame is turned
//! round on its way in, and again on its way out.

use polargen_codes::error::{Result, counted};
use serde_json::json;

use super::slots;
use crate::design::hardware::Order;
use crate::design::stage::{Memory, Role, Stage, Stream, Takes};
use crate::design::storage::{self, Storage};
use crate::design::verilog::ByCode;
use crate::design::verilog::template::{Template, rtl};
use crate::design::{Design, log2};

/// The beats by which a ring's view of its own free room may be late.
const RING_SLACK: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Input,
    Output,
}

/// One way to turn frames round.
pub(super) struct Buffer {
    pub(super) template: Template,
    pub(super) holes: serde_json::Value,
    pub(super) words: usize,
    pub(super) width: usize,
    /// From a frame's last beat in to its first beat out.
    pub(super) clocks: usize,
}

pub(super) fn plan_input(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    Ok(plan(design, input, Side::Input))
}

pub(super) fn plan_output(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    Ok(plan(design, input, Side::Output))
}

fn plan(design: &Design, input: &Stream, side: Side) -> Option<Stage> {
    if design.order == Order::Descending || input.most_beats() == 1 {
        return None;
    }
    if design.runs_free {
        return Some(slots::plan(design, input, side));
    }
    let attributes = storage::attributes(design.hardware.target, Storage::Memory);
    let mut buffer = if design.several {
        ring(input)
    } else {
        in_place(input)
    };
    buffer.holes["attributes"] = attributes.into();
    Some(buffer.stage(side, input, input.clone()))
}

/// The least memory: one frame, of one length.
fn in_place(input: &Stream) -> Buffer {
    let (words, width) = (input.beats(), input.width());
    let holes = json!({ "beats": words, "width": width, "in_payload": input.payload("in"), "out_payload": input.payload("out") });
    Buffer {
        template: rtl!("stages/reverse"),
        holes,
        words,
        width,
        clocks: 1,
    }
}

/// For frames of several lengths. A word has one more bit, which says where its frame ends.
fn ring(input: &Stream) -> Buffer {
    let (words, width) = (
        2 * (input.most_beats() + RING_SLACK).next_power_of_two(),
        input.width() + 1,
    );
    let bits = log2(words);
    let holes = json!({
        "width": width,
        "bits": bits,
        "in_payload": input.payload("in"),
        "out_payload": input.payload("out"),
        "by_code": [
            ByCode::number("BEATS", "of a frame", bits, input.beats_by_code()),
            ByCode::number("LAST_BEAT", "counted from 0", bits, input.beats_by_code().map(|beats| beats - 1)),
        ],
    });
    Buffer {
        template: rtl!("stages/ring"),
        holes,
        words,
        width,
        clocks: 3,
    }
}

impl Buffer {
    pub(super) fn stage(self, side: Side, input: &Stream, mut output: Stream) -> Stage {
        let (name, about, job, note) = match side {
            Side::Input => (
                "reverse_in",
                "Input buffer",
                "Turns each frame round, as the algorithm starts at the highest word",
                Some("A frame enters the pipeline only when all of it is in the input buffer."),
            ),
            Side::Output => (
                "reverse_out",
                "Output buffer",
                "Turns each codeword round, so that word 0 leaves first",
                None,
            ),
        };
        let start = input.clocks[input.beats() - 1] + self.clocks;
        output.clocks = (start..).take(output.beats()).collect();
        Stage {
            job: job.to_owned(),
            caption: format!("{} × {}", self.words, counted(self.width, "bit")),
            takes: Takes::At(input.clocks.clone()),
            memories: vec![Memory {
                about: about.to_owned(),
                words: self.words,
                width: self.width,
                built_from: "an array",
                may_be_block: true,
                role: Role::Buffer,
            }],
            notes: note.into_iter().map(String::from).collect(),
            ..Stage::new(name, self.template, self.holes, output)
        }
    }
}
