//! The frames that `sim` sends, and those that it times.

use std::path::Path;

use anyhow::bail;
use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_files::frames::Format;

use super::output;
use crate::design::Design;
use crate::encoder::frame::{CodeLabel, Frame, SharedCode};
use crate::encoder::{Encoder, FrameChoice};
use crate::tools::sim::{MeasuredSpeed, Simulator};

/// The default number of random frames, unless they would have more than `DEFAULT_BITS` bits.
const DEFAULT_FRAMES: usize = 100;
const DEFAULT_BITS: usize = 1 << 22;

pub(super) struct SimTraffic<'a> {
    pub(super) frames: Box<dyn Iterator<Item = Result<Frame>> + Send + 'a>,
    /// Their number, or 0 if that is unknown.
    pub(super) total: usize,
    /// The code whose speed is reported.
    pub(super) timed: SharedCode,
}

impl<'a> SimTraffic<'a> {
    pub(super) fn random(
        encoder: &'a dyn Encoder,
        choice: &FrameChoice,
        count: Option<usize>,
        seed: u64,
    ) -> anyhow::Result<Self> {
        let design = encoder.design();
        let total = count.unwrap_or((DEFAULT_BITS / design.datapath.n()).min(DEFAULT_FRAMES));
        if total == 0 {
            bail!("--frames 0 would check nothing; give 1 or more");
        }
        let (mut next_code, mut rng) = (encoder.random_codes(choice)?, Rng::with_seed(seed));
        Ok(Self {
            frames: Box::new(
                (0..total).map(move |_| Frame::random(design, &*next_code(&mut rng)?, &mut rng)),
            ),
            total,
            timed: encoder.timed_code(choice)?,
        })
    }

    /// It reads ahead, so that a bad message is refused before the simulator is built. A regular file is checked to its
    /// end and then opened again. A pipe cannot be, so only its first message is checked.
    pub(super) fn of_file(
        encoder: &'a dyn Encoder,
        choice: &FrameChoice,
        format: Format,
        path: &Path,
    ) -> anyhow::Result<Self> {
        let mut messages = encoder.read_frames(choice, format, path, output::tell)?;
        let first = messages.next().transpose()?;
        let timed = first
            .as_ref()
            .map_or(&encoder.codes()[0], |first| &first.0)
            .clone();
        let mut total = 0;
        if path == Path::new("-") || !path.is_file() {
            messages = Box::new(first.map(Ok).into_iter().chain(messages));
        } else {
            total = messages.try_fold(1, |count, message| message.map(|_| count + 1))?;
            messages = encoder.read_frames(choice, format, path, drop)?;
        }
        let frames = Box::new(messages.map(|message| {
            let (code, bits) = message?;
            Frame::of_message(encoder.design(), &*code, &bits)
        }));
        Ok(Self {
            frames,
            total,
            timed,
        })
    }
}

/// What the runs with no stalls have measured.
pub(super) struct Timing {
    pub(super) speed: MeasuredSpeed,
    pub(super) code: Option<CodeLabel>,
    /// Another code, and the cycles per frame when the two alternate.
    pub(super) alternating: Option<(CodeLabel, f64)>,
}

impl Timing {
    pub(super) fn measure(
        design: &Design,
        code: &SharedCode,
        simulator: &Simulator,
        seed: u64,
    ) -> Result<Self> {
        let speed_of = |codes: &[&SharedCode]| {
            simulator.speed(seed, |number, rng| {
                Frame::random(design, &**codes[number % codes.len()], rng)
            })
        };
        let speed = speed_of(&[code])?;
        let alternating = match code.neighbour() {
            Some(other) => other
                .label()
                .zip(Some(speed_of(&[code, &other])?.cycles_per_frame)),
            None => None,
        };
        Ok(Self {
            speed,
            code: code.label(),
            alternating,
        })
    }
}
