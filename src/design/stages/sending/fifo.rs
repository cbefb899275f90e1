//! The FIFOs of these stages, of which one is a stage of its own.

use polargen_codes::error::counted;
use serde::Serialize;

use crate::design::memory::{Memory, Usage};
use crate::design::stage::Stage;
use crate::design::storage::RamStyle;
use crate::design::stream::Stream;
use crate::design::verilog::{Module, log2};
use crate::options::Target;
use crate::template::rtl;

/// The cycles from a word at the input of a FIFO to that word at its output.
pub(super) const LATENCY: usize = 2;
/// The words that the FIFO of rows has beyond a frame, for its latency and for the cycles in which it stops its input.
const ROW_SLACK: usize = 8;

#[derive(Serialize)]
struct RowFifoModule {
    bits: usize,
    width: usize,
}

/// A FIFO that takes a whole frame from the core at full rate.
pub(super) fn plan_rows(input: &Stream, target: Target) -> Option<Stage> {
    let (words, width) = (
        (input.most_beats() + ROW_SLACK).next_power_of_two(),
        input.width() + 1,
    );
    let output = Stream {
        cycles: input.cycles.iter().map(|cycle| cycle + LATENCY).collect(),
        ..input.clone()
    };
    let body = rtl!("sending/row_fifo").fill(&RowFifoModule {
        bits: log2(words),
        width,
    });
    Some(Stage {
        job: "Keeps the core running while words are copied".to_owned(),
        caption: format!("{words} × {}", counted(width, "bit")),
        modules: vec![module("row_fifo_words", RamStyle::of_buffer(target))],
        memories: vec![memory("FIFO before the copies", words, width)],
        ..Stage::new("row_fifo", body, output)
    })
}

pub(super) fn module(suffix: &str, style: RamStyle) -> Module {
    Module::new(suffix, rtl!("word_fifo").fill(&style))
}

pub(super) fn memory(about: &str, words: usize, width: usize) -> Memory {
    Memory {
        about: about.to_owned(),
        words,
        width,
        built_from: "an array",
        may_be_block: words * width > 64,
        usage: Usage::Sending,
        ..Memory::default()
    }
}
