//! The input interleaver of the downlink.

use polargen_codes::error::Result;
use polargen_codes::nr::orders::INPUT;
use serde_json::json;

use super::plan::{K, STARTS, UPLINK, Wire};
use super::timing;
use crate::design::Design;
use crate::design::stage::{Stage, Stream};
use crate::design::verilog::lines_of;
use crate::design::verilog::template::rtl;

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    if !super::of(design)?.downlink {
        return Ok(None);
    }
    let from_the_end = |&entry: &u8| format!("8'd{}", INPUT.len() - 1 - usize::from(entry));
    let holes = json!({
        "entries": INPUT.len(),
        "list": lines_of(INPUT.iter().rev().map(from_the_end)),
        "attributes": super::attributes(design),
    });
    let output = Stream {
        clocks: vec![input.clocks[0] + timing::INTERLEAVE],
        ..input.clone()
    };
    Ok(Some(Stage {
        job: "Gives each bit of a downlink block its place in the input interleaver".to_owned(),
        caption: "downlink".to_owned(),
        sides: Wire::inputs(design, &[&STARTS, &K, &UPLINK]),
        memories: vec![
            super::table("Interleaver list", INPUT.len(), 8),
            super::memory("Places of the input interleaver, for one K", 256, 8),
        ],
        ..Stage::new("interleave", rtl!("nr/interleave"), holes, output)
    }))
}
