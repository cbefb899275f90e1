//! The stage that segments a payload into code blocks and attaches the CRC of each, at P bits per cycle.

use polargen_codes::code::crc::Crc;
use polargen_codes::nr::{CRC6, CRC11, CRC24C};
use serde::Serialize;

use super::timing;
use crate::design::stage::Stage;
use crate::design::stages::crc::CrcMatrices;
use crate::design::stages::nr::NrBuild;
use crate::design::stages::nr::config::*;
use crate::design::stages::nr::timeline::FrameTimeline;
use crate::design::stream::{Handshake, Signal, Stream};
use crate::design::verilog::{Module, hex_where};
use crate::template::rtl;

#[derive(Serialize)]
struct WideCrcModule {
    /// Each one takes the place of those before it if its condition holds.
    crcs: Vec<CrcCircuit>,
    tail_words: usize,
}

#[derive(Serialize)]
struct CrcCircuit {
    name: &'static str,
    condition: Option<&'static str>,
    degree: usize,
    words: usize,
    #[serde(flatten)]
    matrices: CrcMatrices,
}

#[derive(Serialize)]
struct SegmentModule {
    preamble_words: usize,
    /// The current word of the preamble, in Verilog.
    preamble: String,
}

pub(super) fn plan(_: &Stream, build: &NrBuild, timeline: &FrameTimeline) -> Option<Stage> {
    let (p, nr) = (build.datapath.p, &build.nr);
    let circuit = |name, condition, crc: Crc| CrcCircuit {
        name,
        condition,
        degree: crc.degree(),
        words: crc.degree().div_ceil(p),
        matrices: CrcMatrices::new(crc, p),
    };
    let mut crcs = Vec::new();
    if nr.downlink {
        crcs.push(circuit(
            "CRC24C",
            nr.uplink.then_some("!cfg_uplink"),
            CRC24C,
        ));
    }
    if nr.uplink {
        crcs.push(circuit(
            "CRC11",
            Some("cfg_uplink && !cfg_has_parity"),
            CRC11,
        ));
        crcs.push(circuit("CRC6", Some("cfg_has_parity"), CRC6));
    }
    let variables = WideCrcModule {
        tail_words: crcs[0].words,
        crcs,
    };

    // The 24 ones of a DCI end on a word boundary, so only the first word of the preamble can have zeros.
    let preamble_words = timing::preamble_words(build);
    let ones = match preamble_words * p % CRC24C.degree() {
        0 => "~0".to_owned(),
        zeros if preamble_words == 1 => hex_where(p, |lane| lane >= zeros),
        zeros => format!(
            "(preamble_step[0] ? {} : ~0)",
            hex_where(p, |lane| lane >= zeros)
        ),
    };
    let preamble = if nr.leading_ones {
        format!("cfg_is_dci ? {ones} : 0")
    } else {
        "0".to_owned()
    };
    let for_segment = inputs(build, &[STARTS, A_MINUS_1, IS_DCI, TWO_BLOCKS, ENDS_FRAME]);
    let wires = InnerWires::of(&for_segment);
    let segment = build.fill(
        rtl!("nr/wide/segment"),
        &SegmentModule {
            preamble_words,
            preamble,
        },
    );

    let mut fields = vec![Signal::Data.of(p)];
    fields.extend(nr.uplink.then(|| Signal::Place.of(build.place_bits)));
    let output = Stream {
        handshake: Handshake::FrameCredit,
        ..build.stream_of_blocks(fields, build.code.k(), timeline.block)
    };
    Some(Stage {
        job: build.crc_job(),
        caption: "K bits".to_owned(),
        modules: vec![
            Module::new("segment", segment.with(&wires)),
            Module::new("funnel", rtl!("nr/wide/funnel").fill(build)),
        ],
        sidebands: [
            for_segment,
            inputs(build, &[RNTI, UPLINK, HAS_PARITY]),
            outputs(build, &[BLOCK_BEGINS, BLOCK_DONE]),
        ]
        .concat(),
        ..Stage::new(
            "crc",
            build.fill(rtl!("nr/wide/crc"), &variables).with(&wires),
            output,
        )
    })
}
