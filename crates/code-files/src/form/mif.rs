//! The memory initialization files of Quartus, whose names end in `.mif`.
//!
//! ```text
//! WIDTH = 3; DEPTH = 8; ADDRESS_RADIX = UNS; DATA_RADIX = UNS;
//! CONTENT BEGIN  [0..7] : 0;  1 : 1 2 4;  END;
//! ```

use crate::list::{Cell, List, MAX_CELLS, Notation};
use polargen_files::text::{Fault, Number, quote};

/// Ranges may overlap, so a short file could otherwise take hours to read.
const MAX_WRITES: usize = 8 * MAX_CELLS;

/// Whether the text starts as such a file does. Xilinx's `.mif` files are plain rows of bits.
pub(super) fn is_mif(source: &str) -> bool {
    let mut words = MifWords::new(source)
        .take(32)
        .map(|word| word.text.to_uppercase());
    let keys = ["WIDTH", "DEPTH", "ADDRESS_RADIX", "DATA_RADIX"];
    words
        .next()
        .is_some_and(|word| keys.contains(&word.as_str()))
        && words.any(|word| word == "CONTENT")
        && words.next().is_some_and(|word| word == "BEGIN")
}

/// The words of the memory. As in Quartus, an address has the last value that it is given, or else 0.
pub(super) fn read(source: &str) -> Result<List<'_>, Fault> {
    let mut words = MifWords::new(source);
    let header = MifHeader::read(&mut words)?;
    let begin = words.expect("BEGIN")?;
    let mut cells = vec![Cell::new("0", begin.line); header.depth];
    let mut writes = 0;
    loop {
        let first = words.require()?;
        if first.is("END") {
            break;
        }
        let (start, end) = match first.text {
            "[" => header
                .range(&mut words)
                .map(|(start, end)| (start, Some(end)))?,
            _ => (header.address(first)?, None),
        };
        words.expect(":")?;
        let values = header.values(&mut words)?;
        // A range repeats its values, and a single address is the first of as many as there are values.
        let end = end.unwrap_or(start + values.len() - 1);
        if end >= header.depth || values.len() > end + 1 - start {
            return Err(first.fault("the entry has more values than addresses"));
        }
        writes += end + 1 - start;
        if writes > MAX_WRITES {
            return Err(first.fault(format!(
                "the entries fill more than {MAX_WRITES} words in all, the limit for a code file"
            )));
        }
        for (cell, value) in cells[start..=end].iter_mut().zip(values.iter().cycle()) {
            *cell = *value;
        }
    }
    if let Some(word) = words.find(|word| word.text != ";") {
        return Err(word.fault(format!("{} follows `END`", quote(word.text))));
    }
    Ok(List {
        line: begin.line,
        cells,
        notation: Notation::Stated(header.data_radix),
        ..List::default()
    })
}

struct MifHeader {
    width: usize,
    depth: usize,
    address_radix: u32,
    data_radix: u32,
}

impl MifHeader {
    /// Reads the header, up to and including the word `CONTENT`.
    fn read(words: &mut MifWords) -> Result<Self, Fault> {
        let (mut width, mut depth, mut address_radix, mut data_radix) = (None, None, 16, 16);
        loop {
            let key = words.require()?;
            if key.is("CONTENT") {
                let (width, depth) = (width.zip(depth))
                    .ok_or_else(|| key.fault("the header must give both WIDTH and DEPTH"))?;
                return Ok(Self {
                    width,
                    depth,
                    address_radix,
                    data_radix,
                });
            }
            words.expect("=")?;
            let value = words.require()?;
            match key.text.to_uppercase().as_str() {
                "WIDTH" => width = Some(value.size()?),
                "DEPTH" => depth = Some(value.size()?),
                "ADDRESS_RADIX" => address_radix = value.radix()?,
                "DATA_RADIX" => data_radix = value.radix()?,
                _ => {
                    return Err(
                        key.fault(format!("{} is not a key of a .mif file", quote(key.text)))
                    );
                }
            }
            words.expect(";")?;
        }
    }

    fn address(&self, word: MifWord) -> Result<usize, Fault> {
        let address = Number::new(word.text).with_radix(Some(self.address_radix));
        match address.whole().map_err(|reason| word.fault(reason))? {
            address if address < self.depth => Ok(address),
            _ => Err(word.fault(format!(
                "the address {} is out of range for DEPTH = {}",
                quote(word.text),
                self.depth
            ))),
        }
    }

    /// Reads the rest of `[0..7]`.
    fn range(&self, words: &mut MifWords) -> Result<(usize, usize), Fault> {
        let start = self.address(words.require()?)?;
        words.expect(".")?;
        words.expect(".")?;
        let end = self.address(words.require()?)?;
        let close = words.expect("]")?;
        match start <= end {
            true => Ok((start, end)),
            false => Err(close.fault("the range of addresses must count up")),
        }
    }

    /// Reads one value or more, and the semicolon after them.
    fn values<'a>(&self, words: &mut MifWords<'a>) -> Result<Vec<Cell<'a>>, Fault> {
        let mut values = Vec::new();
        loop {
            let word = words.require()?;
            if (word.text == ";" && !values.is_empty()) || values.len() > self.depth {
                return Ok(values);
            }
            let number = Number::new(word.text).with_radix(Some(self.data_radix));
            // A wide word is checked only as far as its digits go, so that the check stays short.
            let width = self.width.min(4 * word.text.len());
            number.word(width).map_err(|reason| word.fault(reason))?;
            values.push(Cell::new(word.text, word.line));
        }
    }
}

/// A name, a number or a punctuation mark.
#[derive(Clone, Copy)]
struct MifWord<'a> {
    text: &'a str,
    line: usize,
}

impl MifWord<'_> {
    fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    fn fault(self, reason: impl Into<String>) -> Fault {
        Fault {
            line: self.line,
            reason: reason.into(),
        }
    }

    fn size(self) -> Result<usize, Fault> {
        let size = self.text.parse().ok();
        size.filter(|size| (1..=MAX_CELLS).contains(size))
            .ok_or_else(|| {
                self.fault(format!(
                    "{} is not a size from 1 to {MAX_CELLS}",
                    quote(self.text)
                ))
            })
    }

    fn radix(self) -> Result<u32, Fault> {
        match self.text.to_uppercase().as_str() {
            "BIN" => Ok(2),
            "OCT" => Ok(8),
            "DEC" | "UNS" => Ok(10),
            "HEX" => Ok(16),
            _ => Err(self.fault(format!(
                "{} is not a radix; write BIN, OCT, DEC, UNS or HEX",
                quote(self.text)
            ))),
        }
    }
}

/// The words of a text. A comment runs from `--` to the end of its line, or from one `%` to the next.
struct MifWords<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> MifWords<'a> {
    fn new(rest: &'a str) -> Self {
        Self { rest, line: 1 }
    }

    fn require(&mut self) -> Result<MifWord<'a>, Fault> {
        let line = self.line;
        self.next().ok_or_else(|| Fault {
            line,
            reason: "the file ends before `END`; is it cut short?".to_owned(),
        })
    }

    fn expect(&mut self, keyword: &str) -> Result<MifWord<'a>, Fault> {
        match self.require()? {
            word if word.is(keyword) => Ok(word),
            word => Err(word.fault(format!(
                "{} is where a .mif file must have `{keyword}`",
                quote(word.text)
            ))),
        }
    }
}

impl<'a> Iterator for MifWords<'a> {
    type Item = MifWord<'a>;

    fn next(&mut self) -> Option<MifWord<'a>> {
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        loop {
            let (rest, line) = (self.rest, self.line);
            let (length, is_word) = match rest.chars().next()? {
                '-' if rest.starts_with("--") => (rest.find('\n'), false),
                '%' => (rest[1..].find('%').map(|end| end + 2), false),
                first if first.is_whitespace() => (rest.find(|c: char| !c.is_whitespace()), false),
                first if first == '-' || is_in_word(first) => {
                    let start = first.len_utf8();
                    (
                        rest[start..]
                            .find(|c| !is_in_word(c))
                            .map(|end| start + end),
                        true,
                    )
                }
                first => (Some(first.len_utf8()), true),
            };
            let text;
            (text, self.rest) = rest.split_at(length.unwrap_or(rest.len()));
            self.line += text.matches('\n').count();
            if is_word {
                return Some(MifWord { text, line });
            }
        }
    }
}
