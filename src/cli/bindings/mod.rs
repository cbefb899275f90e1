//! What the bindings for Python and C take from the command line. It is not a stable API.
//!
//! They give their options as arguments, such as `--n=1024`, so that each option has one definition and one set of
//! checks. A [`Model`] is the result of the code options. The frame options pick a [`Selection`] from it, which encodes.
//! [`Streams`] has the ports and the beats of a bundle, and a [`Point`] is one Eb/N0 of `ber`.

mod arguments;
mod point;
mod streams;

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use arguments::{FrameArgs, parse};
pub use arguments::{OptionKind, options};
pub use point::Point;
use polargen_codes::error::counted;
use polargen_codes::{Code, nr};
pub use streams::{Beat, FrameBeats, Streams};

use super::code_args::CodeArgs;
use super::design_args::HardwareArgs;
use super::generate::{self, GenReport};
pub use super::output::collect_remarks;
use super::throughput::Bottleneck;
use crate::bundle::folder;
use crate::encoder::{Coding, numbered};
use crate::options::Given;

/// The codes or the 5G channels of one encoder.
pub struct Model {
    args: CodeArgs,
    coding: Coding,
    /// The hardware options of the manifest, if it came from one.
    stored: Option<Given>,
}

/// The code of one frame.
pub enum Selection {
    Fixed(Code),
    Nr { code: nr::Code, frame: nr::Frame },
}

impl Model {
    /// Builds the codes that these code options describe.
    pub fn new(arguments: &[OsString]) -> Result<Self> {
        let args: CodeArgs = parse(arguments, &[])?;
        let (coding, stored) = args.coding()?;
        Ok(Self {
            args,
            coding,
            stored,
        })
    }

    pub fn coding(&self) -> &Coding {
        &self.coding
    }

    /// The file of the manifest that it came from.
    pub fn manifest(&self) -> Result<Option<PathBuf>> {
        Ok(self.args.manifest(None)?)
    }

    /// Checks frame options that need not be complete, and tells of any warning about them.
    pub fn check(&self, arguments: &[OsString]) -> Result<()> {
        let args = FrameArgs::parse(&self.coding, arguments, None)?;
        if let Coding::Nr(channels) = &self.coding {
            args.nr.narrowed(channels)?;
        }
        Ok(())
    }

    /// The code that these frame options choose. `message_bits` is the default of `--a`.
    pub fn select(&self, arguments: &[OsString], message_bits: Option<usize>) -> Result<Selection> {
        let args = FrameArgs::parse(&self.coding, arguments, message_bits)?;
        Ok(match &self.coding {
            Coding::Codes(codes) => Selection::Fixed(numbered(codes, args.number)?.clone()),
            Coding::Nr(channels) => {
                let code = args.nr.sizes.code(channels)?;
                let frame = args.nr.frame(channels)?;
                Selection::Nr { code, frame }
            }
        })
    }

    /// Writes a bundle with these hardware options, and gives the report of `gen --json`.
    pub fn generate(&self, out: &Path, arguments: &[OsString]) -> Result<String> {
        let hardware: HardwareArgs = parse(arguments, &[])?;
        folder::check_writable(out)?;
        let encoder = &*hardware.elaborate(&self.coding, self.stored.clone(), false)?;
        let written = generate::write(encoder, out, &self.args.roles())?;
        let bottleneck = Bottleneck::of(encoder);
        let report = GenReport::new(encoder, out, &written, bottleneck.as_ref());
        generate::advise(encoder, bottleneck);
        Ok(serde_json::to_string(&report)?)
    }
}

impl Selection {
    pub fn message_bits(&self) -> usize {
        match self {
            Self::Fixed(code) => code.message_bits(),
            Self::Nr { code, .. } => code.a(),
        }
    }

    pub fn codeword_bits(&self) -> usize {
        match self {
            Self::Fixed(code) => code.codeword_bits(),
            Self::Nr { code, .. } => code.e(),
        }
    }
}

pub fn check_message_length(bits: usize, wanted: usize) -> Result<()> {
    let has = counted(bits, "bit");
    ensure!(
        bits == wanted,
        "the message has {has}, but the code takes {wanted}"
    );
    Ok(())
}
