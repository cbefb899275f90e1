//! The stage that takes the control words, checks them, and works out the configuration of each frame.

use std::ops::Range;

use polargen_codes::nr::Channel;
use polargen_codes::nr::frame::field;
use serde::Serialize;

use super::build::NrBuild;
use super::config::*;
use super::speed::MOST_CYCLES;
use crate::design::port::Sideband;
use crate::design::stage::{Stage, Takes};
use crate::design::stream::Stream;
use crate::design::verilog::{Module, range};
use crate::template::rtl;

/// The cycles from a control word to the verdict on it.
pub(super) const RULES: usize = 6;

#[derive(Serialize)]
struct ControlModule {
    rules_latency: usize,
    /// The wire that says that a code block no longer needs the configuration.
    released: &'static str,
    /// The parts of the control word that this build ignores.
    unused_bits: Vec<String>,
}

/// What the module of the rules needs to know. The stage's own module declares the same fields.
#[derive(Serialize)]
struct RulesModule {
    /// The fields that this build reads from the upper half of a control word of 128 bits.
    long_fields: Vec<LongField>,
    /// Conditions on `channel`, in Verilog.
    has_leading_ones: String,
    has_ssb: String,
}

#[derive(Serialize)]
struct LongField {
    name: &'static str,
    range: String,
    source: String,
}

fn part_of_word(bits: &Range<usize>) -> String {
    match bits.len() {
        1 => format!("word[{}]", bits.start),
        _ => format!("word[{}:{}]", bits.end - 1, bits.start),
    }
}

/// Gives the variables of the rules, and the parts of the control word that they leave unused.
fn read_fields(build: &NrBuild) -> (RulesModule, Vec<String>) {
    let nr = &build.nr;
    let fields = [
        ("c_init", field::C_INIT, true),
        ("is_unscrambled", field::UNSCRAMBLED, nr.scramble),
        ("ssb_index", field::SSB_INDEX, nr.ssb),
        ("l", field::L, nr.ssb),
        ("timing", field::TIMING, nr.mib),
        ("", field::TIMING.end..128, false),
    ];
    let fields = fields
        .into_iter()
        .filter(|field| field.1.end <= build.control_bits);
    let (read, ignored): (Vec<_>, Vec<_>) = fields.partition(|field| field.2);
    let mut unused = Vec::from_iter(ignored.into_iter().rev().map(|field| field.1));
    unused.push(field::RNTI.end + build.channel_bits..field::C_INIT.start);
    unused.extend((!nr.dci).then_some(field::RNTI));

    let any_of = |condition: &dyn Fn(Channel) -> Option<&'static str>| {
        let term = |&channel: &Channel| {
            Some(format!(
                "channel == {}{}",
                channel as u8,
                condition(channel)?
            ))
        };
        Vec::from_iter(build.channels.iter().filter_map(term)).join(" || ")
    };
    let long_field = |(name, bits, _): (_, Range<usize>, _)| LongField {
        name,
        range: range(bits.len()),
        source: part_of_word(&bits),
    };
    let rules = RulesModule {
        long_fields: read.into_iter().map(long_field).collect(),
        has_leading_ones: any_of(&|channel| channel.has_leading_ones().then_some("")),
        has_ssb: any_of(&|channel| match channel {
            Channel::Pbch => nr.scramble.then_some(" && !is_unscrambled"),
            Channel::Mib => Some(""),
            _ => None,
        }),
    };
    (rules, unused.iter().map(part_of_word).collect())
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
            TRIANGLE,
            IS_MIB,
            SSB_BITS,
            TIMING,
            C_INIT,
            SCRAMBLES,
            SKIPS,
            LAST_LANE,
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
    let (wires, (rules, unused_bits)) = (InnerWires::of(&from_rules), read_fields(build));
    let body = build.fill(
        rtl!("nr/control"),
        &ControlModule {
            rules_latency: RULES,
            released: released[0].name,
            unused_bits,
        },
    );
    let sidebands = [
        Sideband::control_stream(build.control_bits).into(),
        outputs(build, &[STARTS, IS_NEW, ENDS_FRAME]),
        from_rules,
        released,
        inputs(build, &[SCRAMBLER_HAS_ROOM]),
    ];

    let output = Stream {
        cycles: payload.clone(),
        ..input.clone()
    };
    Some(Stage {
        job: "Takes each frame's control word, and works out K, N and the rate-matching mode".to_owned(),
        caption: "K, N, mode".to_owned(),
        modules: vec![Module::new("rules", build.fill(rtl!("nr/rules"), &wires).with(&rules))],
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
        ..Stage::new("control", body.with(&wires).with(&rules), output)
    })
}
