//! Holds the RTL to the cycles a frame and the latency that its datasheet states.

use polargen_codes::error::Result;
use polargen_codes::nr::{self, Channel};
use serde::Serialize;

use super::frames::{Subject, Turn};
use super::manner::Manner;
use super::round::Times;
use super::traffic::{Frames, Stalls, Traffic, Waits};
use super::{Failure, Verdict};
use crate::design::Design;
use crate::design::stages::nr::timing;

/// After so many frames, or turns through all the codes, the buffers are as full as they will get.
const SETTLING: usize = 3;

/// A round with no stalls, and the figures that are read from it.
pub(super) struct Trial {
    pub(super) traffic: Traffic,
    figures: Vec<(Figure, Span)>,
}

/// A number of cycles that the datasheet states.
#[derive(Clone, Serialize)]
pub(crate) struct Figure {
    pub(crate) about: String,
    pub(crate) cycles: usize,
}

enum Span {
    /// From the first transfer of this frame to its first output beat.
    Latency(usize),
    /// From each frame's first output beat to that of the next, from this frame on.
    EachFrame(usize),
    /// The same over so many frames at the end. The figure is a bound, as a buffer may let a frame catch up.
    LastFrames(usize),
}

impl Trial {
    fn new(
        name: String,
        subjects: Vec<Subject>,
        source_waits: Waits,
        figures: Vec<(String, usize, Span)>,
    ) -> Self {
        let turn = |subject| Turn {
            subject,
            manner: Manner::Whole,
            draws_mask: false,
        };
        let figure = |(about, cycles, span)| (Figure { about, cycles }, span);
        Self {
            traffic: Traffic {
                name,
                stalls: Stalls {
                    source_waits,
                    starts_idle: true,
                    ..Stalls::default()
                },
                turns: subjects.into_iter().map(turn).collect(),
            },
            figures: figures.into_iter().map(figure).collect(),
        }
    }

    /// Gives the figures if the round has kept them all.
    pub(super) fn judge(&self, times: &Times) -> Verdict<Vec<Figure>> {
        let starts = &times.first_outputs;
        for (figure, span) in &self.figures {
            let differs = |measured: &usize| *measured != figure.cycles;
            let other = match *span {
                Span::Latency(frame) => {
                    Some(starts[frame] - times.first_inputs[frame]).filter(differs)
                }
                Span::EachFrame(first) => starts[first..]
                    .windows(2)
                    .map(|pair| pair[1] - pair[0])
                    .find(differs),
                Span::LastFrames(count) => {
                    let last = starts.len() - 1;
                    Some(starts[last] - starts[last - count])
                        .filter(|&measured| measured > figure.cycles)
                }
            };
            if let Some(measured) = other {
                return Err(Failure::wrong(format!(
                    "{} is {measured} cycles, but the datasheet says {}; if your edit means to change that, \
                     add --ignore-speed",
                    figure.about, figure.cycles
                )));
            }
        }
        Ok(self
            .figures
            .iter()
            .map(|(figure, _)| figure.clone())
            .collect())
    }
}

pub(super) fn trials(design: &Design, subjects: &[Subject], frames: Frames) -> Result<Vec<Trial>> {
    let (mut numbers, mut channels) = (Vec::new(), Vec::new());
    for subject in subjects {
        match subject {
            Subject::Code(number) => numbers.push(*number),
            Subject::Nr(code, rnti) => channels.push((code.channel(), *rnti)),
        }
    }
    channels.dedup();
    let mut trials = of_codes(design, &numbers, frames);
    for (channel, rnti) in channels {
        trials.extend(of_channel(design, channel, rnti)?);
    }
    Ok(trials)
}

fn of_codes(design: &Design, numbers: &[usize], frames: Frames) -> Vec<Trial> {
    let mut trials = Vec::new();
    for &number in numbers {
        let of = if design.several {
            format!(" of code {number}")
        } else {
            String::new()
        };
        let count = (frames.given.unwrap_or(frames.usual) / numbers.len()).max(SETTLING);
        let mut figures = vec![(
            format!("a frame{of}"),
            design.clocks_per_frame(number),
            Span::EachFrame(0),
        )];
        // The datasheet has the latency of code 0 alone.
        figures.extend((number == 0).then(|| {
            (
                format!("the latency{of}"),
                design.latency(),
                Span::Latency(0),
            )
        }));
        trials.push(Trial::new(
            format!("timed{of}"),
            vec![Subject::Code(number); count],
            Waits::Nowhere,
            figures,
        ));
    }
    if numbers.len() > 1 {
        let subjects = numbers
            .repeat(SETTLING + 1)
            .into_iter()
            .map(Subject::Code)
            .collect();
        let cycles = numbers
            .iter()
            .map(|&number| design.clocks_per_frame(number))
            .sum();
        let figure = (
            "a frame of each code in turn".to_owned(),
            cycles,
            Span::LastFrames(numbers.len()),
        );
        trials.push(Trial::new(
            "timed with changing codes".to_owned(),
            subjects,
            Waits::Nowhere,
            vec![figure],
        ));
    }
    trials
}

/// The datasheet's row for the channel's usual frame.
fn of_channel(design: &Design, channel: Channel, rnti: Option<u16>) -> Result<Vec<Trial>> {
    let Some(build) = &design.nr else {
        return Ok(Vec::new());
    };
    let code = nr::Code::usual(channel)?;
    let (stated, usual) = (
        timing::speed(design, build, &code),
        Subject::Nr(code.clone().into(), rnti),
    );
    let figure = |about: &str, cycles, span| (format!("{about} ({code})"), cycles, span);
    let mut trials = vec![
        Trial::new(
            format!("timed for {channel}"),
            vec![usual.clone(); SETTLING + 1],
            Waits::Nowhere,
            vec![figure(
                "a repeated frame",
                stated.repeated,
                Span::EachFrame(SETTLING - 1),
            )],
        ),
        Trial::new(
            format!("timed for {channel}, one at a time"),
            vec![usual.clone(); 2],
            Waits::BetweenFrames,
            vec![
                figure(
                    "the latency of a changed frame",
                    stated.changed_latency,
                    Span::Latency(0),
                ),
                figure(
                    "the latency of a repeated frame",
                    stated.repeated_latency,
                    Span::Latency(1),
                ),
            ],
        ),
    ];
    // A payload that is a bit shorter needs a new set, and then takes as long. A PBCH has only one length.
    let other_channel = if channel == Channel::Pbch {
        Channel::Dci
    } else {
        channel
    };
    if build.channels.contains(&other_channel) {
        let other = Subject::Nr(
            nr::Code::new(other_channel, code.a() - 1, code.e())?.into(),
            rnti,
        );
        trials.push(Trial::new(
            format!("timed for {channel}, with changes"),
            vec![usual.clone(), other, usual],
            Waits::Nowhere,
            vec![figure(
                "a changed frame",
                stated.changed,
                Span::EachFrame(1),
            )],
        ));
    }
    Ok(trials)
}
