//! The encoder of 5G NR, which takes the channel, A, E and other values of each frame from a control word.

pub(crate) mod code_options;
mod describe;
mod frames;
pub(crate) mod options;
mod proof;
mod rules;
mod scrambling_options;
mod values;

use std::path::Path;
use std::sync::Arc;

use frames::NrFrameCode;
use polargen_codes::error::Result;
use polargen_codes::nr::{Channels, Code, samples};
use polargen_files::frames::{Format, Tell};
use values::Values;

use super::frame::SharedCode;
use super::proof::ProofScope;
use super::vectors::TestVector;
use super::wording::Description;
use super::{Coding, Encoder, FrameChoice, RandomCodes, StoredFrames};
use crate::design::Design;
use crate::design::stages::nr::{self, NrBuild};
use crate::options::Given;
use crate::template::Filled;

pub(super) struct NrEncoder {
    design: Design,
    build: Arc<NrBuild>,
    worked: [SharedCode; 1],
}

impl NrEncoder {
    pub(super) fn new(channels: &Channels, options: &Given) -> Result<Self> {
        let settings = rules::settings(options)?;
        let build = Arc::new(NrBuild::new(channels, &settings)?);
        let mut design = Design::new(settings, build.datapath.clone(), vec![build.code.a()])?;
        nr::add_stages(&mut design, &build);
        let worked = [NrFrameCode::shared(
            &build,
            build.code.clone(),
            describe::worked_frame(&build),
        )];
        Ok(Self {
            design,
            build,
            worked,
        })
    }

    /// The code that `--a` and `--e` give, or else the usual one of the first channel that the options leave.
    fn first_code(&self, choice: &FrameChoice) -> Result<Code> {
        match choice.nr.sizes.given_code(&self.build.channels)? {
            Some(code) => Ok(code),
            None => Code::usual(choice.nr.narrowed(&self.build.channels)?.0[0]),
        }
    }
}

impl Encoder for NrEncoder {
    fn design(&self) -> &Design {
        &self.design
    }

    fn coding(&self) -> Coding {
        Coding::Nr(self.build.channels.clone())
    }

    fn codes(&self) -> &[SharedCode] {
        &self.worked
    }

    fn describe(&self) -> Description {
        describe::description(&self.design, &self.build)
    }

    fn datasheet(&self) -> Result<Filled> {
        describe::datasheet(&self.build)
    }

    fn test_vectors(&self) -> Result<Vec<TestVector>> {
        frames::test_vectors(&self.design, &self.build, &self.worked[0])
    }

    fn timed_code(&self, choice: &FrameChoice) -> Result<SharedCode> {
        Ok(NrFrameCode::shared(
            &self.build,
            self.first_code(choice)?,
            Values::plain(&self.build.channels),
        ))
    }

    fn chosen_code(&self, choice: &FrameChoice) -> Result<SharedCode> {
        let channels = &self.build.channels;
        Ok(NrFrameCode::shared(
            &self.build,
            choice.nr.sizes.code(channels)?,
            choice.nr.frame(channels)?,
        ))
    }

    fn random_codes(&self, choice: &FrameChoice) -> Result<RandomCodes<'_>> {
        let (channels, rnti) = choice.nr.narrowed(&self.build.channels)?;
        let is_free = choice.nr.sizes.given_code(&self.build.channels)?.is_none();
        let given = choice.nr.given_frame(&self.build.channels)?;
        let mut code = self.first_code(choice)?;
        Ok(Box::new(move |rng| {
            // The encoder keeps the information set while the code stays the same, so some frames repeat their code.
            if is_free && rng.u8(..4) > 0 {
                code = samples::random(&channels, rng)?;
            }
            let rnti = rnti.unwrap_or(rng.u16(..));
            let mut frame = given.unwrap_or_else(|| {
                samples::frame(code.channel(), &channels, |limit| rng.usize(..limit))
            });
            frame.rnti = rnti;
            Ok(NrFrameCode::shared(&self.build, code.clone(), frame))
        }))
    }

    fn read_frames(
        &self,
        choice: &FrameChoice,
        format: Format,
        path: &Path,
        tell: Tell,
    ) -> Result<StoredFrames> {
        let payloads = choice
            .nr
            .read(&self.build.channels, format, Some(path), tell)?;
        let build = self.build.clone();
        Ok(Box::new(payloads.map(move |payload| {
            let payload = payload?;
            Ok((
                NrFrameCode::shared(&build, payload.code, payload.frame),
                payload.bits,
            ))
        })))
    }

    fn proof_scope(&self, choice: &FrameChoice, _: usize) -> Result<ProofScope> {
        proof::scope(&self.build, choice.nr)
    }
}
