//! The frames that `sim` sends, and those that it times.

use std::path::Path;

use anyhow::bail;
use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_codes::nr::{self, samples};
use polargen_files::frames::{Format, Length, Run, Tell};

use super::nr_args::NrArgs;
use super::output;
use crate::design::Design;
use crate::design::frame::Frame;
use crate::tools::sim::{Simulator, Speed};

/// By default there are so many random frames, unless they would have more than so many bits.
const USUAL_FRAMES: usize = 100;
const USUAL_BITS: usize = 1 << 22;

type Items<'a, T> = Box<dyn Iterator<Item = Result<T>> + Send + 'a>;

pub(super) struct Traffic<'a> {
    pub(super) frames: Items<'a, Frame>,
    /// Their number, or 0 if that is unknown.
    pub(super) total: usize,
    pub(super) timed: Timed,
}

/// The code whose speed is reported.
pub(super) enum Timed {
    Code(usize),
    Nr(Box<nr::Code>),
}

/// What the runs with no stalls measured.
pub(super) struct Timing {
    pub(super) speed: Speed,
    /// With 5G NR, the code that was timed.
    pub(super) code: Option<nr::Code>,
    /// With 5G NR, a code of another A, and the cycles a frame when the two take turns.
    pub(super) in_turn: Option<(nr::Code, f64)>,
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
            let bits = design.codes[number].message_bits();
            let (_, total, messages) = checked(path, |tell| {
                let runs = format.read(Some(path), Length::Fixed(bits), tell)?;
                Ok(Run::each_message(runs))
            })?;
            let frames =
                Box::new(messages.map(move |bits| Frame::of_stored(design, number, bits?)));
            return Ok(Self {
                frames,
                total,
                timed: Timed::Code(number),
            });
        };
        let (first, total, payloads) = checked(path, |tell| {
            options.source(&nr.channels, format)?.read(Some(path), tell)
        })?;
        let frames = Box::new(payloads.map(move |payload| {
            let payload = payload?;
            Frame::of_payload(design, &payload.code, &payload.bits, payload.rnti)
        }));
        let code = first.map_or_else(|| nr.code.clone(), |first| first.code);
        Ok(Self {
            frames,
            total,
            timed: Timed::Nr(Box::new(code)),
        })
    }
}

/// Reads ahead, so that a bad message is refused before the simulator is built. A regular file is
/// checked to its end and then opened again. A pipe cannot be, so only its first message is checked.
///
/// It gives the first message, the number of messages or 0 if that is unknown, and all messages.
fn checked<'a, T: Clone + Send + 'a, I: Iterator<Item = Result<T>> + Send + 'a>(
    path: &Path,
    open: impl Fn(Tell) -> anyhow::Result<I>,
) -> anyhow::Result<(Option<T>, usize, Items<'a, T>)> {
    let mut messages = open(output::tell)?;
    let first = messages.next().transpose()?;
    if path == Path::new("-") || !path.is_file() {
        let all = first.clone().map(Ok).into_iter().chain(messages);
        return Ok((first, 0, Box::new(all)));
    }
    let total = messages.try_fold(1, |count, message| message.map(|_| count + 1))?;
    Ok((first, total, Box::new(open(drop)?)))
}

impl Timed {
    pub(super) fn measure(
        &self,
        design: &Design,
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Timing> {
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
        let mut timing = Timing {
            speed,
            code: None,
            in_turn: None,
        };
        if let (Self::Nr(code), Some(nr)) = (self, &design.nr) {
            timing.code = Some(code.as_ref().clone());
            if let Some(other) = samples::neighbour(code, &nr.channels) {
                let cycles = in_turn(&[code, &other])?.clocks_per_frame;
                timing.in_turn = Some((other, cycles));
            }
        }
        Ok(timing)
    }
}
