//! The width converters between a port and the words of the core.

use serde::Serialize;

use super::by_code::ByCode;
use super::lengths::{LengthWires, Lengths};
use crate::design::stage::{Stage, Takes};
use crate::design::stream::Stream;
use crate::design::verilog::log2;
use crate::template::rtl;

#[derive(Serialize)]
struct Conversion {
    /// The width of the narrower stream, and how many of its beats make one of the wider.
    narrow: usize,
    ratio: usize,
    ratio_bits: usize,
}

#[derive(Serialize)]
struct SplitModule {
    last_part: String,
}

/// Converts the input port to words of `width` bits.
pub(crate) fn plan_input(input: &Stream, width: usize, wires: LengthWires) -> Option<Stage> {
    plan(input, width, wires, ["gather_in", "split_in"])
}

/// Converts the codeword to the `width` of the output port.
pub(crate) fn plan_output(input: &Stream, width: usize, wires: LengthWires) -> Option<Stage> {
    plan(input, width, wires, ["gather_out", "split_out"])
}

/// `names` are those of the stage if it widens the stream, and if it narrows it.
fn plan(
    input: &Stream,
    width: usize,
    wires: LengthWires,
    names: [&'static str; 2],
) -> Option<Stage> {
    let old = input.data_width();
    let (narrow, ratio) = (old.min(width), old.max(width) / old.min(width));
    if ratio == 1 {
        return None;
    }
    let mut output = input.clone();
    for field in output
        .fields
        .iter_mut()
        .filter(|field| field.signal.is_word())
    {
        field.width = width;
    }
    let conversion = Conversion {
        narrow,
        ratio,
        ratio_bits: log2(ratio),
    };
    let stage = match width > old {
        true => gather(names[0], input, output, &conversion),
        false => split(names[1], input, output, &conversion, wires),
    };
    Some(Stage {
        job: format!("Changes the width from {old} to {width}"),
        caption: format!("{old} → {width} bits"),
        ..stage
    })
}

fn gather(
    name: &'static str,
    input: &Stream,
    mut output: Stream,
    conversion: &Conversion,
) -> Stage {
    let words = input.cycles.chunks(conversion.ratio);
    output.cycles = words.map(|word| word[word.len() - 1] + 1).collect();
    Stage {
        takes: Takes::At(input.cycles.clone()),
        ..Stage::new(name, rtl!("stages/gather").fill(conversion), output)
    }
}

fn split(
    name: &'static str,
    input: &Stream,
    mut output: Stream,
    conversion: &Conversion,
    wires: LengthWires,
) -> Stage {
    let ratio = conversion.ratio;
    // A wide beat is taken in the cycle in which the last part of the previous one leaves.
    let take = |free: &mut usize, &offered: &usize| {
        let cycle = offered.max(*free);
        *free = cycle + ratio;
        Some(cycle)
    };
    let takes: Vec<usize> = input.cycles.iter().scan(0, take).collect();
    let parts = takes.iter().flat_map(|&cycle| cycle + 1..=cycle + ratio);
    output.cycles = parts.take(output.beats()).collect();

    let last_parts = output.beats_by_code().map(|beats| (beats - 1) % ratio);
    let about = "of a frame's last word, counted from 0";
    let constant = ByCode::number("LAST_PART", about, conversion.ratio_bits, last_parts);
    let mut lengths = Lengths::default();
    let last_part = lengths.add(wires.last_part, constant, "in_dest");
    let body = rtl!("stages/split").fill(&SplitModule { last_part });
    let body = body.with(conversion).with(&lengths);
    Stage {
        takes: Takes::At(takes),
        sidebands: lengths.sidebands,
        ..Stage::new(name, body, output)
    }
}
