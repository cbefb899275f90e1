//! Messages packed in bytes, which are either raw or written in hexadecimal with one message per line.

use std::io::{BufRead, Read};

use polargen_codes::error::{Error, Result, counted};

use super::layout::BitOrder;
use super::message::{EMPTY, Run, Tell};
use crate::npy;
use crate::text::{self, Kind, Lines, Name, Syntax, quote};

/// The most raw messages that are read together.
const LONGEST_RUN: usize = 64;

/// The bytes of a line such as `c43e`, `C4 3E` or `{0xc4, 0x3e},`.
pub(super) fn hex_bytes(line: &str) -> std::result::Result<Vec<u8>, String> {
    let tokens = text::tokens(line, Syntax::LINE).map_err(|fault| fault.reason)?;
    let mut bytes = Vec::new();
    for token in tokens
        .iter()
        .filter(|t| matches!(t.kind, Kind::Number | Kind::Word))
    {
        let text = token.unquoted();
        let bare = text.strip_prefix("0x").or(text.strip_prefix("0X"));
        let digits = bare
            .unwrap_or(text)
            .chars()
            .filter(|&c| c != '_' && c != ':');
        let Some(digits) = digits.map(|c| c.to_digit(16)).collect::<Option<Vec<u32>>>() else {
            return Err(format!(
                "{} is not hexadecimal; start a comment with `#`",
                quote(text)
            ));
        };
        if digits.len() % 2 == 1 && !(bare.is_some() && digits.len() == 1) {
            return Err(format!(
                "{} is not whole bytes; write two digits for each, or give --format number for one right-aligned number",
                quote(text)
            ));
        }
        let byte = |pair: &[u32]| pair.iter().fold(0, |byte, &digit| byte << 4 | digit as u8);
        bytes.extend(digits.chunks(2).map(byte));
    }
    Ok(bytes)
}

/// Turns whole bytes into messages of K bits.
pub(super) struct Unpacker {
    name: Name,
    k: usize,
    order: BitOrder,
    tell: Tell,
    count: usize,
    has_warned: bool,
}

impl Unpacker {
    pub(super) fn new(name: Name, k: usize, order: BitOrder, tell: Tell) -> Self {
        Self {
            name,
            k,
            order,
            tell,
            count: 0,
            has_warned: false,
        }
    }

    pub(super) fn next_line(&mut self, lines: &mut Lines) -> Result<Option<Run>> {
        while let Some(line) = lines.next_line()? {
            let bytes = hex_bytes(&line).map_err(|reason| lines.error(reason))?;
            if bytes.len() == self.k.div_ceil(8) {
                lines.reset_limit();
                return Ok(Some(self.run(bytes)));
            } else if !bytes.is_empty() {
                return Err(lines.error(self.wrong_length(bytes.len())));
            }
        }
        self.end()
    }

    /// Blocks for at most one message, and also takes any further ones that are already buffered.
    pub(super) fn next_bytes(&mut self, raw: &mut impl BufRead) -> Result<Option<Run>> {
        let buffered = raw
            .fill_buf()
            .map_err(Error::io("read", self.name.path()))?;
        if buffered.is_empty() {
            return self.end();
        }
        if self.count == 0
            && let Some(warning) = self.format_warning(buffered)
        {
            self.warn(warning);
        }
        let each = self.k.div_ceil(8);
        let wanted = each * (buffered.len() / each).clamp(1, LONGEST_RUN);
        let mut bytes = Vec::with_capacity(wanted);
        let read = raw.take(wanted as u64).read_to_end(&mut bytes);
        if read.map_err(Error::io("read", self.name.path()))? < wanted {
            let (place, reason) = (
                counted(self.count, "whole message"),
                self.wrong_length(bytes.len()),
            );
            return Err(self.name.error(None, format!("after {place}, {reason}")));
        }
        Ok(Some(self.run(bytes)))
    }

    /// A warning if the start of a file of raw bytes looks like another format.
    fn format_warning(&self, start: &[u8]) -> Option<&'static str> {
        let is_text = |byte: &u8| byte.is_ascii_hexdigit() || b" \r\n".contains(byte);
        // For messages of one bit, with the lowest bit first, the two formats are the same.
        let may_be_unpacked =
            start.len() >= self.k.clamp(4, 256) && (self.k, self.order) != (1, BitOrder::LsbFirst);
        if start.starts_with(npy::SIGNATURE) {
            Some(
                "this is a NumPy file, and --format bytes encodes all its bytes, header included; \
                 leave --format out to encode the bits of its array",
            )
        } else if may_be_unpacked && start.iter().all(|&byte| byte <= 1) {
            Some(
                "the bytes are all 0 or 1, but each is read as eight bits; \
                 for one bit in each byte, give --format unpacked",
            )
        } else if start.len() > 4 && start.contains(&b'\n') && start.iter().all(is_text) {
            Some("the file looks like text, but is read as raw bytes; check --format")
        } else {
            None
        }
    }

    fn wrong_length(&self, bytes: usize) -> String {
        let (found, k) = (counted(bytes, "byte"), self.k);
        format!(
            "the message has {found}, but its {k} bits take {}",
            k.div_ceil(8)
        )
    }

    /// `bytes` has whole messages.
    fn run(&mut self, mut bytes: Vec<u8>) -> Run {
        let (k, each, order) = (self.k, self.k.div_ceil(8), self.order);
        bytes
            .iter_mut()
            .for_each(|byte| *byte = order.convert(*byte));
        for last in bytes.iter_mut().skip(each - 1).step_by(each) {
            self.count += 1;
            let padding = *last & !(u8::MAX >> (8 * each - k));
            *last ^= padding;
            if padding != 0 && !self.has_warned {
                self.warn(&format!(
                    "message {} has a 1 after its {k} bits, which is ignored; check its length and --bit-order",
                    self.count
                ));
            }
        }
        Run { bits: k, bytes }
    }

    fn end(&self) -> Result<Option<Run>> {
        match self.count {
            0 => Err(self.name.error(None, EMPTY)),
            _ => Ok(None),
        }
    }

    /// Only the first warning is given, as the same cause would repeat it for every message.
    fn warn(&mut self, warning: &str) {
        if !std::mem::replace(&mut self.has_warned, true) {
            (self.tell)(format!("warning: {}: {warning}", self.name));
        }
    }
}
