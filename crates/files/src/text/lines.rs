//! Decodes a stream and cuts it into lines, in bounded memory.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use polargen_codes::error::{Error, Result};

use super::diagnostic::Name;

/// The line ends of Unicode that take more than one byte: NEL, LS and PS.
const WIDE_LINE_ENDS: [&str; 3] = ["\u{85}", "\u{2028}", "\u{2029}"];

const BUFFER_BYTES: usize = 1 << 18;

/// How much text may be read, and what to say when there is more.
pub struct TextLimit {
    pub bytes: usize,
    /// The limit on the number of lines in the whole input.
    pub lines: usize,
    pub reason: String,
}

impl TextLimit {
    /// For a file that is read whole. `kind` says what it is, such as "a manifest".
    pub fn of_file(bytes: usize, kind: &str) -> Self {
        const LINES: usize = 4 << 20;
        let mib = bytes >> 20;
        Self {
            bytes,
            lines: LINES,
            reason: format!("the text exceeds {mib} MiB or {LINES} lines, the limit for {kind}"),
        }
    }
}

/// The lines of one input.
pub struct Lines {
    pub name: Name,
    /// The number of the line last read, counted from 1.
    pub number: usize,
    utf8: BufReader<Box<dyn Read + Send>>,
    limit: TextLimit,
    spent: usize,
    after_cr: bool,
}

impl Lines {
    pub fn new(name: Name, raw: impl Read + Send + 'static, limit: TextLimit) -> Result<Self> {
        Ok(Self {
            utf8: BufReader::with_capacity(
                BUFFER_BYTES,
                decode(raw).map_err(Error::io("read", name.path()))?,
            ),
            name,
            number: 0,
            limit,
            spent: 0,
            after_cr: false,
        })
    }

    /// Restarts the count of bytes towards the limit.
    pub fn reset_limit(&mut self) {
        self.spent = 0;
    }

    /// An error in the line last read.
    pub fn error(&self, reason: impl Into<String>) -> Error {
        self.name.error(self.number, reason)
    }

    /// The next line that is not empty. A byte of a legacy code page becomes U+FFFD, which is harmless in a comment or
    /// title and an error among the numbers.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        let mut bytes = Vec::new();
        let has_line = self.read_line(&mut bytes)?;
        Ok(has_line.then(|| String::from_utf8_lossy(&bytes).into_owned()))
    }

    /// Offers `take` each of the next lines that has `length` bytes and has arrived whole, until it refuses one.
    /// It must refuse a line that contains a line end. The lines that it takes do not count towards the limit.
    pub fn take_while_buffered(&mut self, length: usize, mut take: impl FnMut(&[u8]) -> bool) {
        let buffered = self.utf8.buffer();
        let mut rest = buffered;
        loop {
            if self.after_cr
                && let [b'\n', after @ ..] = rest
            {
                (rest, self.after_cr) = (after, false);
            }
            match rest.split_at_checked(length) {
                Some((line, [end @ (b'\n' | b'\r'), after @ ..])) if take(line) => {
                    (rest, self.after_cr) = (after, *end == b'\r');
                    self.number += 1;
                }
                _ => break,
            }
        }
        let used = buffered.len() - rest.len();
        self.utf8.consume(used);
    }

    /// All the text, with `\n` for every kind of line end.
    pub fn join(mut self) -> Result<String> {
        let (mut text, mut ended) = (String::new(), 0);
        while let Some(line) = self.next_line()? {
            text.extend(std::iter::repeat_n('\n', self.number - 1 - ended));
            text.extend([line.as_str(), "\n"]);
            ended = self.number;
        }
        text.shrink_to_fit();
        Ok(text)
    }

    /// Reads up to the next line end of any kind. False means that the input has ended.
    fn read_line(&mut self, line: &mut Vec<u8>) -> Result<bool> {
        line.clear();
        loop {
            let chunk = match self.utf8.fill_buf() {
                Ok(chunk) => chunk,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
                Err(cause) => return Err(Error::io("read", self.name.path())(cause)),
            };
            if chunk.is_empty() {
                self.number += usize::from(!line.is_empty());
                return Ok(!line.is_empty());
            }
            let mut used = 0;
            let mut ended = false;
            while !ended && used < chunk.len() {
                let byte = chunk[used];
                used += 1;
                let after_cr = std::mem::replace(&mut self.after_cr, byte == b'\r');
                match byte {
                    b'\n' if after_cr => {}
                    b'\n' | b'\r' | 0x0b | 0x0c if line.is_empty() => self.number += 1,
                    b'\n' | b'\r' | 0x0b | 0x0c => ended = true,
                    0..=8 => {
                        let reason = format!(
                            "byte {byte:#04x} is not text; save the file as plain text or CSV, in UTF-8"
                        );
                        return Err(self.name.error(self.number + 1, reason));
                    }
                    _ => {
                        line.push(byte);
                        ended = !byte.is_ascii() && strip_wide_line_end(line);
                    }
                }
            }
            self.utf8.consume(used);
            self.spent += used;
            if self.spent > self.limit.bytes || self.number > self.limit.lines {
                return Err(self.name.error(self.number + 1, &self.limit.reason));
            }
            if ended {
                self.number += 1;
                return Ok(true);
            }
        }
    }
}

/// Turns UTF-16 into UTF-8, and drops a byte-order mark. Any other text passes unchanged.
pub(super) fn decode(mut raw: impl Read + Send + 'static) -> io::Result<Box<dyn Read + Send>> {
    let mut head = Vec::new();
    raw.by_ref().take(2).read_to_end(&mut head)?;
    let without_mark = match head[..] {
        [1..=0x7f, 0] => Some(UTF_16LE),
        [0, 1..=0x7f] => Some(UTF_16BE),
        _ => None,
    };
    let decoder = DecodeReaderBytesBuilder::new()
        .encoding(without_mark)
        .bom_override(true)
        .build(io::Cursor::new(head).chain(raw));
    Ok(Box::new(decoder))
}

fn strip_wide_line_end(line: &mut Vec<u8>) -> bool {
    let end = WIDE_LINE_ENDS
        .iter()
        .find(|end| line.ends_with(end.as_bytes()));
    end.inspect(|end| line.truncate(line.len() - end.len()))
        .is_some()
}
