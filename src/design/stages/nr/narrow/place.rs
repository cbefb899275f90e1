//! The stage that works out the information set, and puts the bits of a code block on it.

use polargen_codes::code::construct::nr5g;
use polargen_codes::nr::interleavers::SUBBLOCKS;
use serde::Serialize;

use crate::design::memory::Ram;
use crate::design::stage::Stage;
use crate::design::stages::nr::build::NrBuild;
use crate::design::stages::nr::config::{
    self, BLOCK_STARTS, BY_WEIGHT, E, HAS_PARITY, IS_NEW, InnerWires, K, PUNCTURES, STARTS, TOP,
};
use crate::design::stages::nr::rom;
use crate::design::stages::nr::timeline::FrameTimeline;
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{Module, lines_of};
use crate::template::rtl;

#[derive(Serialize)]
struct SetModule {
    /// The bits that say what an index carries.
    role_bits: usize,
}

#[derive(Serialize)]
struct SubblockModule {
    /// The name of the sub-block pattern and of its inverse, each with its lines of literals.
    tables: [(&'static str, Vec<String>); 2],
}

pub(super) fn plan(input: &Stream, build: &NrBuild, timeline: &FrameTimeline) -> Option<Stage> {
    let (datapath, role_bits) = (&build.datapath, 1 + usize::from(build.nr.uplink));
    let (longest, log_n) = (datapath.n(), datapath.log_n);
    let inputs = config::inputs(
        build,
        &[STARTS, IS_NEW, K, E, TOP, PUNCTURES, HAS_PARITY, BY_WEIGHT],
    );
    let wires = InnerWires::of(&inputs);
    let about = [
        "The reliability sequence Q of Table 5.3.1.2-1, once for each N, so that a short code is not slowed by the indices of",
        "the long ones. Entries N to 2N - 1 hold its indices below N, the most reliable last.",
    ];
    let indices = |n| Vec::from_iter(nr5g::below(n).rev().map(|index| vec![(index, log_n)]));
    let names = ("reliability", "Reliability sequence");
    let (reliability, reliability_rom) =
        rom::by_length(build, names, &about.map(String::from), indices);
    let backward: Vec<usize> = (0..32)
        .flat_map(|block| SUBBLOCKS.iter().position(|&other| other == block))
        .collect();
    let literals =
        |blocks: &[usize]| lines_of(blocks.iter().rev().map(|block| format!("8'd{block}")));
    let subblock = SubblockModule {
        tables: [
            ("FORWARD", literals(&SUBBLOCKS.map(usize::from))),
            ("BACKWARD", literals(&backward)),
        ],
    };

    let output = Stream {
        handshake: Handshake::FrameCredit,
        ..build.stream_of_blocks(datapath.coded_fields(input), build.code.n(), timeline.u)
    };
    Some(Stage {
        job: build.place_job(),
        caption: "info set".to_owned(),
        modules: vec![
            Module::new(
                "set",
                build
                    .fill(rtl!("nr/narrow/set"), &SetModule { role_bits })
                    .with(&wires),
            ),
            reliability,
            Module::new(
                "subblock",
                build.fill(rtl!("nr/narrow/subblock"), &subblock),
            ),
        ],
        sidebands: [inputs, config::outputs(build, &[BLOCK_STARTS])].concat(),
        memories: vec![
            reliability_rom,
            build.ram_with_two_reads(
                "Ping-pong buffer of information sets",
                Ram::new("set", "roles", 2 * longest, role_bits),
            ),
            build.ram_with_two_reads(
                "Ping-pong buffer of code blocks with their CRCs",
                Ram::new("place", "bits", 2 << build.k_bits, 1),
            ),
        ],
        ..Stage::new("place", build.fill(rtl!("nr/narrow/place"), &wires), output)
    })
}
