//! The stage that drops the first bits of each frame, and shifts the others down to bit 0.

use serde::Serialize;

use crate::design::stage::Stage;
use crate::design::stages::by_code::ByCode;
use crate::design::stream::Stream;
use crate::design::verilog::bits_to_count;
use crate::template::{Template, rtl};

#[derive(Serialize)]
struct PunctureModule {
    p: usize,
    /// The values of the constants for the frame at hand.
    shift: String,
    last_kept: String,
    /// The width of a count of beats.
    bits: usize,
    by_code: Vec<ByCode>,
}

/// For a stream that has the highest word first. `dropped` has the number of bits to drop for each code.
pub(super) fn plan_descending(input: &Stream, dropped: &[usize]) -> Option<Stage> {
    let output = without(input, dropped, 1)?;
    let bits = bits_to_count(output.most_beats());
    let last_beats = output.beats_by_code().map(|beats| beats - 1);
    let last_kept = ByCode::number(
        "LAST_KEPT",
        "of a frame's beats, counted from 0",
        bits,
        last_beats,
    );
    let shift = shift(input, dropped);
    let variables = PunctureModule {
        p: input.data_width(),
        shift: shift.of("in_dest"),
        last_kept: last_kept.of("in_dest"),
        bits,
        by_code: vec![shift, last_kept],
    };
    Some(stage(
        rtl!("sending/puncture_descending"),
        &variables,
        output,
    ))
}

/// For a stream that has word 0 first, and of which less than a word is to be dropped.
pub(super) fn plan_ascending(input: &Stream, dropped: &[usize]) -> Option<Stage> {
    let (output, shift) = (without(input, dropped, 2)?, shift(input, dropped));
    let variables = PunctureModule {
        p: input.data_width(),
        shift: shift.of("held_dest"),
        last_kept: String::new(),
        bits: 0,
        by_code: vec![shift],
    };
    Some(stage(
        rtl!("sending/puncture_ascending"),
        &variables,
        output,
    ))
}

/// The stream that leaves the stage, unless nothing is dropped.
fn without(input: &Stream, dropped: &[usize], latency: usize) -> Option<Stream> {
    let mut output = Stream {
        bits: input
            .bits
            .iter()
            .zip(dropped)
            .map(|(bits, dropped)| bits - dropped)
            .collect(),
        ..input.clone()
    };
    output.cycles = input.cycles[..output.beats()]
        .iter()
        .map(|cycle| cycle + latency)
        .collect();
    (output.bits != input.bits).then_some(output)
}

fn shift(input: &Stream, dropped: &[usize]) -> ByCode {
    let p = input.data_width();
    let shifts = dropped.iter().map(|bits| bits % p);
    ByCode::number(
        "SHIFT",
        "the dropped bits of the lowest word that is kept",
        bits_to_count(p),
        shifts,
    )
}

fn stage(template: Template, variables: &PunctureModule, output: Stream) -> Stage {
    Stage {
        job: "Drops the punctured bits".to_owned(),
        caption: "drops bits".to_owned(),
        ..Stage::new("puncture", template.fill(variables), output)
    }
}
