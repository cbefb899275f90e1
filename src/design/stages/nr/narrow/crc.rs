//! The stage that segments a payload into code blocks, and attaches the CRC of each.

use polargen_codes::code::crc::Crc;
use polargen_codes::nr::{CRC6, CRC11, CRC24C};
use serde::Serialize;

use crate::design::stage::Stage;
use crate::design::stages::nr::build::NrBuild;
use crate::design::stages::nr::config::{
    self, HAS_PARITY, IS_DCI, K, PADS_PAYLOAD, RNTI, STARTS, TWO_BLOCKS, UPLINK,
};
use crate::design::stages::nr::timeline::FrameTimeline;
use crate::design::stream::{Signal, Stream};
use crate::design::verilog::hex_where;
use crate::template::rtl;

#[derive(Serialize)]
struct NrCrcModule {
    /// That of the longest CRC, which sets the width of the register.
    degree: usize,
    /// The name of each CRC and its taps, at the top of that register.
    crcs: Vec<(&'static str, String)>,
    after_ones: String,
}

pub(super) fn plan(_: &Stream, build: &NrBuild, timeline: &FrameTimeline) -> Option<Stage> {
    let all = [
        ("CRC24C", CRC24C, build.nr.downlink),
        ("CRC11", CRC11, build.nr.uplink),
        ("CRC6", CRC6, build.nr.uplink),
    ];
    let crcs = Vec::from_iter(all.into_iter().filter(|crc| crc.2));
    let degree = crcs[0].1.degree();
    let literal = |value: u64| hex_where(degree, |bit| value >> bit & 1 == 1);
    let taps = |crc: Crc| literal(crc.values()[0] << (degree - crc.degree()));
    let [_, after_ones, _] = CRC24C.after_ones().values();
    let variables = NrCrcModule {
        degree,
        crcs: crcs
            .iter()
            .map(|&(name, crc, _)| (name, taps(crc)))
            .collect(),
        after_ones: literal(after_ones),
    };

    let fields = vec![Signal::Data.of(1), Signal::Place.of(build.k_bits)];
    let output = build.stream_of_blocks(fields, build.code.k(), timeline.block);
    Some(Stage {
        job: build.crc_job(),
        caption: "K bits".to_owned(),
        sidebands: config::inputs(
            build,
            &[
                STARTS,
                K,
                IS_DCI,
                RNTI,
                UPLINK,
                HAS_PARITY,
                TWO_BLOCKS,
                PADS_PAYLOAD,
            ],
        ),
        ..Stage::new("crc", build.fill(rtl!("nr/narrow/crc"), &variables), output)
    })
}
