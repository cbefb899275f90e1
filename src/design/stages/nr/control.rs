//! The stage that takes the control words, with the rules that make a plan of each.

use polargen_codes::error::Result;
use serde_json::json;

use super::plan::{self, *};
use super::timing;
use crate::design::stage::{Side, Stage, Stream, Takes};
use crate::design::top::{self, Port};
use crate::design::verilog::Module;
use crate::design::verilog::template::rtl;
use crate::design::{Design, log2};

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let (nr, width) = (super::of(design)?, input.data_width());
    let ruled = Wire::outputs(
        design,
        &[
            &LAST_BEAT,
            &LAST_KEEP,
            &LAST_PART,
            &K,
            &E,
            &TOP,
            &PUNCTURES,
            &IS_DCI,
            &RNTI,
            &UPLINK,
            &HAS_PARITY,
            &BY_WEIGHT,
            &TWO_BLOCKS,
            &PADS_PAYLOAD,
            &PADS_CODEWORD,
        ],
    );
    let holes = json!({
        "clocks": timing::RULES,
        "rule_connections": plan::handed_on(&ruled),
        "payload_in": input.payload("in"),
        "payload_out": input.payload("out"),
    });
    let rules = json!({
        "ports": Vec::from_iter(ruled.iter().map(Port::of_side)),
        "k_bits": nr.k_bits(),
        "log_width": log2(width),
        "bytes": width / 8,
    });
    let sides: [Vec<Side>; 4] = [
        top::control_stream().into(),
        Wire::outputs(design, &[&STARTS, &IS_NEW, &ENDS_FRAME]),
        ruled,
        Wire::inputs(design, &[&BLOCK_STARTS]),
    ];
    let payload = timing::lone_frame(design, nr).payload;
    let output = Stream {
        clocks: payload.clone(),
        ..input.clone()
    };
    let mut stage = Stage {
        job: "Takes each frame's control word, and works out K, N and the mode".to_owned(),
        caption: "the plan".to_owned(),
        takes: Takes::At(payload),
        busy_clocks: vec![timing::speed(design, nr, &nr.code).repeated],
        has_error: true,
        sides: sides.concat(),
        notes: vec![
            "Send one control word for each payload, in the same order. It may come before, with or after the \
             payload's first beat is offered. `s_axis_tready` is low until the word has been taken and checked."
                .to_owned(),
            "A word that the standard or this build does not allow drops its payload, sends nothing, and pulses \
             `frame_error` once. The payload must still come: one beat with `s_axis_tlast` is enough."
                .to_owned(),
        ],
        ..Stage::new("control", rtl!("nr/control"), holes, output)
    };
    stage
        .modules
        .push(Module::new("rules", rtl!("nr/rules"), rules));
    Ok(Some(stage))
}
