//! The buffers of `ascending` order. The algorithm starts at the highest word, so one buffer reverses the word order
//! of a frame on its way in, and another reverses it again on its way out.

use polargen_codes::error::counted;
use serde::Serialize;

use super::by_code::ByCode;
use crate::design::memory::{Memory, Ram, Usage};
use crate::design::stage::{Stage, Takes};
use crate::design::storage::{self, RamStyle};
use crate::design::stream::Stream;
use crate::design::verilog::log2;
use crate::options::Target;
use crate::template::{Filled, rtl};

/// The beats by which a circular buffer's count of its free space may be out of date.
const RING_SLACK: usize = 6;

/// Where a buffer stands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Position {
    BeforeCore,
    AfterCore,
}

/// One way to build a buffer.
pub(super) struct ReversingBuffer {
    pub(super) body: Filled,
    /// The name of its memory in that template, and how the memory is written there.
    pub(super) array: &'static str,
    pub(super) style: RamStyle,
    pub(super) words: usize,
    pub(super) width: usize,
    /// The cycles from the last beat of a frame at the input to its first beat at the output.
    pub(super) turnaround: usize,
}

#[derive(Serialize)]
struct InPlaceModule {
    beats: usize,
    /// The words of the memory, which may be more than the beats.
    depth: usize,
    /// Whether registers follow the one in the RAM.
    has_output_register: bool,
    /// Whether the write address holds its value through gates, and not through a clock enable.
    has_gated_address: bool,
    width: usize,
}

#[derive(Serialize)]
struct RingModule {
    width: usize,
    /// The width of an address.
    bits: usize,
    by_code: [ByCode; 2],
}

pub(crate) fn plan(input: &Stream, position: Position, target: Target) -> Option<Stage> {
    if input.most_beats() == 1 {
        return None;
    }
    let buffer = match input.bits.len() {
        1 => in_place(input, target),
        _ => ring(input, target),
    };
    Some(buffer.stage(position, input, input.clone()))
}

/// The words and the width of the memory that [`plan`] would give this stream.
pub(super) fn memory_shape(input: &Stream, target: Target) -> (usize, usize) {
    match input.bits.len() {
        1 => (storage::buffer_words(target, input.beats()), input.width()),
        // Each word of a circular buffer has one more bit, which marks the end of a frame.
        _ => (
            2 * (input.most_beats() + RING_SLACK).next_power_of_two(),
            input.width() + 1,
        ),
    }
}

/// The buffer with the least memory, which holds one frame of one length.
fn in_place(input: &Stream, target: Target) -> ReversingBuffer {
    let (words, width) = memory_shape(input, target);
    let has_output_register = storage::buffer_needs_output_register(target, words);
    ReversingBuffer {
        body: rtl!("stages/reverse").fill(&InPlaceModule {
            beats: input.beats(),
            depth: words,
            has_output_register,
            has_gated_address: storage::buffer_needs_gated_address(target, words),
            width,
        }),
        array: "buffer",
        style: RamStyle::of_buffer(target),
        words,
        width,
        turnaround: if has_output_register { 3 } else { 1 },
    }
}

/// A circular buffer, for frames of several lengths.
fn ring(input: &Stream, target: Target) -> ReversingBuffer {
    let (words, width) = memory_shape(input, target);
    let bits = log2(words);
    let last_beats = input.beats_by_code().map(|beats| beats - 1);
    let by_code = [
        ByCode::number("BEATS", "of a frame", bits, input.beats_by_code()),
        ByCode::number("LAST_BEAT", "counted from 0", bits, last_beats),
    ];
    ReversingBuffer {
        body: rtl!("stages/ring").fill(&RingModule {
            width,
            bits,
            by_code,
        }),
        array: "ring",
        style: RamStyle::of_buffer(target),
        words,
        width,
        turnaround: 3,
    }
}

impl ReversingBuffer {
    pub(super) fn stage(self, position: Position, input: &Stream, mut output: Stream) -> Stage {
        let (name, about, job, note) = match position {
            Position::BeforeCore => (
                "reverse_in",
                "Input buffer",
                "Reverses the word order, because the algorithm starts at the highest word",
                Some("A frame enters the pipeline only when all of it is in the input buffer."),
            ),
            Position::AfterCore => (
                "reverse_out",
                "Output buffer",
                "Reverses the word order again, so that word 0 leaves first",
                None,
            ),
        };
        let start = input.cycles[input.beats() - 1] + self.turnaround;
        output.cycles = (start..).take(output.beats()).collect();
        let ram = Ram::new(name, self.array, self.words, self.width);
        let memory = Memory {
            about: about.to_owned(),
            words: self.words,
            width: self.width,
            built_from: "an array",
            may_be_block: true,
            usage: Usage::Buffer,
            ..Memory::default()
        };
        Stage {
            job: job.to_owned(),
            caption: format!("{} × {}", self.words, counted(self.width, "bit")),
            takes: Takes::At(input.cycles.clone()),
            memories: vec![memory.held_in(self.style, [ram])],
            notes: note.into_iter().map(String::from).collect(),
            ..Stage::new(name, self.body.with(&self.style), output)
        }
    }
}
