//! The input interleaver of the downlink.

use polargen_codes::nr::interleavers::INPUT;
use serde::Serialize;

use super::timing;
use crate::design::stage::Stage;
use crate::design::stages::nr::build::{NrBuild, ram, rom};
use crate::design::stages::nr::config::{self, K, STARTS, UPLINK};
use crate::design::stream::Stream;
use crate::design::verilog::lines_of;
use crate::template::rtl;

#[derive(Serialize)]
struct InterleaveModule {
    entries: usize,
    list: Vec<String>,
}

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    if !build.nr.downlink {
        return None;
    }
    let from_the_end = |&entry: &u8| format!("8'd{}", INPUT.len() - 1 - usize::from(entry));
    let variables = InterleaveModule {
        entries: INPUT.len(),
        list: lines_of(INPUT.iter().rev().map(from_the_end)),
    };
    let output = Stream {
        cycles: vec![input.cycles[0] + timing::INTERLEAVE],
        ..input.clone()
    };
    Some(Stage {
        job: "Gives each bit of a downlink code block its position after the input interleaver"
            .to_owned(),
        caption: "downlink".to_owned(),
        sidebands: config::inputs(build, &[STARTS, K, UPLINK]),
        memories: vec![
            rom("Input interleaver pattern", INPUT.len(), 8),
            ram("Positions of the input interleaver, for one K", 256, 8),
        ],
        ..Stage::new(
            "interleave",
            build.fill(rtl!("nr/narrow/interleave"), &variables),
            output,
        )
    })
}
