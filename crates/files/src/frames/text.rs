//! Messages as text: the characters 0 and 1, index 0 first.

use std::collections::VecDeque;

use polargen_codes::bits::gather;
use polargen_codes::error::{Error, Result};

use super::bit_stream::{self, BitStream};
use super::label::{LineShape, NumberRun, shape};
use super::message::{EMPTY, MessageLength, Run, Tell};
use crate::text::{self, Kind, Lines, Number, Syntax, Titles, Token, not_bits, quote};

/// If the length is not given, this one is assumed when judging a few digits after a label, as in `Frames: 10`.
const USUAL_LENGTH: usize = 12;

/// The messages of a file.
pub(super) struct TextReader {
    lines: Lines,
    titles: Titles,
    framer: Framer,
    /// The reader of a file whose first line with data shows that a line is not a message.
    stream: Option<BitStream>,
    has_started: bool,
    /// An error that is held back until the frames before it have been returned.
    failure: Option<Error>,
    tell: Tell,
}

impl TextReader {
    pub(super) fn new(lines: Lines, length: MessageLength, tell: Tell) -> Self {
        Self {
            lines,
            titles: Titles::default(),
            framer: Framer {
                length,
                ready: VecDeque::new(),
                bits: Vec::new(),
                open: Vec::new(),
                column_height: 0,
                is_enclosed: false,
                is_wrapped: false,
            },
            stream: None,
            has_started: false,
            failure: None,
            tell,
        }
    }

    pub(super) fn next(&mut self) -> Result<Option<Run>> {
        if self.failure.is_none() {
            if let Some(run) = self.plain_lines() {
                return Ok(Some(run));
            }
            self.failure = self.fill().err();
        }
        match self.framer.ready.pop_front() {
            Some(frame) => Ok(Some(Run::of(&frame))),
            None => self.failure.take().map_or(Ok(None), Err),
        }
    }

    /// Reads the next lines in bulk, without the lexer, for as long as each is just a message of 0s and 1s.
    ///
    /// The first message always goes through the lexer, as it shows what kind of file this is.
    fn plain_lines(&mut self) -> Option<Run> {
        let is_between_lines = self.has_started && self.stream.is_none() && self.framer.is_idle();
        let bits = self.framer.length.fixed().filter(|_| is_between_lines)?;
        let mut bytes = Vec::new();
        self.lines.take_while_buffered(bits, |line| {
            let is_plain = line.iter().fold(0, |others, byte| others | byte ^ b'0') <= 1;
            if is_plain {
                let (whole, rest) = line.as_chunks();
                bytes.extend(whole.iter().map(|&digits| gather(digits)));
                bytes.extend(
                    rest.iter()
                        .rev()
                        .map(|digit| digit & 1)
                        .reduce(|byte, bit| byte << 1 | bit),
                );
            }
            is_plain
        });
        (!bytes.is_empty()).then_some(Run { bits, bytes })
    }

    /// Reads lines until a frame is ready or the input ends.
    fn fill(&mut self) -> Result<()> {
        while self.framer.ready.is_empty() {
            if let Some(stream) = &mut self.stream {
                self.framer.ready.extend(stream.next(&mut self.lines)?);
                break;
            }
            let line = self.lines.next_line();
            let Some(line) = line.map_err(|error| error.adding(&self.other_formats()))? else {
                return self.check_end();
            };
            let number = self.lines.number;
            if let Some(k) = self.framer.length.fixed().filter(|_| self.is_before_data()) {
                self.stream = BitStream::start(&line, &mut self.lines, k)?;
            }
            if self.stream.is_none() {
                self.take_line(&line)
                    .map_err(|reason| self.line_error(&line, number, reason))?;
            }
        }
        if !std::mem::replace(&mut self.has_started, true) {
            let notes = [
                self.titles.note(),
                self.stream.as_ref().map(BitStream::note),
            ];
            for note in notes.into_iter().flatten() {
                (self.tell)(format!("note: {}: {note}", self.lines.name));
            }
        }
        self.lines.reset_limit();
        Ok(())
    }

    fn is_before_data(&self) -> bool {
        !self.has_started && self.framer.open.is_empty()
    }

    /// The error for a line that is not a message, with the options that would read it.
    fn line_error(&self, line: &str, number: usize, reason: String) -> Error {
        let mut error = self.lines.name.error(number, reason);
        if self.framer.length.fixed().is_none() && bit_stream::is_header(line) {
            error = error.adding("for an AFF3CT source file, give the length with --a");
        }
        match self.is_hexadecimal(line) || self.is_number(line) || !line.is_ascii() {
            true => error.adding(&self.other_formats()),
            false => error,
        }
    }

    fn other_formats(&self) -> String {
        self.framer.length.with_length_advice(
            "for hexadecimal give --format hex or --format number, \
             and for a binary file --format bytes or --format unpacked",
        )
    }

    fn check_end(&self) -> Result<()> {
        let name = &self.lines.name;
        if let Some(&(open, line)) = self.framer.open.last() {
            return Err(name.error(
                line,
                format!("`{open}` is never closed; is the file cut short?"),
            ));
        }
        if self.has_started {
            return Ok(());
        }
        let reason = match self.titles.note() {
            Some(note) => format!(
                "there is no message of 0s and 1s; {note}; {}",
                self.other_formats()
            ),
            None => EMPTY.to_owned(),
        };
        Err(name.error(self.lines.number.max(1), reason))
    }

    /// Whether `--format hex` would read this line.
    fn is_hexadecimal(&self, line: &str) -> bool {
        let fits = |bytes: usize| {
            self.framer
                .length
                .fixed()
                .map_or(bytes > 0, |k| bytes == k.div_ceil(8))
        };
        super::packed::hex_bytes(line).is_ok_and(|bytes| fits(bytes.len()))
    }

    /// Whether the line is meant for `--format number`, as its `0x` or its hexadecimal digits show.
    fn is_number(&self, line: &str) -> bool {
        let number = Number::new(line.trim()).with_radix(Some(16));
        let k = self.framer.length.fixed().unwrap_or(usize::MAX);
        let is_short = number.digits.len() <= k.div_ceil(4) && !number.has_radix(2);
        number.has_radix(16) && (is_short || number.digits != number.text)
    }

    fn take_line(&mut self, line: &str) -> std::result::Result<(), String> {
        if line.trim() == "%{" {
            return Err("block comments are not read; start each line with `%`".to_owned());
        }
        if self.framer.length.fixed().is_none() && has_empty_cell(line) {
            return Err(
                "an empty cell comes before a bit, so a bit may be missing; give the length with --a"
                    .to_owned(),
            );
        }
        let tokens = text::tokens(line, Syntax::LINE).map_err(|fault| fault.reason)?;
        let (text, number) = (Token::stretch(&tokens, line), self.lines.number);
        let may_be_title = self.is_before_data();
        let is_title = match shape(&tokens, text) {
            LineShape::Labelled(run) if run.is_marked && self.holds_bits(&run, &tokens, line) => {
                // The data may close a bracket of the label, as in `array([1, 0, 1])`.
                let (label, data) = tokens.split_at(run.start);
                let brackets = label
                    .iter()
                    .filter(|t| matches!(t.kind, Kind::Open | Kind::Close));
                return self.framer.take_line(brackets.chain(data), number);
            }
            LineShape::Labelled(run) => !self.holds_bits(&run, &tokens, line),
            LineShape::Title => !is_mostly_bits(text),
            LineShape::Data => false,
        };
        // A title such as `b0,b1` has the digits of hexadecimal too, but not its layout.
        match is_title && may_be_title {
            true if tokens.len() == 1 && self.is_hexadecimal(line) => {
                Err(format!("{} is not a message of 0s and 1s", quote(text)))
            }
            true => self.titles.push(text),
            false => self.framer.take_line(tokens.iter(), number),
        }
    }

    /// Whether the numbers after a label could be meant as a message, unlike the number in `Run 1`.
    fn holds_bits(&self, run: &NumberRun, tokens: &[Token], line: &str) -> bool {
        let data = Token::stretch(&tokens[run.start..], line);
        let k = self.framer.length.fixed().unwrap_or(USUAL_LENGTH);
        run.is_certain() || (2 * run.digits > k && is_mostly_bits(data))
    }
}

/// Whether a row of a table has a gap before a bit. Empty cells at its end only mean that other rows are longer.
fn has_empty_cell(line: &str) -> bool {
    [',', ';', '\t'].into_iter().any(|separator| {
        let is_bit =
            |cell: &str| matches!(cell.trim().trim_matches('"'), "0" | "1" | "0.0" | "1.0");
        line.split(separator)
            .skip_while(|cell| !cell.trim().is_empty())
            .any(is_bit)
    })
}

/// Whether `text` looks like a message, perhaps with a typing error. Such a line must not be skipped as a title.
fn is_mostly_bits(text: &str) -> bool {
    let bits = text.matches(['0', '1']).count();
    2 * bits > text.matches(char::is_alphanumeric).count()
}

/// Cuts tokens into frames. A frame is a line, a row of a matrix, or all of one pair of brackets.
struct Framer {
    length: MessageLength,
    ready: VecDeque<Vec<bool>>,
    bits: Vec<bool>,
    /// The brackets that are open, each with its line number. One that is never closed shows that the file was cut
    /// short.
    open: Vec<(char, usize)>,
    /// How many bits of the current frame came before its last semicolon.
    column_height: usize,
    /// Whether a bracket opened just before the current frame.
    is_enclosed: bool,
    /// Whether the current frame began on an earlier line, so that only its closing bracket can end it.
    is_wrapped: bool,
}

impl Framer {
    fn is_idle(&self) -> bool {
        self.ready.is_empty() && self.bits.is_empty() && self.open.is_empty()
    }

    fn take_line<'a>(
        &mut self,
        mut tokens: impl Iterator<Item = &'a Token<'a>>,
        line: usize,
    ) -> std::result::Result<(), String> {
        const MAX_DEPTH: usize = 16;
        while let Some(token) = tokens.next() {
            let mark = token.text.chars().next().unwrap_or_default();
            match token.kind {
                Kind::Number => token.number().append_bits(&mut self.bits)?,
                Kind::Open if self.open.len() == MAX_DEPTH => {
                    return Err(format!("brackets nest more than {MAX_DEPTH} deep"));
                }
                Kind::Open => {
                    self.open.push((mark, line));
                    self.end_frame()?;
                    self.is_enclosed = true;
                }
                Kind::Close => match (self.open.pop(), mark) {
                    (Some(('[', _)), ']') | (Some(('{', _)), '}') | (Some(('(', _)), ')') => {
                        self.end_frame()?;
                    }
                    _ => return Err(format!("`{mark}` has no opening bracket to match")),
                },
                // Within brackets it ends a row of a matrix, unless the rows are single bits.
                Kind::Semicolon if !self.open.is_empty() => {
                    if self.length.fixed() == Some(1) || self.bits.len() > self.column_height + 1 {
                        self.end_frame()?;
                    }
                    self.column_height = self.bits.len();
                }
                Kind::Semicolon => {}
                // NumPy prints `dtype=uint8` after the bits.
                Kind::Word if token.text == "dtype" => _ = tokens.nth(1),
                Kind::Word | Kind::Assign => return Err(not_bits(token.unquoted())),
            }
        }
        let k = match self.length.fixed() {
            None if self.is_enclosed && !self.bits.is_empty() => {
                return Err("the line ends inside brackets, so its message may go on; give the length with --a".to_owned());
            }
            k => k.unwrap_or(usize::MAX),
        };
        let may_wrap = self.is_enclosed && self.bits.len() <= k;
        if may_wrap && (self.is_wrapped || self.bits.len() < k) {
            self.is_wrapped = !self.bits.is_empty();
            return Ok(());
        }
        self.end_frame()
    }

    fn end_frame(&mut self) -> std::result::Result<(), String> {
        (self.is_enclosed, self.is_wrapped, self.column_height) = (false, false, 0);
        if !self.bits.is_empty() {
            self.length.check(self.bits.len())?;
            self.ready.push_back(std::mem::take(&mut self.bits));
        }
        Ok(())
    }
}
