//! Files of messages and codewords. They are streamed, in memory that does not grow with the file.

mod array;
mod bit_stream;
mod label;
mod layout;
mod message;
mod packed;
mod text;
mod unpacked;
mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use layout::{BeatLayout, BitOrder};
use message::EMPTY;
pub use message::{MessageLength, Messages, Run, Tell};
use polargen_codes::bits::{scatter, unpack};
use polargen_codes::error::{Error, Result};
use words::HEX_DIGITS;

use super::npy::Array;
use super::signature::InspectedInput;
use super::text::{Lines, Name, TextLimit};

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
        /// The width of the beats that are written, which may differ from that of the beats that are read.
        written_width: usize,
        /// The length of an input frame, if the input is aligned and so holds more bits than the message.
        aligned_bits: Option<usize>,
    },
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

/// The limit on the text of one message. It allows for `k` bits in the longest usual notation, and for comments.
fn limit(k: usize) -> TextLimit {
    let bytes = (1 << 20) + 32 * k;
    TextLimit {
        bytes,
        lines: usize::MAX,
        reason: format!(
            "no line with a message ends within {bytes} bytes; write one message per line"
        ),
    }
}

impl Format {
    /// Reads messages from `path`, or from standard input for `None` or `-`.
    pub fn read(self, path: Option<&Path>, length: MessageLength, tell: Tell) -> Result<Messages> {
        let (name, raw) = open(path)?;
        self.read_from(name, raw, length, tell)
    }

    /// Reads messages from `raw`, which errors call `name`.
    pub fn read_from(
        self,
        name: Name,
        raw: impl Read + Send + 'static,
        length: MessageLength,
        tell: Tell,
    ) -> Result<Messages> {
        let input = match self {
            // Raw bytes may be any file that is to be sent, so no signature has a meaning in them.
            Self::Bytes(_) => InspectedInput::uninspected(raw),
            _ => InspectedInput::inspect(&name, raw)?,
        };
        if input.is_numpy() {
            let mut messages =
                array::ArrayReader::new(Array::open(name.clone(), input.raw)?, &length)?;
            return Ok(one_by_one(name, move || messages.next()));
        }
        if self != Self::Unpacked && input.is_unpacked() {
            let advice = "the bytes are 0 or 1, which is not text; give --format unpacked";
            return Err(name.error(None, length.with_length_advice(advice)));
        }
        let lines = |raw, bits| Lines::new(name.clone(), raw, limit(bits));
        Ok(match self {
            Self::Text => {
                let lines = lines(input.raw, length.fixed().unwrap_or(0))?;
                let mut messages = text::TextReader::new(lines, length, tell);
                until_error(move || messages.next())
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
                    unpacked::UnpackedReader::new(name.clone(), input.raw, length.required()?);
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
                ..
            } => {
                let bits = aligned_bits.unwrap_or(length.required()?);
                let mut beats = words::BeatReader::new(lines(input.raw, bits)?, layout, bits, tell);
                one_by_one(name, move || beats.next())
            }
        })
    }

    /// Appends a frame of `bits` bits as the file stores it. `frame` has the lowest bit of each byte first.
    pub fn write_frame(self, frame: &[u8], bits: usize, file: &mut Vec<u8>) {
        match self {
            Self::Text => {
                write_byte_per_bit(frame, bits, b'0', file);
                file.push(b'\n');
            }
            Self::Hex(order) => {
                let bytes = frame.iter().map(|&byte| order.convert(byte));
                let nibbles = bytes.flat_map(|byte| [byte >> 4, byte & 15]);
                file.extend(nibbles.map(|nibble| HEX_DIGITS[usize::from(nibble)]));
                file.push(b'\n');
            }
            Self::Bytes(BitOrder::LsbFirst) => file.extend_from_slice(frame),
            Self::Bytes(order) => file.extend(frame.iter().map(|&byte| order.convert(byte))),
            Self::Unpacked => write_byte_per_bit(frame, bits, 0, file),
            Self::Number(order) => {
                words::write_number(&words::by_weight(unpack(frame, bits), order), file)
            }
            Self::Beats {
                mut layout,
                written_width,
                ..
            } => {
                layout.width = written_width;
                for beat in layout.rearranged(&unpack(frame, bits)).chunks(layout.width) {
                    words::write_number(beat, file);
                }
            }
        }
    }
}

/// Appends `zero` for each 0 of a packed frame, and `zero` + 1 for each 1.
fn write_byte_per_bit(frame: &[u8], bits: usize, zero: u8, file: &mut Vec<u8>) {
    let start = file.len();
    file.resize(start + 8 * frame.len(), 0);
    for (bytes, &byte) in file[start..].as_chunks_mut().0.iter_mut().zip(frame) {
        *bytes = (u64::from_le_bytes(scatter(byte)) | u64::from_le_bytes([zero; 8])).to_le_bytes();
    }
    file.truncate(start + bits);
}

/// Adapts a reader that gives one message at a time. It is an error if the input has no message.
fn one_by_one(
    name: Name,
    mut next: impl FnMut() -> Result<Option<Vec<bool>>> + Send + 'static,
) -> Messages {
    let mut is_first = true;
    until_error(move || match (next()?, std::mem::take(&mut is_first)) {
        (Some(message), _) => Ok(Some(Run::of(&message))),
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
