//! The stage that takes the control words, checks them, and works out the configuration of each frame.

use serde::Serialize;

use super::build::NrBuild;
use super::config::*;
use super::speed::MOST_CYCLES;
use crate::design::port::Sideband;
use crate::design::stage::{Stage, Takes};
use crate::design::stream::Stream;
use crate::design::verilog::Module;
use crate::template::rtl;

/// The cycles from a control word to the verdict on it.
pub(super) const RULES: usize = 6;

#[derive(Serialize)]
struct ControlModule {
    rules_latency: usize,
    /// The wire that says that a code block no longer needs the configuration.
    released: &'static str,
}

/// `payload` has the cycles in which the beats of the worked frame are taken, and `cycles` is its initiation interval.
pub(super) fn plan(
    input: &Stream,
    build: &NrBuild,
    payload: Vec<usize>,
    cycles: usize,
) -> Option<Stage> {
    let from_rules = outputs(
        build,
        &[
            LAST_BEAT,
            LAST_KEEP,
            LAST_PART,
            A_MINUS_1,
            K,
            E,
            TOP,
            PUNCTURES,
            IS_DCI,
            RNTI,
            UPLINK,
            HAS_PARITY,
            BY_WEIGHT,
            TWO_BLOCKS,
            PADS_PAYLOAD,
            PADS_CODEWORD,
        ],
    );
    let released = inputs(
        build,
        &[if build.is_wide {
            BLOCK_DONE
        } else {
            BLOCK_STARTS
        }],
    );
    let wires = InnerWires::of(&from_rules);
    let body = build.fill(
        rtl!("nr/control"),
        &ControlModule {
            rules_latency: RULES,
            released: released[0].name,
        },
    );
    let sidebands = [
        Sideband::control_stream().into(),
        outputs(build, &[STARTS, IS_NEW, ENDS_FRAME]),
        from_rules,
        released,
    ];

    let output = Stream {
        cycles: payload.clone(),
        ..input.clone()
    };
    Some(Stage {
        job: "Takes each frame's control word, and works out K, N and the rate-matching mode".to_owned(),
        caption: "K, N, mode".to_owned(),
        modules: vec![Module::new("rules", build.fill(rtl!("nr/rules"), &wires))],
        takes: Takes::At(payload),
        busy_cycles: vec![cycles],
        most_cycles: MOST_CYCLES,
        has_error: true,
        sidebands: sidebands.concat(),
        notes: vec![
            "Send one control word for each payload, in the same order. It may come before, with or after the \
             payload's first beat is offered. `s_axis_tready` is low until the word has been taken and checked."
                .to_owned(),
            "If the standard or this build does not allow a control word, the encoder drops its payload, sends nothing, \
             and pulses `frame_error` once. The payload must still be sent, but one beat with `s_axis_tlast` is enough."
                .to_owned(),
        ],
        ..Stage::new("control", body.with(&wires), output)
    })
}
