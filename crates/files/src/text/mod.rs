//! Text as people save it: bytes become [`Lines`], and those become tokens.

mod lexer;
mod lines;
mod number;
mod syntax;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use lexer::{Kind, Token, tokens};
pub(crate) use lines::{Limit, Lines};
pub(crate) use number::{LOOKS_HEXADECIMAL, Number, not_bits};
use polargen_codes::error::{Error, Result};
pub(crate) use syntax::{Language, Syntax, address};

/// The name of an input, which makes the errors about its content.
#[derive(Clone, Debug)]
pub struct Name(String);

impl Name {
    pub fn of(path: impl AsRef<Path>) -> Self {
        let shown = path.as_ref().to_string_lossy();
        Self(shown.replace(char::is_control, "?"))
    }

    pub fn error(&self, line: impl Into<Option<usize>>, reason: impl Into<String>) -> Error {
        Error::content(self.0.clone(), line.into(), reason.into())
    }

    pub fn path(&self) -> &Path {
        Path::new(&self.0)
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.0)
    }
}

/// Something wrong on a line of a file whose name is not at hand.
#[derive(Clone, Debug)]
pub struct Fault {
    pub line: usize,
    pub reason: String,
}

impl Fault {
    pub fn within(&self, name: &Name) -> Error {
        name.error(self.line, &self.reason)
    }
}

/// Reads a text file of up to `most_bytes` as UTF-8. `kind` says what it is, such as "a manifest".
pub fn read_whole(path: &Path, most_bytes: usize, kind: &str) -> Result<String> {
    let file = File::open(path).map_err(Error::io("read", path))?;
    let mut text = String::new();
    lines::decode(file)
        .and_then(|utf8| utf8.take(most_bytes as u64 + 1).read_to_string(&mut text))
        .map_err(Error::io("read", path))?;
    if text.len() > most_bytes {
        let reason = format!(
            "the text passes {} MiB, the limit for {kind}",
            most_bytes >> 20
        );
        return Err(Name::of(path).error(None, reason));
    }
    Ok(text)
}

/// Quotes a piece of a file for a message, cut short and with nothing that a terminal acts on.
pub fn quote(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut chars = text.trim().chars();
    let shown: String = chars
        .by_ref()
        .take(SHOWN)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect();
    let rest = if chars.next().is_some() { "..." } else { "" };
    format!("`{shown}{rest}`")
}

/// Whether `word` starts with a letter, and is not a number with a look-alike in front (`l27`).
pub fn is_text(word: &str) -> bool {
    const UNDECODED: char = char::REPLACEMENT_CHARACTER;
    let word = word.trim_start_matches(|c: char| c.is_ascii_punctuation());
    let rest = word.trim_start_matches(['l', 'I', 'O', 'o', UNDECODED]);
    let is_typo = !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    !is_typo && word.starts_with(|c: char| c.is_alphabetic() || c == UNDECODED)
}

/// Whether `text` is a rule that underlines a title.
pub(crate) fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|c| " \t-=_*~+|/".contains(c))
}

/// Whether the tokens start like `(1024, 512) polar code`.
pub(crate) fn starts_with_code_name(tokens: &[Token]) -> bool {
    use Kind::{Close, Number, Word};
    let [open, n, k, close, word, ..] = tokens else {
        return false;
    };
    open.text == "("
        && [n.kind, k.kind, close.kind, word.kind] == [Number, Number, Close, Word]
        && !word.starts_line
        && is_text(word.text)
}

/// The lines that were skipped above the data.
#[derive(Clone, Debug, Default)]
pub(crate) struct Titles(Vec<String>);

impl Titles {
    const MOST: usize = 32;

    pub fn push(&mut self, line: &str) -> std::result::Result<(), String> {
        if self.0.len() == Self::MOST {
            return Err(format!(
                "{} follows {} lines of text with no data; start a comment with `#`",
                quote(line),
                Self::MOST
            ));
        }
        self.0.push(line.chars().take(1000).collect());
        Ok(())
    }

    /// The last one heads the columns, if any does.
    pub fn lines(&self) -> &[String] {
        &self.0
    }

    /// Tells the user what was skipped, if anything was.
    pub fn note(&self) -> Option<String> {
        let titles: Vec<_> = self.0.iter().map(|title| quote(title)).collect();
        let lines = polargen_codes::error::counted(titles.len(), "title line");
        (!titles.is_empty()).then(|| format!("skipped {lines}: {}", titles.join(", ")))
    }
}
