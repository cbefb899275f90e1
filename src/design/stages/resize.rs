//! The changes of width between a byte stream and the core's words.

use polargen_codes::error::Result;
use serde_json::{Value, json};

use super::lengths::Lengths;
use super::nr::LAST_PART;
use crate::design::stage::{Field, Stage, Stream, Takes};
use crate::design::verilog::ByCode;
use crate::design::verilog::template::rtl;
use crate::design::{Design, log2};

/// The names of the stage if it widens the stream, and if it narrows it.
type Names = [&'static str; 2];
const INPUT: Names = ["gather_in", "split_in"];
const OUTPUT: Names = ["gather_out", "split_out"];

pub(super) fn plan_input(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    Ok(plan(design, input, design.p, INPUT))
}

/// The 5G NR chain takes a bit a clock.
pub(super) fn plan_to_bits(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    Ok(plan(design, input, 1, INPUT))
}

pub(super) fn plan_output(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let width = design.hardware.bus_width.unwrap_or(design.p);
    Ok(plan(design, input, width, OUTPUT))
}

fn plan(design: &Design, input: &Stream, width: usize, names: Names) -> Option<Stage> {
    let old = input.data_width();
    let (narrow, ratio) = (old.min(width), old.max(width) / old.min(width));
    if ratio == 1 {
        return None;
    }
    let words = input.word_fields();
    let resized = |field: &Field| {
        if words.contains(&field.name) {
            Field { width, ..*field }
        } else {
            *field
        }
    };
    let output = Stream {
        fields: input.fields.iter().map(resized).collect(),
        ..input.clone()
    };
    let holes =
        json!({ "narrow": narrow, "ratio": ratio, "ratio_bits": log2(ratio), "words": words });
    let stage = if width > old {
        gather(names[0], input, output, holes)
    } else {
        split(design, names[1], input, output, holes)
    };
    Some(Stage {
        job: format!("Changes the width from {old} to {width}"),
        caption: format!("{old} → {width} bits"),
        ..stage
    })
}

fn gather(name: &'static str, input: &Stream, mut output: Stream, mut holes: Value) -> Stage {
    let words = input
        .clocks
        .chunks(output.data_width() / input.data_width());
    output.clocks = words.map(|word| word[word.len() - 1] + 1).collect();
    let signals = output.signals().map(|field| format!("out_{}", field.name));
    holes["outputs"] = signals.filter(|name| name != "out_ready").collect();
    Stage {
        takes: Takes::At(input.clocks.clone()),
        ..Stage::new(name, rtl!("stages/gather"), holes, output)
    }
}

fn split(
    design: &Design,
    name: &'static str,
    input: &Stream,
    mut output: Stream,
    mut holes: Value,
) -> Stage {
    let ratio = input.data_width() / output.data_width();
    // A word is taken as the last part of the one before leaves.
    let take = |free: &mut usize, &offered: &usize| {
        let clock = offered.max(*free);
        *free = clock + ratio;
        Some(clock)
    };
    let takes: Vec<usize> = input.clocks.iter().scan(0, take).collect();
    let parts = takes.iter().flat_map(|&clock| clock + 1..=clock + ratio);
    output.clocks = parts.take(output.beats()).collect();

    let last_part = ByCode::number(
        "LAST_PART",
        "of a frame's last word, counted from 0",
        log2(ratio),
        output.beats_by_code().map(|beats| (beats - 1) % ratio),
    );
    let mut lengths = Lengths::new(design, "in_dest");
    holes["last_part"] = json!(lengths.add(&LAST_PART, last_part));
    holes["by_code"] = json!(lengths.by_code);
    Stage {
        takes: Takes::At(takes),
        sides: lengths.sides,
        ..Stage::new(name, rtl!("stages/split"), holes, output)
    }
}
