//! The frames of 5G NR that `prove` covers, and those that it times.

use std::sync::Arc;

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Code, samples};

use super::frames::NrFrameCode;
use super::options::NrFrameOptions;
use crate::design::stages::nr::{self, NrBuild};
use crate::encoder::proof::{Measure, ProofScope, SETTLING_FRAMES, SpeedTrial};

/// The frame that the options name, or else samples of every channel that they leave.
pub(super) fn scope(build: &Arc<NrBuild>, options: &NrFrameOptions) -> Result<ProofScope> {
    let (channels, rnti) = options.narrowed(&build.channels)?;
    let codes = match options.given_code(&build.channels)? {
        // The encoder keeps the information set and the lengths while the code stays the same, so the frames must
        // change their code as well.
        Some(code) => {
            let mut others = samples::of_each_rule(&[code.channel()])?;
            others.extend(samples::of_each_rule(&build.channels)?);
            let other = others.into_iter().find(|other| *other != code);
            std::iter::once(code).chain(other).collect()
        }
        None => samples::of_each_rule(&channels)?,
    };
    let mut channels = Vec::from_iter(codes.iter().map(Code::channel));
    channels.dedup();
    let mut speed_trials = Vec::new();
    for &channel in &channels {
        speed_trials.extend(trials(build, channel, rnti)?);
    }
    let in_words = |code: &Code| match rnti {
        _ if code.channel() != Channel::Dci => code.to_string(),
        Some(rnti) => format!("{code}, RNTI = {rnti}"),
        None => format!("{code}, every RNTI"),
    };
    let mut other_frames = vec!["other control words"];
    other_frames
        .extend((rnti.is_some() && channels.contains(&Channel::Dci)).then_some("other RNTIs"));
    Ok(ProofScope {
        listed: codes.iter().map(in_words).collect(),
        codes: codes
            .into_iter()
            .map(|code| NrFrameCode::shared(build, code, rnti))
            .collect(),
        speed_trials,
        inputs: "every payload".to_owned(),
        other_frames,
        assumptions: vec![
            "that polargen's model, which gives the expected bits here, follows the standard",
        ],
    })
}

/// These check the datasheet's row for the channel's usual frame.
fn trials(build: &Arc<NrBuild>, channel: Channel, rnti: Option<u16>) -> Result<Vec<SpeedTrial>> {
    let code = Code::usual(channel)?;
    let (stated, usual) = (
        nr::speed(build, &code),
        NrFrameCode::shared(build, code.clone(), rnti),
    );
    let figure = |about: &str, cycles, measure| (format!("{about} ({code})"), cycles, measure);
    if build.is_wide {
        // The datasheet's bounds hold whether or not the code changes, so one run of alternating frames checks them.
        let other = usual.neighbour().unwrap_or(usual.clone());
        let cycles = stated.changed
            + samples::neighbour(&code, &build.channels)
                .map_or(stated, |other| nr::speed(build, &other))
                .changed;
        return Ok(vec![SpeedTrial {
            name: format!("timed for {channel}"),
            codes: [usual, other]
                .into_iter()
                .cycle()
                .take(2 * SETTLING_FRAMES)
                .collect(),
            one_at_a_time: false,
            figures: vec![
                figure(
                    "the bound on two frames with a change of code",
                    cycles,
                    Measure::LastFrames(2),
                ),
                figure(
                    "the bound on the latency",
                    stated.changed_latency,
                    Measure::LatencyAtMost(0),
                ),
            ],
        }]);
    }
    let mut trials = vec![
        SpeedTrial {
            name: format!("timed for {channel}"),
            codes: vec![usual.clone(); SETTLING_FRAMES + 1],
            one_at_a_time: false,
            figures: vec![figure(
                "a repeated frame",
                stated.repeated,
                Measure::EachFrame(SETTLING_FRAMES - 1),
            )],
        },
        SpeedTrial {
            name: format!("timed for {channel}, one at a time"),
            codes: vec![usual.clone(); 2],
            one_at_a_time: true,
            figures: vec![
                figure(
                    "the latency of a changed frame",
                    stated.changed_latency,
                    Measure::Latency(0),
                ),
                figure(
                    "the latency of a repeated frame",
                    stated.repeated_latency,
                    Measure::Latency(1),
                ),
            ],
        },
    ];
    // A payload that is one bit shorter needs a new information set, and otherwise takes as long. A PBCH has only one
    // length, so its partner is a DCI.
    let other_channel = if channel == Channel::Pbch {
        Channel::Dci
    } else {
        channel
    };
    if build.channels.contains(&other_channel) {
        let other = Code::new(other_channel, code.a() - 1, code.e())?;
        trials.push(SpeedTrial {
            name: format!("timed for {channel}, with changes"),
            codes: vec![
                usual.clone(),
                NrFrameCode::shared(build, other, rnti),
                usual,
            ],
            one_at_a_time: false,
            figures: vec![figure(
                "a changed frame",
                stated.changed,
                Measure::EachFrame(1),
            )],
        });
    }
    Ok(trials)
}
