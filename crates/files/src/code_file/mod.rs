//! Reads a code as other tools store it: a set, a reliability sequence, or frozen values.
//!
//! There are three steps. [`form`] finds the file's lists, whatever language they are written in.
//! [`meaning`] reads one list as what the option asks for. [`choice`] settles which list is meant.
//! A few kinds of file first pass through [`rewrite`].

mod choice;
mod form;
mod list;
mod meaning;
#[cfg(test)]
mod properties;
mod rewrite;
mod settings;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use form::Contents;
use list::List;
pub use meaning::{Order, Role};
use polargen_codes::error::{Error, Result};

use super::npy::Array;
use super::signature::Input;
use super::text::{LOOKS_HEXADECIMAL, Language, Limit, Lines, Name, Syntax};

/// Admits 2^20 `rank,index` rows in NumPy's default notation, which take 51 MiB.
const MOST_BYTES: usize = 64 << 20;

/// The number that a file gives to the first position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum IndexBase {
    #[value(name = "0")]
    Zero = 0,
    #[value(name = "1")]
    One = 1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Radix {
    #[value(name = "2")]
    Binary = 2,
    #[value(name = "10")]
    Decimal = 10,
    #[value(name = "16")]
    Hexadecimal = 16,
}

/// All that the options say about a file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wanted<'a> {
    pub n: usize,
    /// How many of the highest indices shortening freezes.
    pub shortened: usize,
    pub k: Option<usize>,
    pub base: Option<IndexBase>,
    /// The base that the file itself states. The option outweighs it.
    pub stated_base: Option<IndexBase>,
    pub order: Option<Order>,
    pub radix: Option<Radix>,
    pub word_bits: Option<usize>,
    /// The lists to choose from, if not all.
    pub names: &'a [String],
    /// Whether `--bit-reversed` is given, so that either order of an index's bits may be meant.
    pub is_bit_reversed: bool,
}

impl Wanted<'_> {
    /// The length of a codeword.
    fn e(&self) -> usize {
        self.n - self.shortened
    }
}

/// What a file holds, with what the user should be told about it.
#[derive(Debug)]
pub struct Reading<T> {
    pub value: T,
    /// How the file was read.
    pub note: String,
    pub warnings: Vec<String>,
}

pub struct CodeFile {
    name: Name,
    text: String,
    /// Whether `text` stands for a NumPy array.
    is_array: bool,
    /// Names the columns of text that were taken out of a table.
    remarks: Option<String>,
}

impl CodeFile {
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(path, File::open(path).map_err(Error::io("read", path))?)
    }

    fn new(path: &Path, raw: impl Read + Send + 'static) -> Result<Self> {
        let (name, limit) = (Name::of(path), Limit::of_file(MOST_BYTES, "a code file"));
        let input = Input::inspect(&name, raw)?;
        let (is_array, mut remarks) = (input.is_numpy(), None);
        let mut text = match is_array {
            true => rewrite::numpy::as_text(Array::open(name.clone(), input.raw)?)?,
            false => Lines::new(name.clone(), input.raw, limit)?.join()?,
        };
        if !is_array && Syntax::of(path, &text).language == Language::Any {
            if let Some(keyed) = rewrite::keys::with_colons(&text) {
                text = keyed;
            } else if let Some((table, note)) = rewrite::remarks::without_text_columns(&text) {
                (text, remarks) = (table, Some(note));
            }
        }
        Ok(Self {
            name,
            text,
            is_array,
            remarks,
        })
    }

    /// Reads the file as the set that `role` names, and gives the information indices, ascending.
    pub fn set(&self, role: Role, wanted: &Wanted) -> Result<Reading<Vec<usize>>> {
        let contents = self.contents(wanted)?;
        let wanted = contents.settings.complete(wanted);
        let read = |list: &List| meaning::set(&self.name, list, role, &wanted);
        let reading = choice::of(&self.name, &contents, wanted.names, read);
        let mut reading = self.advised(reading, "give --radix 16 or --mask-word-bits")?;
        let doubts = (contents.settings).doubts_about_size(&wanted, reading.value.len());
        reading.warnings.extend(doubts);
        Ok(self.signed(reading, &contents))
    }

    /// Reads the file as a sequence, and gives the indices below N, most reliable first.
    pub fn sequence(&self, wanted: &Wanted) -> Result<Reading<Vec<usize>>> {
        let contents = self.contents(wanted)?;
        let wanted = contents.settings.complete(wanted);
        let read = |list: &List| meaning::sequence(&self.name, list, &wanted);
        let reading = choice::of(&self.name, &contents, wanted.names, read);
        let reading = self.advised(reading, "give --radix 16")?;
        Ok(self.signed(reading, &contents))
    }

    /// Reads the file as frozen values: as many as there are below E, or as in all.
    pub fn frozen_values(
        &self,
        counts: [usize; 2],
        names: &[String],
    ) -> Result<Reading<Vec<bool>>> {
        let contents = self.contents(&Wanted::default())?;
        // With one list there is no choice, so the names are for the file of the set.
        let names = if contents.lists.len() > 1 { names } else { &[] };
        let read = |list: &List| meaning::frozen_values(&self.name, list, counts);
        let reading = choice::of(&self.name, &contents, names, read);
        let reading = self.advised(reading, "write the values as bits")?;
        Ok(self.signed(reading, &contents))
    }

    fn contents(&self, wanted: &Wanted) -> Result<Contents<'_>> {
        if self.is_array {
            if wanted.radix.is_some() {
                let reason = "the numbers of a NumPy array have no radix; leave --radix out";
                return Err(self.name.error(None, reason));
            }
            let syntax = Syntax::PLAIN;
            return form::read(&self.text, syntax, false).map_err(|fault| fault.within(&self.name));
        }
        let mut syntax = Syntax::of(self.name.path(), &self.text);
        syntax.has_bare_hex |=
            wanted.word_bits.is_some() || wanted.radix == Some(Radix::Hexadecimal);
        let is_pc =
            (self.name.path().extension()).is_some_and(|end| end.eq_ignore_ascii_case("pc"));
        form::read(&self.text, syntax, is_pc).map_err(|fault| fault.within(&self.name))
    }

    /// Completes an error. `for_hexadecimal` names only options that the file's role allows.
    fn advised<T>(&self, result: Result<T>, for_hexadecimal: &str) -> Result<T> {
        result.map_err(|error| match &error {
            Error::Content { line: Some(_), .. } if self.is_array => {
                error.adding("line 1 is the first entry or row of the NumPy array")
            }
            Error::Content { reason, .. } if reason.contains(LOOKS_HEXADECIMAL) => {
                error.adding(&format!("if the file is in hexadecimal, {for_hexadecimal}"))
            }
            _ => error,
        })
    }

    /// Puts the file's name on the note and the warnings.
    fn signed<T>(&self, reading: Reading<T>, contents: &Contents) -> Reading<T> {
        let warnings = reading.warnings.iter().chain(&contents.settings.warnings);
        let remarks = self
            .remarks
            .as_ref()
            .map_or(String::new(), |note| format!("; {note}"));
        Reading {
            note: format!("read {} as {}{remarks}", self.name, reading.note),
            warnings: warnings.map(|w| format!("{}: {w}", self.name)).collect(),
            value: reading.value,
        }
    }
}
