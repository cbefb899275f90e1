//! Text in which a line is not a message: a column with one bit per line, or an AFF3CT source file.
//!
//! The first line of either would be an error in a file with one message per line, so no file is ambiguous.

use std::collections::VecDeque;

use polargen_codes::error::{Result, counted};

use crate::text::{self, Kind, Lines, Syntax, not_bits, quote};

/// The most digits of a number in an AFF3CT header. A longer line is a message of the wrong length.
const LONGEST_COUNT: usize = 7;

/// Cuts bits into messages by their count alone.
pub(super) struct BitStream {
    k: usize,
    /// The number of messages that an AFF3CT header states. A column has no header.
    stated: Option<usize>,
    /// The bits that have been read, and not yet given out.
    bits: VecDeque<bool>,
    /// The number of messages that have been given out.
    count: usize,
}

impl BitStream {
    /// Starts a stream if `line`, which is the first line with data, begins one. It may consume further lines and then
    /// give `None`, but only where `line` is not a valid message either.
    pub(super) fn start(line: &str, lines: &mut Lines, k: usize) -> Result<Option<Self>> {
        let mut stream = Self {
            k,
            stated: None,
            bits: VecDeque::new(),
            count: 0,
        };
        let first = bits_of(line).unwrap_or_default();
        let (is_column, mut header) = (first.len() == 1, counts(line));
        if first.len() == k || (!is_column && header.is_empty()) {
            return Ok(None);
        }
        let mut second = None;
        if header.len() == 1 {
            second = next_data(lines)?;
            header.extend(second.iter().flat_map(|line| counts(line)));
        }
        let is_bits = |number: usize| number.to_string().bytes().all(|digit| digit <= b'1');
        match header[..] {
            [count, bits] if bits == k => stream.stated = Some(count),
            [_, bits] if !is_bits(bits) && !is_column && starts_with_bits(lines)? => {
                let reason = format!(
                    "the AFF3CT header states messages of {bits} bits, but the code takes {k}"
                );
                return Err(lines.name.error(None, reason));
            }
            _ if is_column => {
                stream.bits.extend(first);
                second.map_or(Ok(()), |line| stream.take(&line, lines))?;
            }
            _ => return Ok(None),
        }
        Ok(Some(stream))
    }

    /// Says how the file is read.
    pub(super) fn note(&self) -> String {
        let k = self.k;
        match self.stated {
            Some(count) => format!(
                "read as an AFF3CT source file with {} of {k} bits",
                counted(count, "message")
            ),
            None => format!("read as one bit per line, with {k} lines per message"),
        }
    }

    pub(super) fn next(&mut self, lines: &mut Lines) -> Result<Option<Vec<bool>>> {
        while self.bits.len() < self.k {
            let Some(line) = lines.next_line()? else {
                return self.check_end(lines).map(|()| None);
            };
            self.take(&line, lines)?;
        }
        if self.stated == Some(self.count) {
            return Err(lines.error(format!(
                "the AFF3CT header states {}, but more follow",
                counted(self.count, "message")
            )));
        }
        lines.reset_limit();
        self.count += 1;
        Ok(Some(self.bits.drain(..self.k).collect()))
    }

    fn take(&mut self, line: &str, lines: &Lines) -> Result<()> {
        let bits = bits_of(line).map_err(|reason| lines.error(reason))?;
        if self.stated.is_none() && bits.len() > 1 {
            return Err(lines.error(format!(
                "{} has {} bits, but the lines before it have one each; \
                 write one bit per line, or a whole message of {} bits",
                quote(line),
                bits.len(),
                self.k
            )));
        }
        self.bits.extend(bits);
        Ok(())
    }

    fn check_end(&self, lines: &Lines) -> Result<()> {
        let whole = counted(self.count, "whole message");
        let reason = match self.stated {
            _ if !self.bits.is_empty() => format!(
                "after {whole}, the message has {}, but the code takes {}",
                counted(self.bits.len(), "bit"),
                self.k
            ),
            Some(stated) if stated != self.count => {
                format!("the file ends after {whole}, but its AFF3CT header states {stated}")
            }
            _ => return Ok(()),
        };
        Err(lines.error(reason))
    }
}

/// Whether a line holds what the first line of an AFF3CT source file would, and no bits.
pub(super) fn is_header(line: &str) -> bool {
    !counts(line).is_empty() && bits_of(line).is_err()
}

/// The bits of a line that has nothing else but separators and a comment.
fn bits_of(line: &str) -> std::result::Result<Vec<bool>, String> {
    let mut bits = Vec::new();
    for token in text::tokens(line, Syntax::LINE).map_err(|fault| fault.reason)? {
        match token.kind {
            Kind::Number => token.number().append_bits(&mut bits)?,
            Kind::Semicolon => {}
            _ => return Err(not_bits(token.unquoted())),
        }
    }
    Ok(bits)
}

/// The numbers of a line that has only one or two counts in decimal, and otherwise none.
fn counts(line: &str) -> Vec<usize> {
    let tokens = text::tokens(line, Syntax::LINE).unwrap_or_default();
    let entries = tokens.iter().filter(|token| !token.is(Kind::Semicolon));
    let count = |entry: &text::Token| {
        let is_plain = entry.text.len() <= LONGEST_COUNT && !entry.text.starts_with('0');
        entry.text.parse().ok().filter(|_| is_plain)
    };
    let counts: Option<Vec<usize>> = entries.map(count).collect();
    counts.filter(|all| all.len() <= 2).unwrap_or_default()
}

fn starts_with_bits(lines: &mut Lines) -> Result<bool> {
    Ok(next_data(lines)?.is_some_and(|line| bits_of(&line).is_ok()))
}

/// The next line that is not blank and not only a comment.
fn next_data(lines: &mut Lines) -> Result<Option<String>> {
    while let Some(line) = lines.next_line()? {
        if !bits_of(&line).is_ok_and(|bits| bits.is_empty()) {
            return Ok(Some(line));
        }
    }
    Ok(None)
}
