//! The input interleaver of the downlink, which squeezes the unused entries out of its pattern.

use polargen_codes::nr::CRC24C;
use polargen_codes::nr::interleavers::INPUT;
use serde::Serialize;

use super::timing;
use crate::design::stage::Stage;
use crate::design::stages::nr::NrBuild;
use crate::design::stages::nr::config::{self, BLOCK_BEGINS, K, UPLINK};
use crate::design::stream::{Handshake, Signal, Stream};
use crate::design::verilog::{Module, bits_to_count, lines_of};
use crate::template::rtl;

/// The distance of the entries that fill up the last step. It is more than any K.
const NEVER: usize = 255;

#[derive(Serialize)]
struct WideInterleaveModule {
    /// The entries of the pattern that are handled in each cycle, the cycles, and the width of their count.
    step_bits: usize,
    steps: usize,
    step_count_bits: usize,
    loaded_bits: usize,
    /// For each entry from the last to the first, its distance from the end of c, and its bit of the register.
    distances: Vec<String>,
    wiring: Vec<String>,
    /// The count of kept bits, at the width of a count of up to P.
    count_value: String,
}

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    if !build.nr.downlink {
        return None;
    }
    let (p, steps) = (build.datapath.p, timing::interleaver_steps(build));
    let step_bits = timing::interleaver_step_bits(build);
    let entries = (0..steps * step_bits)
        .rev()
        .map(|entry| INPUT.get(entry).map(|&bit| usize::from(bit)));
    let distance =
        |bit: Option<usize>| format!("8'd{}", bit.map_or(NEVER, |bit| INPUT.len() - 1 - bit));
    let source = |bit: Option<usize>| bit.map_or("1'b0".to_owned(), |bit| format!("c[{bit}]"));
    let variables = WideInterleaveModule {
        step_bits,
        steps,
        step_count_bits: bits_to_count(steps),
        loaded_bits: INPUT.len() + CRC24C.degree().next_multiple_of(p) - CRC24C.degree(),
        distances: lines_of(entries.clone().map(distance)),
        wiring: lines_of(entries.map(source)),
        count_value: match build.datapath.log_p {
            2 => "count[2:0]".to_owned(),
            3 => "count".to_owned(),
            log_p => format!("{{{}'d0, count}}", log_p - 3),
        },
    };
    let output = Stream {
        fields: vec![Signal::Data.of(p), Signal::Place.of(build.place_bits)],
        cycles: vec![timing::interleaved_start(build)],
        ..input.clone()
    };
    Some(Stage {
        job: "Applies the input interleaver to each downlink code block".to_owned(),
        caption: "downlink".to_owned(),
        modules: vec![Module::new("pack", rtl!("nr/wide/pack").fill(build))],
        accepts: Handshake::FrameCredit,
        sidebands: config::inputs(build, &[BLOCK_BEGINS, K, UPLINK]),
        ..Stage::new(
            "interleave",
            build.fill(rtl!("nr/wide/interleave"), &variables),
            output,
        )
    })
}
