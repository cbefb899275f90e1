//! Rate matching: the sub-block interleaver, bit selection, and the channel interleaver of the uplink.

use crate::design::memory::Ram;
use crate::design::stage::Stage;
use crate::design::stages::nr::build::NrBuild;
use crate::design::stages::nr::config::{
    self, BLOCK_STARTS, CODED_LAST_KEEP, E, ENDS_FRAME, PADS_CODEWORD, PUNCTURES, TOP,
};
use crate::design::stages::nr::timeline::FrameTimeline;
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::Module;
use crate::template::rtl;

pub(super) fn plan(input: &Stream, build: &NrBuild, timeline: &FrameTimeline) -> Option<Stage> {
    let (p, rows) = (build.datapath.p, build.datapath.rows);
    let inputs = [
        BLOCK_STARTS,
        E,
        TOP,
        PUNCTURES,
        config::triangle(build),
        ENDS_FRAME,
        PADS_CODEWORD,
    ];
    let output = Stream {
        handshake: Handshake::AxiStream,
        bits: vec![build.code.e()],
        cycles: timeline.output.clone(),
        ..input.clone()
    };
    Some(Stage {
        job: NrBuild::MATCH_JOB.to_owned(),
        caption: "E bits".to_owned(),
        modules: vec![
            Module::new("order", rtl!("nr/narrow/order").fill(build)),
            Module::new("pack", rtl!("nr/narrow/pack").fill(build)),
        ],
        accepts: Handshake::FrameCredit,
        sidebands: [
            config::inputs(build, &inputs),
            config::outputs(build, &[CODED_LAST_KEEP]),
        ]
        .concat(),
        // Each lane reads at an address of its own, so synthesis makes a copy of the memory for each.
        memories: vec![build.ram(
            "Ping-pong circular buffer, once for each lane",
            Ram::new("match", "words", 2 * rows, p).times(p),
        )],
        ..Stage::new("match", rtl!("nr/narrow/match").fill(build), output)
    })
}
