//! The three kinds of encoder: [`fixed`] codes, a code chosen at [`runtime`], and the chain of 5G [`nr`].
//!
//! Each kind is one type that implements [`Encoder`]. It checks the options, puts its chain of stages together, gives
//! frames with their expected bits, and describes itself. The bundle, `sim`, `prove` and `synth` ask the encoder, and
//! never need to know which kind it is.

mod choice;
mod code_page;
mod fixed;
pub(crate) mod frame;
pub(crate) mod nr;
pub(crate) mod proof;
mod rules;
mod runtime;
pub(crate) mod several;
pub(crate) mod vectors;
pub(crate) mod wording;

use std::path::Path;

pub(crate) use choice::{FrameChoice, numbered};
use fastrand::Rng;
use frame::SharedCode;
use polargen_codes::code::Code;
use polargen_codes::error::Result;
use polargen_codes::nr::Channels;
use polargen_files::frames::{Format, MessageLength, Run, Tell};
use proof::ProofScope;
use vectors::TestVector;
use wording::Description;

use crate::design::Design;
use crate::options::Given;
use crate::template::Filled;

/// What an encoder encodes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Coding {
    /// From 1 to 64 codes, among which `s_axis_tdest` chooses. With
    /// [`Hardware::runtime_code`](crate::Hardware::runtime_code) it is one code, which sets the greatest length.
    Codes(Vec<Code>),
    /// Every legal frame of these channels of 5G NR.
    Nr(Channels),
}

/// Checks the options against what is to be encoded, and designs the encoder.
pub(crate) fn elaborate(coding: &Coding, options: &Given) -> Result<Box<dyn Encoder>> {
    Ok(match coding {
        Coding::Nr(channels) => Box::new(nr::NrEncoder::new(channels, options)?),
        Coding::Codes(codes) if options.runtime_code == Some(true) => {
            Box::new(runtime::RuntimeEncoder::new(codes, options)?)
        }
        Coding::Codes(codes) => Box::new(fixed::FixedEncoder::new(codes, options)?),
    })
}

/// Checks the options against the codes, which is much quicker than designing the encoder.
pub(crate) fn check(codes: &[Code], options: &Given) -> Result<()> {
    let rules = match options.runtime_code {
        Some(true) => runtime::rules,
        _ => fixed::rules::rules,
    };
    rules::apply(rules, codes, options).map(drop)
}

/// Each frame of a file of messages, with its code.
pub(crate) type StoredFrames = Box<dyn Iterator<Item = Result<(SharedCode, Vec<bool>)>> + Send>;
/// Gives the code of one random frame after another.
pub(crate) type RandomCodes<'a> = Box<dyn FnMut(&mut Rng) -> Result<SharedCode> + Send + 'a>;

/// The questions that every kind of encoder answers. A `choice` has passed [`FrameChoice::check`].
pub(crate) trait Encoder: Send + Sync {
    fn design(&self) -> &Design;

    fn coding(&self) -> Coding;

    /// The codes that the design's timing is worked out for. The first is that of the datasheet's worked example.
    fn codes(&self) -> &[SharedCode];

    fn describe(&self) -> Description;

    /// The template of its datasheet, with the variables that the datasheets of other kinds do not have.
    fn datasheet(&self) -> Result<Filled>;

    /// The frames of the bundle's testbench, after the worked example.
    fn test_vectors(&self) -> Result<Vec<TestVector>>;

    /// The code that `sim` measures the speed of, if it sends random frames.
    fn timed_code(&self, choice: &FrameChoice) -> Result<SharedCode> {
        self.chosen_code(choice)
    }

    /// The code of the one frame that `choice` describes, with the default of each option that it lacks.
    fn chosen_code(&self, choice: &FrameChoice) -> Result<SharedCode> {
        Ok(self.codes()[choice.number.unwrap_or(0)].clone())
    }

    fn random_codes(&self, choice: &FrameChoice) -> Result<RandomCodes<'_>>;

    /// Opens a file of messages.
    fn read_frames(
        &self,
        choice: &FrameChoice,
        format: Format,
        path: &Path,
        tell: Tell,
    ) -> Result<StoredFrames> {
        let code = self.timed_code(choice)?;
        let runs = format.read(Some(path), MessageLength::Fixed(code.message_bits()), tell)?;
        Ok(Box::new(
            Run::each_message(runs).map(move |bits| Ok((code.clone(), bits?))),
        ))
    }

    /// What `prove` is to cover, if a round has about `frames` frames.
    fn proof_scope(&self, choice: &FrameChoice, frames: usize) -> Result<ProofScope>;
}
