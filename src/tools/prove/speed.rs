//! Checks the RTL against the cycles per frame and the latency that its datasheet states.

use serde::Serialize;

use super::frames::Stimulus;
use super::framing::Framing;
use super::round::RoundTimes;
use super::traffic::{SourceWait, Stalls, Traffic};
use super::{Failure, Verdict};
use crate::encoder::frame::SharedCode;
use crate::encoder::proof::{Measure, SpeedTrial};

/// A number of cycles that the datasheet states.
#[derive(Clone, Serialize)]
pub(crate) struct Figure {
    pub(crate) about: String,
    pub(crate) cycles: usize,
}

/// The round of a trial, which starts on an idle encoder and has no stalls.
pub(super) fn traffic(trial: &SpeedTrial) -> Traffic {
    let stimulus = |code: &SharedCode| Stimulus {
        code: code.clone(),
        framing: Framing::WellFormed,
        is_varied: false,
    };
    Traffic {
        name: trial.name.clone(),
        stalls: Stalls {
            source_waits: if trial.one_at_a_time {
                SourceWait::BetweenFrames
            } else {
                SourceWait::Nowhere
            },
            starts_idle: true,
            ..Stalls::default()
        },
        stimuli: trial.codes.iter().map(stimulus).collect(),
    }
}

/// Returns the trial's figures if its round has met them all.
pub(super) fn check(trial: &SpeedTrial, times: &RoundTimes) -> Verdict<Vec<Figure>> {
    let starts = &times.first_outputs;
    let check = |(about, cycles, measure): &(String, usize, Measure)| {
        let differs = |measured: &usize| measured != cycles;
        let other = match *measure {
            Measure::Latency => Some(starts[0] - times.first_inputs[0]).filter(differs),
            Measure::LatencyAtMost(frame) => {
                Some(starts[frame] - times.first_inputs[frame]).filter(|measured| measured > cycles)
            }
            Measure::EachFrame => starts
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .find(differs),
            Measure::LastFrames(count) => {
                let last = starts.len() - 1;
                Some(starts[last] - starts[last - count]).filter(|measured| measured > cycles)
            }
        };
        match other {
            None => Ok(Figure {
                about: about.clone(),
                cycles: *cycles,
            }),
            Some(measured) => Err(Failure::wrong(format!(
                "{about} is {measured} cycles, but the datasheet says {cycles}; if your edit is meant to change that, \
                 add --ignore-speed"
            ))),
        }
    };
    trial.figures.iter().map(check).collect()
}
