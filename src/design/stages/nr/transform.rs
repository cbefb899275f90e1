//! The non-systematic `lanes` core, as a stage that never stalls.

use polargen_codes::error::counted;

use super::build::NrBuild;
use crate::design::cores::lanes;
use crate::design::stage::Stage;
use crate::design::stream::{Handshake, Stream};
use crate::template::rtl;

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    let (core, p) = (lanes::transform(&build.datapath, "core"), build.datapath.p);
    let output = Stream {
        cycles: vec![input.cycles[0] + core.latency],
        ..input.clone()
    };
    Some(Stage {
        job: format!("Transforms {} per cycle", counted(p, "bit")),
        caption: counted(p, "lane"),
        modules: core.modules,
        accepts: Handshake::FrameCredit,
        memories: core.memories,
        ..Stage::new("transform", rtl!("nr/transform").fill(build), output)
    })
}
