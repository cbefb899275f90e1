//! The stage that applies the scrambling of TS 38.211 to the rate-matched bits.

use polargen_codes::nr::Channel;
use polargen_codes::nr::gold::{STATE_BITS, WARM_UP, X1, X2};
use serde::Serialize;

use super::build::{NrBuild, array};
use super::config::{self, C_INIT, LAST_LANE, SCRAMBLER_HAS_ROOM, SCRAMBLES, SKIPS, STARTS};
use crate::design::stage::Stage;
use crate::design::stream::Stream;
use crate::design::verilog::{Module, hex_where, lines_of};
use crate::template::rtl;

/// The values of v, by which the PBCH skips v·864 bits of the sequence.
const MOST_SKIPS: usize = 8;

#[derive(Serialize)]
struct ScrambleModule {
    /// The matrices that move x2 on, each with its last row first.
    warm_up: Vec<String>,
    skip: Vec<String>,
    /// x1 after the warm-up and each number of skips.
    x1_starts: Vec<String>,
    queue_bits: usize,
    queue_width: usize,
}

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    if !build.nr.scramble {
        return None;
    }
    let matrix = |steps: usize| {
        let columns = Vec::from_iter((0..STATE_BITS).map(|bit| X2.after(1 << bit, steps)));
        let row = |row: usize| hex_where(STATE_BITS, |bit| columns[bit] >> row & 1 == 1);
        lines_of((0..STATE_BITS).rev().map(row))
    };
    let (_, skipped) = Channel::Pbch.usual_pair();
    let x1_start = |skips: usize| {
        let state = X1.after(1, WARM_UP + skips * skipped);
        hex_where(STATE_BITS, |bit| state >> bit & 1 == 1)
    };
    let variables = ScrambleModule {
        warm_up: matrix(WARM_UP),
        skip: matrix(skipped),
        x1_starts: (0..MOST_SKIPS).map(x1_start).collect(),
        queue_bits: if build.is_wide { 4 } else { 3 },
        queue_width: STATE_BITS + 1 + build.datapath.log_p + if build.nr.ssb { 3 } else { 0 },
    };
    Some(Stage {
        job: "Scrambles each frame with the Gold sequence of TS 38.211".to_owned(),
        caption: "Gold sequence".to_owned(),
        modules: vec![Module::new("fifo", rtl!("word_fifo").fill(build))],
        sidebands: [
            config::inputs(build, &[STARTS, SCRAMBLES, C_INIT, SKIPS, LAST_LANE]),
            config::outputs(build, &[SCRAMBLER_HAS_ROOM]),
        ]
        .concat(),
        memories: vec![array(
            "Queue of scrambler states",
            1 << variables.queue_bits,
            variables.queue_width,
        )],
        ..Stage::new(
            "scramble",
            build.fill(rtl!("nr/scramble"), &variables),
            input.clone(),
        )
    })
}
