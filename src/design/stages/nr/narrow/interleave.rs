//! The input interleaver of the downlink.

use polargen_codes::nr::interleavers::INPUT;
use serde::Serialize;

use super::timing;
use crate::design::memory::Ram;
use crate::design::stage::Stage;
use crate::design::stages::nr::build::NrBuild;
use crate::design::stages::nr::config::{self, K, STARTS, UPLINK};
use crate::design::stages::nr::rom::{self, RomPart};
use crate::design::stream::Stream;
use crate::template::rtl;

#[derive(Serialize)]
struct InterleaveModule {
    entries: usize,
}

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    if !build.nr.downlink {
        return None;
    }
    let from_the_end = |&entry: &u8| vec![(INPUT.len() - 1 - usize::from(entry), 8)];
    let part = RomPart {
        title: "The last entry of the table comes first.".to_owned(),
        first: 0,
        entries: INPUT.iter().rev().map(from_the_end).collect(),
    };
    let about = format!(
        "The pattern of the input interleaver, Table 5.3.1.1-1, with each entry subtracted from {}.",
        INPUT.len() - 1
    );
    let names = ("pattern", "Input interleaver pattern");
    let (pattern, pattern_rom) = rom::of_parts(build, names, &[about], &[part]);
    let variables = InterleaveModule {
        entries: INPUT.len(),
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
        modules: vec![pattern],
        memories: vec![
            pattern_rom,
            build.ram(
                "Positions of the input interleaver, for one K",
                Ram::new("interleave", "new_places", 256, 8),
            ),
        ],
        ..Stage::new(
            "interleave",
            build.fill(rtl!("nr/narrow/interleave"), &variables),
            output,
        )
    })
}
