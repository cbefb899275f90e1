//! The non-systematic `lanes` core, as a stage that never waits.

use polargen_codes::error::{Result, counted};
use serde_json::json;

use crate::design::stage::{Stage, Stream};
use crate::design::verilog::template::rtl;
use crate::design::{Design, cores};

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let core = cores::transform(design);
    let output = Stream {
        clocks: vec![input.clocks[0] + core.clocks],
        ..input.clone()
    };
    let mut stage = Stage {
        job: format!("Transforms {} a clock", counted(design.p, "bit")),
        caption: counted(design.p, "lane"),
        memories: core.memories,
        ..Stage::new("transform", rtl!("nr/transform"), json!({}), output)
    };
    stage.modules.extend(core.modules);
    Ok(Some(stage))
}
