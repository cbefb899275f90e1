//! Reads a manifest's JSON in bounded memory.

use std::path::Path;

use polargen_codes::code::Length;
use polargen_codes::code::pattern::MAX_PATTERN;
use polargen_codes::error::{Error, Result};
use polargen_files::text::{self, Name};
use serde::de::DeserializeOwned;

/// This is enough for the largest manifest, even with one deeply indented index per line.
const MAX_BYTES: usize = 64 << 20;
/// This is enough for the information sets and the patterns of all codes, and for the other keys and the list of files.
const MAX_VALUES: usize = Length::MAX + MAX_PATTERN + 4096;
/// The longest string is `frozen_values`.
const LONGEST_STRING: usize = Length::MAX;
const MAX_STRINGS: usize = 4096;
const MAX_BRACKETS: usize = 1024;
const LONGEST_REASON: usize = 400;

pub(super) struct Json {
    pub(super) name: Name,
    text: String,
}

impl Json {
    pub(super) fn read(path: &Path) -> Result<Self> {
        let json = Self {
            name: Name::of(path),
            text: text::read_whole(path, MAX_BYTES, "a manifest")?,
        };
        match json.excess() {
            Some(excess) => Err(json.error(None, &format!("it exceeds the limit of {excess}"))),
            None => Ok(json),
        }
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T> {
        serde_json::from_str(&self.text).map_err(|error| {
            let reason = error.to_string();
            let reason = (reason.rsplit_once(" at line ")).map_or(&*reason, |parts| parts.0);
            self.error(Some(error.line().max(1)), reason)
        })
    }

    /// An error about a key, with the line on which the key first appears.
    pub(super) fn error_at(&self, key: &str, reason: String) -> Error {
        let quoted = format!("\"{key}\"");
        let line = self.text.lines().position(|line| line.contains(&quoted));
        self.error(line.map(|line| line + 1), &reason)
    }

    fn error(&self, line: Option<usize>, reason: &str) -> Error {
        let reason: String = reason.chars().take(LONGEST_REASON).collect();
        let reason = reason.replace(char::is_control, " ");
        self.name
            .error(line, format!("not a polargen manifest: {reason}"))
    }

    /// The limit that the text exceeds, if any. A parsed value takes many times the memory of its text, so the values
    /// are counted before parsing.
    fn excess(&self) -> Option<String> {
        let (mut values, mut strings, mut brackets) = (0, 0, 0);
        let mut bytes = self.text.bytes();
        while let Some(byte) = bytes.next() {
            match byte {
                b',' => values += 1,
                b'[' | b'{' => brackets += 1,
                b'"' => {
                    strings += 1;
                    let mut is_escaped = false;
                    let content = bytes.by_ref().take_while(|&byte| {
                        let ends = byte == b'"' && !is_escaped;
                        is_escaped = byte == b'\\' && !is_escaped;
                        !ends
                    });
                    if content.take(LONGEST_STRING + 1).count() > LONGEST_STRING {
                        return Some(format!("{LONGEST_STRING} bytes in a string"));
                    }
                }
                _ => continue,
            }
            for (count, most, noun) in [
                (values, MAX_VALUES, "values"),
                (strings, MAX_STRINGS, "strings"),
                (brackets, MAX_BRACKETS, "lists and objects"),
            ] {
                if count > most {
                    return Some(format!("{most} {noun}"));
                }
            }
        }
        None
    }
}
