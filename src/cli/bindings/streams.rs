//! The top module of a bundle: its ports, its files, and the beats of its frames.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use polargen_codes::bits;

use super::arguments::FrameArgs;
use super::{Model, check_message_length};
use crate::design::stream::{Field, Signal};
use crate::design::top;
use crate::encoder::frame::{Beats, Frame};
use crate::encoder::{self, Coding, Encoder};
use crate::tools::sources::Sources;

/// The name of each signal that has a value for the beat, such as `tdata`, and that value with its lowest byte first.
pub type Beat = Vec<(String, Vec<u8>)>;

/// The beats of one frame on each stream. Any tag is 0.
pub struct FrameBeats {
    pub control: Option<u128>,
    pub input: Vec<Beat>,
    pub output: Vec<Beat>,
}

/// The design that a manifest describes.
pub struct Streams(Box<dyn Encoder>);

impl Model {
    /// The design of its manifest. If that takes its code at run time, its frames may have the code of `other`.
    pub fn streams(&self, other: Option<&Self>) -> Result<Streams> {
        let Some(stored) = &self.stored else {
            bail!("the code does not come from a manifest, so it has no ports");
        };
        match (&self.coding, other.map(Self::coding)) {
            (_, None) => {}
            (Coding::Codes(own), Some(Coding::Codes(codes)))
                if stored.runtime_code == Some(true) =>
            {
                let (longest, n) = (own[0].n(), codes[0].n());
                ensure!(
                    n <= longest,
                    "the code has N = {n}, but the encoder takes at most {longest}"
                );
                ensure!(
                    codes[0].is_systematic() == own[0].is_systematic(),
                    "the code and the encoder must both be systematic, or both non-systematic"
                );
            }
            (_, Some(Coding::Nr(_))) => {
                bail!("a code of 5G NR cannot be sent with a frame; give its frame options")
            }
            _ => bail!("only an encoder with --runtime-code takes a code with each frame"),
        }
        Ok(Streams(encoder::elaborate(
            &other.unwrap_or(self).coding,
            stored,
        )?))
    }
}

impl Streams {
    /// The name of the top module.
    pub fn name(&self) -> &str {
        self.0.design().name.as_str()
    }

    /// The name and the width of each port.
    pub fn ports(&self) -> Vec<(String, usize)> {
        let ports = top::ports_with_clock(self.0.design()).into_iter();
        ports.map(|port| (port.name, port.width)).collect()
    }

    /// The Verilog files that the file list in the bundle's `folder` names, and those that they include.
    pub fn rtl_files(&self, folder: &Path) -> Result<Vec<PathBuf>> {
        let sources = Sources::of(&*self.0, Some(folder))?;
        let files = sources.paths().filter(|path| !sources.lists.contains(path));
        Ok(files.cloned().collect())
    }

    /// The frame of a message, under the code that these frame options choose.
    pub fn frame(&self, arguments: &[OsString], message: &[bool]) -> Result<FrameBeats> {
        let (encoder, coding) = (&*self.0, self.0.coding());
        let args = FrameArgs::parse(&coding, arguments, Some(message.len()))?;
        let code = encoder.chosen_code(&args.choice())?;
        check_message_length(message.len(), code.message_bits())?;
        let frame = Frame::of_message(encoder.design(), &*code, message)?;
        Ok(FrameBeats {
            control: frame.control,
            input: each_beat(&frame.input),
            output: each_beat(&frame.output),
        })
    }
}

fn each_beat(beats: &Beats) -> Vec<Beat> {
    let beat = |number: usize| {
        let is_last = [number + 1 == beats.count];
        let signals = beats.fields.iter().map(|(Field { signal, .. }, _)| *signal);
        let values = signals
            .zip(beats.beat(number))
            .chain([(Signal::Last, &is_last[..])]);
        Vec::from_iter(values.map(|(signal, value)| (format!("t{signal}"), bits::pack(value))))
    };
    (0..beats.count).map(beat).collect()
}
