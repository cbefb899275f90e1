//! Holds the RTL to the cycles a frame and the latency that its datasheet states.

use serde::Serialize;

use super::frames::Turn;
use super::manner::Manner;
use super::round::Times;
use super::traffic::{Stalls, Traffic, Waits};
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
    let turn = |code: &SharedCode| Turn {
        code: code.clone(),
        manner: Manner::Whole,
        is_varied: false,
    };
    Traffic {
        name: trial.name.clone(),
        stalls: Stalls {
            source_waits: if trial.one_at_a_time {
                Waits::BetweenFrames
            } else {
                Waits::Nowhere
            },
            starts_idle: true,
            ..Stalls::default()
        },
        turns: trial.codes.iter().map(turn).collect(),
    }
}

/// Gives the trial's figures if its round has kept them all.
pub(super) fn judge(trial: &SpeedTrial, times: &Times) -> Verdict<Vec<Figure>> {
    let starts = &times.first_outputs;
    let check = |(about, cycles, measure): &(String, usize, Measure)| {
        let differs = |measured: &usize| measured != cycles;
        let other = match *measure {
            Measure::Latency(frame) => {
                Some(starts[frame] - times.first_inputs[frame]).filter(differs)
            }
            Measure::EachFrame(first) => starts[first..]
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
                "{about} is {measured} cycles, but the datasheet says {cycles}; if your edit means to change that, \
                 add --ignore-speed"
            ))),
        }
    };
    trial.figures.iter().map(check).collect()
}
