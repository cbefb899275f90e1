//! The stage that works out the information set, and puts the bits of a code block on it.

use polargen_codes::code::construct::nr5g;
use polargen_codes::nr::interleavers::SUBBLOCKS;
use serde::Serialize;

use super::timing;
use crate::design::stage::Stage;
use crate::design::stages::nr::build::{NrBuild, ram, rom};
use crate::design::stages::nr::config::{
    self, BLOCK_STARTS, BY_WEIGHT, E, HAS_PARITY, IS_NEW, InnerWires, K, PUNCTURES, STARTS, TOP,
};
use crate::design::storage;
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{Module, lines_of};
use crate::template::rtl;

/// The entries of the reliability ROM on one line of its file.
const LINE: usize = 8;

#[derive(Serialize)]
struct SetModule {
    /// The bits that say what an index carries.
    role_bits: usize,
}

#[derive(Serialize)]
struct ReliabilityModule {
    /// Each mother length, and the lines that fill its part of the ROM.
    lengths: Vec<(usize, Vec<String>)>,
    rom_attributes: &'static str,
}

#[derive(Serialize)]
struct SubblockModule {
    /// The name of the sub-block pattern and of its inverse, each with its lines of literals.
    tables: [(&'static str, Vec<String>); 2],
}

pub(super) fn plan(input: &Stream, build: &NrBuild) -> Option<Stage> {
    let (datapath, role_bits) = (&build.datapath, 1 + usize::from(build.nr.uplink));
    let (longest, log_n) = (datapath.n(), datapath.log_n);
    let inputs = config::inputs(
        build,
        &[STARTS, IS_NEW, K, E, TOP, PUNCTURES, HAS_PARITY, BY_WEIGHT],
    );
    let wires = InnerWires::of(&inputs);
    let reliability = ReliabilityModule {
        lengths: build.lengths().map(|n| (n, sequence(n))).collect(),
        rom_attributes: storage::for_rom(datapath.target, 2 * longest, log_n).1,
    };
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
        ..build.stream_of_blocks(
            datapath.coded_fields(input),
            build.code.n(),
            timing::lone_frame(build).u,
        )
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
            Module::new(
                "reliability",
                build.fill(rtl!("nr/narrow/reliability"), &reliability),
            ),
            Module::new(
                "subblock",
                build.fill(rtl!("nr/narrow/subblock"), &subblock),
            ),
        ],
        sidebands: [inputs, config::outputs(build, &[BLOCK_STARTS])].concat(),
        memories: vec![
            rom("Reliability sequence", 2 * longest, log_n),
            ram(
                "Ping-pong buffer of information sets",
                2 * longest,
                role_bits,
            ),
            ram(
                "Ping-pong buffer of code blocks with their CRCs",
                2 << build.k_bits,
                1,
            ),
        ],
        ..Stage::new("place", build.fill(rtl!("nr/narrow/place"), &wires), output)
    })
}

/// Puts the indices below `n`, from the least reliable one, at the addresses from `n` up. Plain assignments are the
/// form that most tools accept as initial contents.
fn sequence(n: usize) -> Vec<String> {
    let entry = |(address, index): (usize, usize)| format!("q[{address}] = {index};");
    let entries: Vec<String> = (n..).zip(nr5g::below(n).rev()).map(entry).collect();
    entries.chunks(LINE).map(|line| line.join(" ")).collect()
}
