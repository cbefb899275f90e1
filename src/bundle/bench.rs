//! The self-checking bench, with its vectors laid out as memories.

use polargen_codes::error::Result;
use serde::Serialize;

use super::describe;
use super::vectors::Transfer;
use crate::design::Design;
use crate::design::frame::Beats;
use crate::design::stage::Field;
use crate::design::verilog::hex_digits;
use crate::design::verilog::template::template;

/// Bits in a memory word. Simulators compile a few wide words much faster than many narrow ones,
/// so a long code gets wider words, at the cost of long lines.
const NARROW_WORD: usize = 256;
const WIDE_WORD: usize = 4096;
const LONGEST_NARROW_CODE: usize = 1 << 14;

/// One field of a stream, with its value in every beat of every frame.
#[derive(Serialize)]
struct Port {
    /// The memory, such as `in_data`.
    memory: String,
    field: &'static str,
    width: usize,
    /// Beats in a word of the memory.
    group: usize,
    words: Vec<String>,
}

#[derive(Serialize)]
struct Row {
    in_beats: usize,
    has_last: u8,
    /// The number of its answer, and the beats of that, or 0 if it has none.
    answer: usize,
    out_beats: usize,
    /// In hexadecimal.
    control: Option<String>,
}

pub(super) fn text(design: &Design, transfers: &[Transfer]) -> Result<String> {
    let word_bits = if design.rows * design.p > LONGEST_NARROW_CODE {
        WIDE_WORD
    } else {
        NARROW_WORD
    };
    let ports = |side: &str, frames: Vec<&Beats>| -> Vec<Port> {
        let port = |(place, (field, _)): (usize, &(Field, _))| {
            let all: Vec<bool> = frames
                .iter()
                .flat_map(|beats| &beats.fields[place].1)
                .copied()
                .collect();
            let group = (word_bits / field.width).max(1);
            Port {
                memory: format!("{side}_{}", field.name),
                field: field.name,
                width: field.width,
                group,
                words: all.chunks(group * field.width).map(hex_digits).collect(),
            }
        };
        frames[0].fields.iter().enumerate().map(port).collect()
    };
    let answers: Vec<&Beats> = transfers
        .iter()
        .flat_map(|transfer| &transfer.answer)
        .collect();
    let row = |(number, transfer): (usize, &Transfer)| Row {
        answer: transfers[..number]
            .iter()
            .flat_map(|earlier| &earlier.answer)
            .count(),
        out_beats: transfer.answer.as_ref().map_or(0, |answer| answer.count),
        in_beats: transfer.sent.count,
        has_last: transfer.has_last.into(),
        control: transfer.control.map(|word| format!("{word:016x}")),
    };

    let mut context = super::context(design)?;
    context.insert("summary", &describe::header(design));
    context.insert("slowest", &design.longest_frame_clocks());
    context.insert("answers", &answers.len());
    let inputs = ports(
        "in",
        transfers.iter().map(|transfer| &transfer.sent).collect(),
    );
    let outputs = ports("out", answers);
    let mut memories: Vec<&Port> = inputs.iter().chain(&outputs).collect();
    memories.sort_by_key(|port| port.field != "data");
    context.insert("inputs", &inputs);
    context.insert("outputs", &outputs);
    context.insert("memories", &memories);
    context.insert(
        "frames",
        &transfers.iter().enumerate().map(row).collect::<Vec<_>>(),
    );
    context.insert(
        "malformed",
        &transfers
            .iter()
            .filter(|transfer| transfer.is_malformed)
            .count(),
    );
    template!("hdl_templates/bundle/tb.v").render(&context)
}
