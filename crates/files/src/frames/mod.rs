//! Files of messages and codewords. They are streamed, in memory that does not grow with the file.

mod array;
mod bit_stream;
mod label;
mod layout;
mod packed;
mod text;
mod unpacked;
mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use layout::{BeatLayout, BitOrder};
use polargen_codes::bits::{pack, unpack};
use polargen_codes::error::{Error, Result, counted, refuse};

use super::npy::Array;
use super::signature::Input;
use super::text::{Limit, Lines, Name};

const EMPTY: &str = "the input is empty: it holds no message";
const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

/// How a file stores its frames. An input that is a NumPy file is read as one in every format but `Bytes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Hex(BitOrder),
    Bytes(BitOrder),
    Unpacked,
    Number(BitOrder),
    Beats {
        layout: BeatLayout,
        /// The bits of an input frame, if that is aligned and so holds more than the message.
        aligned_bits: Option<usize>,
    },
}

/// Gets each note or warning, as a whole line.
pub type Tell = fn(String);

/// Messages of one length that were read together. Each starts on a byte, and has the lowest bit first.
#[derive(Debug)]
pub struct Run {
    pub bits: usize,
    pub bytes: Vec<u8>,
}

impl Run {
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

/// The bits of a message.
pub enum Length {
    Fixed(usize),
    /// Each line or row sets its own. The function says why a message cannot have so many bits, if it cannot.
    Any(Box<dyn Fn(usize) -> Result<()> + Send>),
}

impl Length {
    fn fixed(&self) -> Option<usize> {
        match self {
            Self::Fixed(k) => Some(*k),
            Self::Any(_) => None,
        }
    }

    /// The length, for a format that does not show it.
    fn required(&self) -> Result<usize> {
        match self.fixed() {
            Some(k) => Ok(k),
            None => {
                refuse!("this --format does not show where a payload ends; give its bits with --a")
            }
        }
    }

    /// Completes advice to give another format, which may need the length too.
    fn completing(&self, advice: &str) -> String {
        let length = self.fixed().map_or(", together with --a", |_| "");
        format!("{advice}{length}")
    }

    fn check(&self, bits: usize) -> std::result::Result<(), String> {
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

/// Opens `path`, or standard input for `None` or `-`.
fn open(path: Option<&Path>) -> Result<(Name, Box<dyn Read + Send>)> {
    Ok(match path.filter(|&path| path != Path::new("-")) {
        Some(path) => (
            Name::of(path),
            Box::new(File::open(path).map_err(Error::io("read", path))?),
        ),
        None => (Name::of("standard input"), Box::new(std::io::stdin())),
    })
}

/// Room for each of `k` bits in the longest usual notation, and for comments.
fn limit(k: usize) -> Limit {
    let bytes = (1 << 20) + 32 * k;
    Limit {
        bytes,
        lines: usize::MAX,
        reason: format!(
            "{bytes} bytes pass without the end of a line with a message; write one message a line"
        ),
    }
}

impl Format {
    /// Reads messages from `path`, or from standard input for `None` or `-`.
    pub fn read(self, path: Option<&Path>, length: Length, tell: Tell) -> Result<Messages> {
        let (name, raw) = open(path)?;
        self.read_from(name, raw, length, tell)
    }

    pub(crate) fn read_from(
        self,
        name: Name,
        raw: impl Read + Send + 'static,
        length: Length,
        tell: Tell,
    ) -> Result<Messages> {
        let input = match self {
            // Raw bytes may be any file that is to be sent, so no signature has a meaning in them.
            Self::Bytes(_) => Input::uninspected(raw),
            _ => Input::inspect(&name, raw)?,
        };
        if input.is_numpy() {
            let mut messages =
                array::Messages::new(Array::open(name.clone(), input.raw)?, &length)?;
            return Ok(one_by_one(name, move || messages.next()));
        }
        if self != Self::Unpacked && input.is_unpacked() {
            let advice = "the bytes are 0 or 1, which is not text; give --format unpacked";
            return Err(name.error(None, length.completing(advice)));
        }
        let lines = |raw, bits| Lines::new(name.clone(), raw, limit(bits));
        Ok(match self {
            Self::Text => {
                let lines = lines(input.raw, length.fixed().unwrap_or(0))?;
                let mut messages = text::Messages::new(lines, length, tell);
                one_by_one(name, move || messages.next())
            }
            Self::Hex(order) => {
                let k = length.required()?;
                let mut lines = lines(input.raw, k)?;
                let mut unpacker = packed::Unpacker::new(name, k, order, tell);
                until_error(move || unpacker.next_line(&mut lines))
            }
            Self::Bytes(order) => {
                let mut unpacker = packed::Unpacker::new(name, length.required()?, order, tell);
                let mut raw = std::io::BufReader::with_capacity(1 << 16, input.raw);
                until_error(move || unpacker.next_bytes(&mut raw))
            }
            Self::Unpacked => {
                let mut messages =
                    unpacked::Messages::new(name.clone(), input.raw, length.required()?);
                one_by_one(name, move || messages.next())
            }
            Self::Number(order) => {
                let k = length.required()?;
                let mut lines = lines(input.raw, k)?;
                one_by_one(name, move || words::next_number(&mut lines, k, order))
            }
            Self::Beats {
                layout,
                aligned_bits,
            } => {
                let bits = aligned_bits.unwrap_or(length.required()?);
                let mut beats = words::Beats::new(lines(input.raw, bits)?, layout, bits, tell);
                one_by_one(name, move || beats.next())
            }
        })
    }

    /// Appends a frame of `bits` bits as the file stores it. `frame` has the lowest bit of each byte first.
    pub fn spell(self, frame: &[u8], bits: usize, file: &mut Vec<u8>) {
        let each_bit = (0..bits).map(|j| frame[j / 8] >> (j % 8) & 1);
        match self {
            Self::Text => {
                file.extend(each_bit.map(|bit| b'0' + bit));
                file.push(b'\n');
            }
            Self::Hex(order) => {
                let bytes = frame.iter().map(|&byte| order.convert(byte));
                let nibbles = bytes.flat_map(|byte| [byte >> 4, byte & 15]);
                file.extend(nibbles.map(|nibble| HEX_DIGITS[usize::from(nibble)]));
                file.push(b'\n');
            }
            Self::Bytes(order) => file.extend(frame.iter().map(|&byte| order.convert(byte))),
            Self::Unpacked => file.extend(each_bit),
            Self::Number(order) => {
                words::spell(&words::by_weight(unpack(frame, bits), order), file)
            }
            Self::Beats { layout, .. } => {
                for beat in layout.rearranged(&unpack(frame, bits)).chunks(layout.width) {
                    words::spell(beat, file);
                }
            }
        }
    }
}

/// The messages of a reader that gives one at a time. It is an error if there is none.
fn one_by_one(
    name: Name,
    mut next: impl FnMut() -> Result<Option<Vec<bool>>> + Send + 'static,
) -> Messages {
    let mut is_first = true;
    until_error(move || match (next()?, std::mem::take(&mut is_first)) {
        (Some(message), _) => Ok(Some(Run {
            bits: message.len(),
            bytes: pack(&message),
        })),
        (None, true) => Err(name.error(None, EMPTY)),
        (None, false) => Ok(None),
    })
}

fn until_error(mut next: impl FnMut() -> Result<Option<Run>> + Send + 'static) -> Messages {
    let mut has_ended = false;
    Box::new(std::iter::from_fn(move || {
        let item = if has_ended { None } else { next().transpose() };
        has_ended = !matches!(item, Some(Ok(_)));
        item
    }))
}
