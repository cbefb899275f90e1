//! Frames as hexadecimal numbers: one number for a whole frame, or one for each beat of a stream.

use std::collections::VecDeque;

use polargen_codes::error::{Result, counted};

use super::layout::{BeatLayout, BitOrder};
use super::message::Tell;
use crate::text::{self, Kind, Lines, Number, Syntax, address, quote};

pub(super) const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

/// Appends a line with the number that has these bits, of which the lowest comes first.
pub(super) fn write_number(bits: &[bool], file: &mut Vec<u8>) {
    let nibble = |bits: &[bool]| {
        bits.iter()
            .rfold(0, |all, &bit| all << 1 | usize::from(bit))
    };
    let nibbles = bits.chunks(4).rev().map(nibble);
    file.extend(nibbles.map(|nibble| HEX_DIGITS[nibble]));
    file.push(b'\n');
}

/// Converts between the order of a frame's indices and the bits of a number, lowest first, in either direction.
pub(super) fn by_weight(mut bits: Vec<bool>, order: BitOrder) -> Vec<bool> {
    if order == BitOrder::MsbFirst {
        bits.reverse();
    }
    bits
}

/// The entries of a line, without its comment and its separators.
fn entries(line: &str) -> std::result::Result<Vec<&str>, String> {
    let tokens = text::tokens(line, Syntax::LINE).map_err(|fault| fault.reason)?;
    let entries = tokens.iter().filter(|token| !token.is(Kind::Semicolon));
    Ok(entries.map(|token| token.unquoted()).collect())
}

/// The bits of `6b`, `0x6B` or `12'h06b`, the lowest first. `owner` says what has `width` bits.
fn word(entry: &str, width: usize, owner: &str) -> std::result::Result<Vec<bool>, String> {
    let number = Number::new(entry).with_radix(Some(16));
    if number.radix != Some(16) || !number.has_radix(16) {
        return Err(format!(
            "{} is not a hexadecimal number; start a comment with `//` or `#`",
            quote(entry)
        ));
    }
    number.word(width).map_err(|_| {
        let bits = counted(width, "bit");
        format!("{} does not fit in the {bits} of {owner}", quote(entry))
    })
}

/// Reads a message of `k` bits that is written as one number.
pub(super) fn next_number(
    lines: &mut Lines,
    k: usize,
    order: BitOrder,
) -> Result<Option<Vec<bool>>> {
    while let Some(line) = lines.next_line()? {
        let bits = entries(&line).and_then(|entries| match entries[..] {
            [] => Ok(None),
            [entry] => word(entry, k, "a message").map(Some),
            _ => Err(format!(
                "{} is not one hexadecimal number; write one per line, or give --format hex for a row of bytes",
                quote(&line)
            )),
        });
        if let Some(bits) = bits.map_err(|reason| lines.error(reason))? {
            lines.reset_limit();
            return Ok(Some(by_weight(bits, order)));
        }
    }
    Ok(None)
}

/// Reads the frames of a file for `$readmemh`, which has `s_axis_tdata` of each beat.
pub(super) struct BeatReader {
    lines: Lines,
    layout: BeatLayout,
    /// The length of a frame in bits, without its padding.
    bits: usize,
    /// The entries of the last line read that have not been used yet.
    entries: VecDeque<String>,
    /// The number of beats that have been read.
    count: usize,
    /// The first warning uses this up, because the same cause would repeat the warning for every frame.
    tell: Option<Tell>,
}

impl BeatReader {
    pub(super) fn new(lines: Lines, layout: BeatLayout, bits: usize, tell: Tell) -> Self {
        Self {
            lines,
            layout,
            bits,
            entries: VecDeque::new(),
            count: 0,
            tell: Some(tell),
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<Vec<bool>>> {
        let (bits, width) = (self.bits, self.layout.width);
        let (beats, mut sent) = (bits.div_ceil(width), Vec::new());
        for beat in 0..beats {
            match self.next_beat()? {
                Some(word) => sent.extend(word),
                None if beat == 0 => return Ok(None),
                None => {
                    return Err(self.lines.error(format!(
                        "the last frame has {}, but its {bits} bits take {beats}",
                        counted(beat, "beat")
                    )));
                }
            }
        }
        self.lines.reset_limit();
        let mut frame = self.layout.rearranged(&sent);
        if frame.split_off(bits).contains(&true)
            && let Some(tell) = self.tell.take()
        {
            tell(format!(
                "warning: {}: frame {} has a 1 after its {bits} bits, which is ignored; \
                 check the order of its beats",
                self.lines.name,
                self.count / beats
            ));
        }
        Ok(Some(frame))
    }

    fn next_beat(&mut self) -> Result<Option<Vec<bool>>> {
        loop {
            let Some(entry) = self.entries.pop_front() else {
                let Some(line) = self.lines.next_line()? else {
                    return Ok(None);
                };
                let entries = entries(&line).map_err(|reason| self.lines.error(reason))?;
                self.entries.extend(entries.into_iter().map(str::to_owned));
                continue;
            };
            match address(&entry) {
                Some(address) if address == self.count => {}
                Some(_) => {
                    return Err(self.lines.error(format!(
                        "{} jumps from address {:x}; write the beats in order, with no gap",
                        quote(&entry),
                        self.count
                    )));
                }
                None => {
                    self.count += 1;
                    let word = word(&entry, self.layout.width, "s_axis_tdata");
                    return word.map(Some).map_err(|reason| self.lines.error(reason));
                }
            }
        }
    }
}
