//! Reads a code as other tools store it: a set, a reliability sequence, frozen values, or a pattern.
//!
//! A [`ListFile`] is read whole. With the user's [`ReadOptions`] it gives a [`Reading`], which has the value together with a
//! note and any warnings. [`export`] goes the other way, and formats a set for a decoder.
//!
//! Reading has three steps. `form` finds the lists of numbers in the file, whatever language it is written in.
//! `meaning` interprets one list as one of those. `choice` decides which list the user means. A few
//! kinds of file are first turned into plainer text by `rewrite`.
//!
//! This crate serves the `polargen` crate, and may change in any release.

mod choice;
pub mod export;
mod form;
mod list;
mod meaning;
mod options;
#[cfg(test)]
mod properties;
mod rewrite;
mod settings;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use form::Contents;
use list::List;
pub use options::{IndexBase, Radix, ReadOptions, ReliabilityOrder, SetRole, length_option};
use polargen_codes::error::{Error, Result};

use polargen_files::npy::Array;
use polargen_files::signature::InspectedInput;
use polargen_files::text::{LOOKS_HEXADECIMAL, Language, Lines, Name, Syntax, TextLimit};

/// Large enough for 2^20 `rank,index` rows in NumPy's default notation, which take 51 MiB.
const MAX_BYTES: usize = 64 << 20;

/// The value that was read from a file, with the note and the warnings for the user.
#[derive(Debug)]
pub struct Reading<T> {
    pub value: T,
    /// How the file was read.
    pub note: String,
    pub warnings: Vec<String>,
}

pub struct ListFile {
    name: Name,
    text: String,
    /// Whether `text` was made from a NumPy array.
    is_array: bool,
    /// A note that names the columns of text that were removed from a table.
    remarks: Option<String>,
}

impl ListFile {
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(path, File::open(path).map_err(Error::io("read", path))?)
    }

    fn new(path: &Path, raw: impl Read + Send + 'static) -> Result<Self> {
        let (name, limit) = (Name::of(path), TextLimit::of_file(MAX_BYTES, "a code file"));
        let input = InspectedInput::inspect(&name, raw)?;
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
    pub fn set(&self, role: SetRole, options: &ReadOptions) -> Result<Reading<Vec<usize>>> {
        let contents = self.contents(options)?;
        let options = contents.settings.complete(options);
        let read = |list: &List| meaning::set(&self.name, list, role, &options);
        let reading = choice::of(&self.name, &contents, ("--list-name", options.names), read);
        let mut reading = self.with_advice(reading, "give --radix 16 or --mask-word-bits")?;
        let warnings = (contents.settings).size_warnings(&options, reading.value.len());
        reading.warnings.extend(warnings);
        Ok(self.with_file_name(reading, &contents))
    }

    /// Reads the file as a sequence, and gives the indices below N, most reliable first.
    pub fn sequence(&self, options: &ReadOptions) -> Result<Reading<Vec<usize>>> {
        let contents = self.contents(options)?;
        let options = contents.settings.complete(options);
        let read = |list: &List| meaning::sequence(&self.name, list, &options);
        let reading = choice::of(&self.name, &contents, ("--list-name", options.names), read);
        let reading = self.with_advice(reading, "give --radix 16")?;
        Ok(self.with_file_name(reading, &contents))
    }

    /// Reads the file as a pattern for a codeword of `options.n` bits, and gives its positions, counted from 0.
    pub fn pattern(&self, options: &ReadOptions) -> Result<Reading<Vec<usize>>> {
        let contents = self.contents(options)?;
        let options = contents.settings.complete(options);
        let read = |list: &List| meaning::pattern(&self.name, list, &options);
        let reading = choice::of(
            &self.name,
            &contents,
            ("--pattern-name", options.names),
            read,
        );
        let reading = self.with_advice(reading, "give --radix 16")?;
        Ok(self.with_file_name(reading, &contents))
    }

    /// Reads the file as frozen values. `counts` has the two numbers of values that are accepted, E − K and N − K.
    pub fn frozen_values(
        &self,
        counts: [usize; 2],
        names: &[String],
    ) -> Result<Reading<Vec<bool>>> {
        let contents = self.contents(&ReadOptions::default())?;
        // With one list there is no choice, so the names are for the file of the set.
        let names = if contents.lists.len() > 1 { names } else { &[] };
        let read = |list: &List| meaning::frozen_values(&self.name, list, counts);
        let reading = choice::of(&self.name, &contents, ("--list-name", names), read);
        let reading = self.with_advice(reading, "write the values as bits")?;
        Ok(self.with_file_name(reading, &contents))
    }

    fn contents(&self, options: &ReadOptions) -> Result<Contents<'_>> {
        if self.is_array {
            if options.radix.is_some() {
                let reason = "the numbers of a NumPy array have no radix; remove --radix";
                return Err(self.name.error(None, reason));
            }
            let syntax = Syntax::PLAIN;
            return form::read(&self.text, syntax, false).map_err(|fault| fault.within(&self.name));
        }
        let mut syntax = Syntax::of(self.name.path(), &self.text);
        syntax.has_bare_hex |=
            options.word_bits.is_some() || options.radix == Some(Radix::Hexadecimal);
        let is_pc =
            (self.name.path().extension()).is_some_and(|end| end.eq_ignore_ascii_case("pc"));
        form::read(&self.text, syntax, is_pc).map_err(|fault| fault.within(&self.name))
    }

    /// Adds advice to an error. `for_hexadecimal` must name only options that apply to this kind of file.
    fn with_advice<T>(&self, result: Result<T>, for_hexadecimal: &str) -> Result<T> {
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
    fn with_file_name<T>(&self, reading: Reading<T>, contents: &Contents) -> Reading<T> {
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
