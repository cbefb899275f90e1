//! The changes of width between a byte stream and the core's words.

use serde_json::json;

use super::nr::{LAST_PART, Wire};
use crate::design::stage::{Field, Stage, Stream, Takes};
use crate::design::verilog::ByCode;
use crate::design::verilog::template::rtl;
use crate::design::{Design, log2};
use crate::error::Result;

pub(super) fn plan_input(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    if design.nr.is_none() {
        return Ok(plan(input, design.p, ["gather_in", "split_in"]));
    }
    // The 5G NR chain takes a bit a clock, and a frame's plan has its length.
    Ok(plan(input, 1, ["gather_in", "split_in"]).map(|mut stage| {
        stage.sides = Wire::inputs(design, &[&LAST_PART]);
        stage.modules[0].fill("by_code", &[(); 0]);
        stage
    }))
}

pub(super) fn plan_output(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    Ok(plan(
        input,
        design.hardware.bus_width.unwrap_or(design.p),
        ["gather_out", "split_out"],
    ))
}

/// `names` are those of the stage if it widens the stream to `width`, and if it narrows it.
fn plan(input: &Stream, width: usize, [gather, split]: [&'static str; 2]) -> Option<Stage> {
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
    let mut output = Stream {
        fields: input.fields.iter().map(resized).collect(),
        ..input.clone()
    };
    let mut holes =
        json!({ "narrow": narrow, "ratio": ratio, "ratio_bits": log2(ratio), "words": words });

    let (name, template, takes) = if width > old {
        output.clocks = input
            .clocks
            .chunks(ratio)
            .map(|word| word[word.len() - 1] + 1)
            .collect();
        let signals = output.signals().map(|field| format!("out_{}", field.name));
        holes["outputs"] = signals.filter(|name| name != "out_ready").collect();
        (gather, rtl!("stages/gather"), input.clocks.clone())
    } else {
        // A word is taken as the last part of the one before leaves.
        let take = |free: &mut usize, &offered: &usize| {
            let clock = offered.max(*free);
            *free = clock + ratio;
            Some(clock)
        };
        let takes: Vec<usize> = input.clocks.iter().scan(0, take).collect();
        let beats = output.beats_by_code().next()?;
        output.clocks = takes
            .iter()
            .flat_map(|&clock| clock + 1..=clock + ratio)
            .take(beats)
            .collect();
        let last_parts = output.beats_by_code().map(|beats| (beats - 1) % ratio);
        holes["by_code"] = json!([ByCode::number(
            "LAST_PART",
            "of a frame's last word, counted from 0",
            log2(ratio),
            last_parts
        )]);
        (split, rtl!("stages/split"), takes)
    };
    Some(Stage {
        job: format!("Changes the width from {old} to {width}"),
        caption: format!("{old} → {width} bits"),
        takes: Takes::At(takes),
        ..Stage::new(name, template, holes, output)
    })
}
