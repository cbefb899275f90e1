//! The FIFO that catches what the `unrolled` core has in flight when the sink stalls.

use serde_json::json;

use crate::design::stage::{Memory, Stage, Stream};
use crate::design::storage::{self, Storage};
use crate::design::verilog::template::rtl;
use crate::design::{Design, log2};
use crate::error::{Result, counted};

/// From a beat on the input to that beat on the output. It shows on `in_ready` a clock after that.
const CLOCKS: usize = 2;
/// An unbroken stream keeps one word here, which must not make it stop.
const LEAST_ROOM: usize = 2;
/// The words of the smallest LUT RAM.
const LEAST_WORDS: usize = 16;
/// The bits that share one pair of addresses.
const SLICE: usize = 64;

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    if !design.is_unrolled || !input.has_ready {
        return Ok(None);
    }
    let late = design.last_stage_clocks() + CLOCKS + 1;
    let words = (late + LEAST_ROOM).next_power_of_two().max(LEAST_WORDS);
    let width = input.width();
    let storage = storage::for_fifo(design.hardware.target);
    let holes = json!({
        "width": width,
        "bits": log2(words),
        "room": words - late,
        "slice": SLICE,
        "in_payload": input.payload("in"),
        "out_payload": input.payload("out"),
        "attributes": storage::attributes(design.hardware.target, storage),
    });
    let output = Stream {
        clocks: vec![input.clocks[0] + CLOCKS],
        ..input.clone()
    };
    Ok(Some(Stage {
        job: "Keeps the codewords that are on their way when the sink stalls".to_owned(),
        caption: format!("{words} × {}", counted(width, "bit")),
        memories: vec![Memory {
            about: "FIFO".to_owned(),
            words,
            width,
            built_from: if storage == Storage::LutRam {
                "LUT RAM"
            } else {
                "an array"
            },
            may_be_block: storage != Storage::LutRam,
            ..Memory::default()
        }],
        ..Stage::new("fifo", rtl!("stages/fifo"), holes, output)
    }))
}
