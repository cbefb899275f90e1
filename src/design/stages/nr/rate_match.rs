//! Rate matching, with the channel interleaver of the uplink.

use polargen_codes::error::Result;
use serde_json::json;

use super::plan::{
    BLOCK_STARTS, CODED_LAST_KEEP, E, ENDS_FRAME, PADS_CODEWORD, PUNCTURES, TOP, UPLINK, Wire,
};
use crate::design::stage::{Stage, Stream};
use crate::design::verilog::Module;
use crate::design::verilog::template::rtl;
use crate::design::{Design, log2};

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let (nr, width) = (super::of(design)?, design.input.data_width());
    let holes = json!({ "attributes": super::attributes(design), "bytes": width / 8, "log_width": log2(width) });
    let inputs = [
        &BLOCK_STARTS,
        &E,
        &TOP,
        &PUNCTURES,
        &UPLINK,
        &ENDS_FRAME,
        &PADS_CODEWORD,
    ];
    let output = Stream {
        bits: vec![nr.code.e()],
        clocks: super::timing::lone_frame(design, nr).output,
        ..input.clone()
    };
    let mut stage = Stage {
        job: "Interleaves each block, and repeats, punctures or shortens it".to_owned(),
        caption: "E bits".to_owned(),
        sides: [
            Wire::inputs(design, &inputs),
            Wire::outputs(design, &[&CODED_LAST_KEEP]),
        ]
        .concat(),
        // Each lane reads at an address of its own, so tools make a copy for each.
        memories: vec![
            super::memory(
                "Two coded blocks, for one lane",
                2 * nr.longest() / design.p,
                design.p
            );
            design.p
        ],
        ..Stage::new("match", rtl!("nr/match"), holes.clone(), output)
    };
    stage.modules.extend([
        Module::new("order", rtl!("nr/order"), json!({})),
        Module::new("pack", rtl!("nr/pack"), holes),
    ]);
    Ok(Some(stage))
}
