//! The types that the readers of all message formats share.

use polargen_codes::bits::{pack, unpack};
use polargen_codes::error::{Result, counted, refuse};

pub(super) const EMPTY: &str = "the input is empty: it holds no message";

/// A callback that receives each note or warning as a whole line.
pub type Tell = fn(String);

/// A batch of messages of the same length that were read together. Each starts on a byte, with its lowest bit first.
#[derive(Debug)]
pub struct Run {
    pub bits: usize,
    pub bytes: Vec<u8>,
}

impl Run {
    pub(super) fn of(message: &[bool]) -> Self {
        Self {
            bits: message.len(),
            bytes: pack(message),
        }
    }

    /// The messages of all runs, one by one.
    pub fn each_message(runs: Messages) -> impl Iterator<Item = Result<Vec<bool>>> {
        runs.flat_map(|run| match run {
            Ok(Self { bits, bytes }) => bytes
                .chunks(bits.div_ceil(8))
                .map(|bytes| Ok(unpack(bytes, bits)))
                .collect(),
            Err(error) => vec![Err(error)],
        })
    }
}

/// The messages of a file. It ends after the first error.
pub type Messages = Box<dyn Iterator<Item = Result<Run>> + Send>;

/// The length that the messages of a file must have.
pub enum MessageLength {
    Fixed(usize),
    /// Each line or row has its own length. The function refuses a length that is not allowed.
    Any(Box<dyn Fn(usize) -> Result<()> + Send>),
}

impl MessageLength {
    pub(super) fn fixed(&self) -> Option<usize> {
        match self {
            Self::Fixed(k) => Some(*k),
            Self::Any(_) => None,
        }
    }

    /// The length, for a format that does not show it.
    pub(super) fn required(&self) -> Result<usize> {
        match self.fixed() {
            Some(k) => Ok(k),
            None => {
                refuse!("this --format does not show where a payload ends; give its bits with --a")
            }
        }
    }

    /// Extends advice to use another format, if that format would also need `--a`.
    pub(super) fn with_length_advice(&self, advice: &str) -> String {
        let length = self.fixed().map_or(", together with --a", |_| "");
        format!("{advice}{length}")
    }

    pub(super) fn check(&self, bits: usize) -> std::result::Result<(), String> {
        match self {
            Self::Fixed(k) if bits == *k => Ok(()),
            Self::Fixed(k) => Err(format!(
                "the message has {}, but the code takes {k}",
                counted(bits, "bit")
            )),
            Self::Any(rule) => rule(bits).map_err(|error| error.to_string()),
        }
    }
}
