//! The frames that `sim` sends, and those that it times.

use std::path::Path;

use anyhow::bail;
use fastrand::Rng;

use super::nr_args::NrArgs;
use super::output;
use crate::design::Design;
use crate::design::frame::Frame;
use crate::error::Result;
use crate::files::frames::{Format, Run};
use crate::nr::{self, samples};
use crate::tools::sim::Simulator;

/// By default there are so many random frames, unless they would have more than so many bits.
const USUAL_FRAMES: usize = 100;
const USUAL_BITS: usize = 1 << 22;

pub(super) struct Traffic<'a> {
    pub(super) frames: Box<dyn Iterator<Item = Result<Frame>> + Send + 'a>,
    /// Their number, or 0 if that is unknown.
    pub(super) total: usize,
    pub(super) timed: Timed,
}

/// The code whose speed is reported.
pub(super) enum Timed {
    Code(usize),
    Nr(Box<nr::Code>),
}

impl<'a> Traffic<'a> {
    /// `number` is that of `--code`.
    pub(super) fn random(
        design: &'a Design,
        number: Option<usize>,
        options: &NrArgs,
        count: Option<usize>,
        seed: u64,
    ) -> anyhow::Result<Self> {
        let total = count.unwrap_or((USUAL_BITS / (design.rows * design.p)).min(USUAL_FRAMES));
        if total == 0 {
            bail!("--frames 0 would check nothing; give 1 or more");
        }
        let mut rng = Rng::with_seed(seed);
        let Some(nr) = &design.nr else {
            let frames = Box::new((0..total).map(move |_| Frame::random(design, number, &mut rng)));
            return Ok(Self {
                frames,
                total,
                timed: Timed::Code(number.unwrap_or(0)),
            });
        };
        let (given, (channels, rnti)) = (
            options.given_code(&nr.channels)?,
            options.narrowed(&nr.channels)?,
        );
        let is_free = given.is_none();
        let mut code = given.map_or_else(|| nr::Code::usual(channels[0]), Ok)?;
        let timed = Timed::Nr(Box::new(code.clone()));
        let frames = Box::new((0..total).map(move |_| {
            // The encoder keeps the set of a code that stays, so some do.
            if is_free && rng.u8(..4) > 0 {
                code = samples::random(&channels, &mut rng)?;
            }
            Frame::of_random_payload(design, &code, rnti.unwrap_or(rng.u16(..)), &mut rng)
        }));
        Ok(Self {
            frames,
            total,
            timed,
        })
    }

    pub(super) fn of_file(
        design: &'a Design,
        number: Option<usize>,
        options: &NrArgs,
        format: Format,
        path: &Path,
    ) -> anyhow::Result<Self> {
        let Some(nr) = &design.nr else {
            let number = number.unwrap_or(0);
            let runs = format.read(
                Some(path),
                design.codes[number].message_bits(),
                output::tell,
            )?;
            let (_, messages) = with_first(Run::each_message(runs))?;
            let frames =
                Box::new(messages.map(move |message| Frame::of_message(design, number, &message?)));
            return Ok(Self {
                frames,
                total: 0,
                timed: Timed::Code(number),
            });
        };
        let (first, payloads) =
            with_first(options.source(&nr.channels, format)?.read(Some(path))?)?;
        let frames = Box::new(payloads.map(move |payload| {
            let payload = payload?;
            Frame::of_payload(design, &payload.code, &payload.bits, payload.rnti)
        }));
        let code = first.map_or_else(|| nr.code.clone(), |first| first.code);
        Ok(Self {
            frames,
            total: 0,
            timed: Timed::Nr(Box::new(code)),
        })
    }
}

/// The first item, and all items. A file of the wrong kind should fail before the build, not after it.
fn with_first<T: Clone>(
    mut items: impl Iterator<Item = Result<T>>,
) -> Result<(Option<T>, impl Iterator<Item = Result<T>>)> {
    let first = items.next().transpose()?;
    Ok((first.clone(), first.map(Ok).into_iter().chain(items)))
}

impl Timed {
    /// The rows of the report about speed.
    pub(super) fn measure(
        &self,
        design: &Design,
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Vec<(&'static str, String)>> {
        let in_turn = |codes: &[&nr::Code]| {
            simulator.speed(seed, |number, rng| {
                Frame::of_random_payload(design, codes[number % codes.len()], rng.u16(..), rng)
            })
        };
        let speed = match self {
            Self::Code(number) => simulator.speed(seed, |_, rng| {
                Frame::of_random_message(design, *number, rng)
            })?,
            Self::Nr(code) => in_turn(&[code])?,
        };
        let mut rows = vec![
            ("clocks a frame", speed.clocks_per_frame.to_string()),
            ("latency", format!("{} clocks", speed.latency)),
        ];
        if let (Self::Nr(code), Some(nr)) = (self, &design.nr) {
            rows.insert(0, ("timed", code.to_string()));
            if let Some(other) = samples::neighbour(code, &nr.channels) {
                let clocks = in_turn(&[code, &other])?.clocks_per_frame;
                rows.insert(
                    2,
                    (
                        "with changes",
                        format!("{clocks} clocks a frame, in turn with {other}"),
                    ),
                );
            }
        }
        Ok(rows)
    }
}
