//! The frames of 5G NR that `prove` covers, and those that it times.

use std::sync::Arc;

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Code, samples};

use super::frames::NrFrameCode;
use super::options::NrFrameOptions;
use super::values::Values;
use crate::design::stages::nr::{self, NrBuild};
use crate::encoder::proof::{Measure, ProofScope, SETTLING_FRAMES, SpeedTrial};

/// The frame that the options name, or else samples of every channel that they leave.
pub(super) fn scope(build: &Arc<NrBuild>, options: &NrFrameOptions) -> Result<ProofScope> {
    let (channels, rnti) = options.narrowed(&build.channels)?;
    let codes = match options.sizes.given_code(&build.channels)? {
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
    let values_of = |channel: Channel| options.proved_values(channel, &build.channels);
    let mut frames = Vec::new();
    for code in &codes {
        frames.extend(
            values_of(code.channel())?
                .into_iter()
                .map(|values| (code.clone(), values)),
        );
    }
    // Any frame may leave its scrambling out.
    if build.channels.is_scrambled() && options.given_frame(&build.channels)?.is_none() {
        let (code, mut values) = frames[0].clone();
        values.frame.is_scrambled = false;
        values.free_c_init_bits *= usize::from(values.frame.has_c_init(code.channel()));
        frames.push((code, values));
    }
    let mut channels = Vec::from_iter(codes.iter().map(Code::channel));
    channels.dedup();
    let mut speed_trials = Vec::new();
    for &channel in &channels {
        speed_trials.extend(trials(build, channel, values_of(channel)?[0])?);
    }
    let in_words = |(code, values): &(Code, Values)| {
        format!("{code}{}", values.in_words(code.channel(), &build.channels))
    };
    let mut other_frames = vec!["other control words"];
    other_frames
        .extend((rnti.is_some() && channels.contains(&Channel::Dci)).then_some("other RNTIs"));
    Ok(ProofScope {
        listed: frames.iter().map(in_words).collect(),
        codes: frames
            .into_iter()
            .map(|(code, values)| NrFrameCode::shared(build, code, values))
            .collect(),
        speed_trials,
        inputs: "every payload".to_owned(),
        other_frames,
        assumptions: vec![
            "that polargen's model, which gives the expected bits here, follows the standard",
        ],
    })
}

/// These check the bounds that the datasheet gives for the channel's usual frame.
fn trials(build: &Arc<NrBuild>, channel: Channel, values: Values) -> Result<Vec<SpeedTrial>> {
    let code = Code::usual(channel)?;
    let stated = nr::speed(build, &code);
    let shared = |code: &Code| NrFrameCode::shared(build, code.clone(), values);
    let figure =
        |about: &str, cycles, measure| (format!("{about}, at most ({code})"), cycles, measure);
    let (two_frames, latency) = (Measure::LastFrames(2), Measure::LatencyAtMost);
    let mut trials = vec![
        SpeedTrial {
            name: format!("timed for {channel}"),
            codes: vec![shared(&code); SETTLING_FRAMES + 2],
            one_at_a_time: false,
            figures: vec![figure(
                "a pair of repeated frames",
                2 * stated.repeated,
                two_frames,
            )],
        },
        SpeedTrial {
            name: format!("timed for {channel}, one at a time"),
            codes: vec![shared(&code); 2],
            one_at_a_time: true,
            figures: vec![
                figure(
                    "the latency of a changed frame",
                    stated.changed_latency,
                    latency(0),
                ),
                figure(
                    "the latency of a repeated frame",
                    stated.repeated_latency,
                    latency(1),
                ),
            ],
        },
    ];
    if let Some(other) = samples::neighbour(&code, &build.channels) {
        let cycles = stated.changed + nr::speed(build, &other).changed;
        let alternating = [shared(&code), shared(&other)].into_iter().cycle();
        trials.push(SpeedTrial {
            name: format!("timed for {channel}, with changes"),
            codes: alternating.take(SETTLING_FRAMES + 2).collect(),
            one_at_a_time: false,
            figures: vec![figure("a pair of changed frames", cycles, two_frames)],
        });
    }
    Ok(trials)
}
