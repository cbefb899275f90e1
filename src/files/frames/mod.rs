//! Files of messages and codewords. They are streamed, in memory that does not grow with the file.

mod label;
mod packed;
mod text;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::text::{Limit, Lines, Name};
use crate::design::hardware::BitOrder;
use crate::error::{Error, Result};
use text::Length;

const EMPTY: &str = "the input is empty: it holds no message";

/// How a file stores its frames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Hex(BitOrder),
    Bytes(BitOrder),
}

/// Gets each note or warning, as a whole line.
pub(crate) type Tell = fn(String);

/// Messages of one length that were read together. Each starts on a byte, and has the lowest bit first.
#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) bits: usize,
    pub(crate) bytes: Vec<u8>,
}

impl Run {
    /// The messages of all runs, one by one.
    pub(crate) fn each_message(runs: Messages) -> impl Iterator<Item = Result<Vec<bool>>> {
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
pub(crate) type Messages = Box<dyn Iterator<Item = Result<Run>> + Send>;

/// Says why a message cannot have so many bits, if it cannot.
pub(crate) type Rule = Box<dyn Fn(usize) -> Result<()> + Send>;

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

/// Reads text in which each message has the length of its line, as far as `rule` allows it.
pub(crate) fn read_any_length(path: Option<&Path>, rule: Rule, tell: Tell) -> Result<Messages> {
    let (name, raw) = open(path)?;
    Ok(of_text(
        Lines::new(name, raw, limit(0))?,
        Length::Any(rule),
        tell,
    ))
}

fn of_text(lines: Lines, length: Length, tell: Tell) -> Messages {
    let mut messages = text::Messages::new(lines, length, tell);
    let run = |message: Vec<bool>| Run {
        bits: message.len(),
        bytes: pack(&message),
    };
    until_error(move || Ok(messages.next()?.map(run)))
}

impl Format {
    /// Reads messages of `k` bits from `path`, or from standard input for `None` or `-`.
    pub(crate) fn read(self, path: Option<&Path>, k: usize, tell: Tell) -> Result<Messages> {
        let (name, raw) = open(path)?;
        self.read_from(name, raw, k, tell)
    }

    pub(crate) fn read_from(
        self,
        name: Name,
        raw: impl Read + Send + 'static,
        k: usize,
        tell: Tell,
    ) -> Result<Messages> {
        Ok(match self {
            Self::Text => of_text(Lines::new(name, raw, limit(k))?, Length::Fixed(k), tell),
            Self::Hex(order) => {
                let mut unpacker = packed::Unpacker::new(name.clone(), k, order, tell);
                let mut lines = Lines::new(name, raw, limit(k))?;
                until_error(move || unpacker.next_line(&mut lines))
            }
            Self::Bytes(order) => {
                let mut unpacker = packed::Unpacker::new(name, k, order, tell);
                let mut raw = std::io::BufReader::with_capacity(1 << 16, raw);
                until_error(move || unpacker.next_bytes(&mut raw))
            }
        })
    }

    /// Appends a frame of `bits` bits as the file stores it. `frame` has the lowest bit of each byte first.
    pub(crate) fn spell(self, frame: &[u8], bits: usize, file: &mut Vec<u8>) {
        match self {
            Self::Text => file.extend((0..bits).map(|j| b'0' + (frame[j / 8] >> (j % 8) & 1))),
            Self::Hex(order) => {
                let bytes = frame.iter().map(|&byte| order.convert(byte));
                let nibbles = bytes.flat_map(|byte| [byte >> 4, byte & 15]);
                file.extend(nibbles.map(|nibble| b"0123456789abcdef"[usize::from(nibble)]));
            }
            Self::Bytes(order) => {
                return file.extend(frame.iter().map(|&byte| order.convert(byte)));
            }
        }
        file.push(b'\n');
    }
}

fn until_error(mut next: impl FnMut() -> Result<Option<Run>> + Send + 'static) -> Messages {
    let mut has_ended = false;
    Box::new(std::iter::from_fn(move || {
        let item = if has_ended { None } else { next().transpose() };
        has_ended = !matches!(item, Some(Ok(_)));
        item
    }))
}

/// The bytes of a frame, with the lowest bit first and zeros after its last.
pub(crate) fn pack(bits: &[bool]) -> Vec<u8> {
    let byte = |bits: &[bool]| bits.iter().rfold(0, |byte, &bit| byte << 1 | u8::from(bit));
    bits.chunks(8).map(byte).collect()
}

/// The first `count` bits of such bytes.
pub(crate) fn unpack(bytes: &[u8], count: usize) -> Vec<bool> {
    (0..count)
        .map(|j| bytes[j / 8] >> (j % 8) & 1 == 1)
        .collect()
}
