//! Tells the title lines of a file from its data.

use polargen_codes::error::counted;

use super::diagnostic::quote;
use super::lexer::{Kind, Token};

/// A run of this many numbers is always data, and never part of a title.
pub const DATA_RUN: usize = 3;

/// Whether `word` starts with a letter, and is not a number with a mistyped first digit, such as `l27`.
pub fn is_text(word: &str) -> bool {
    const UNDECODED: char = char::REPLACEMENT_CHARACTER;
    let word = word.trim_start_matches(|c: char| c.is_ascii_punctuation());
    let rest = word.trim_start_matches(['l', 'I', 'O', 'o', UNDECODED]);
    let is_typo = !rest.is_empty() && rest.bytes().all(|byte| byte.is_ascii_digit());
    !is_typo && word.starts_with(|c: char| c.is_alphabetic() || c == UNDECODED)
}

/// Whether `text` is a line such as `-----` that underlines a title.
pub fn is_rule(text: &str) -> bool {
    text.len() > 2 && text.chars().all(|c| " \t-=_*~+|/".contains(c))
}

/// Whether the tokens start like `(1024, 512) polar code`.
pub fn starts_with_code_name(tokens: &[Token]) -> bool {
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
pub struct Titles(Vec<String>);

impl Titles {
    const MAX: usize = 32;

    pub fn push(&mut self, line: &str) -> Result<(), String> {
        if self.0.len() == Self::MAX {
            return Err(format!(
                "{} follows {} lines of text with no data; start a comment with `#`",
                quote(line),
                Self::MAX
            ));
        }
        self.0.push(line.chars().take(1000).collect());
        Ok(())
    }

    /// The title lines. If the columns have headings, those are in the last line.
    pub fn lines(&self) -> &[String] {
        &self.0
    }

    /// Tells the user what was skipped, if anything was.
    pub fn note(&self) -> Option<String> {
        let titles: Vec<_> = self.0.iter().map(|title| quote(title)).collect();
        let lines = counted(titles.len(), "title line");
        (!titles.is_empty()).then(|| format!("skipped {lines}: {}", titles.join(", ")))
    }
}
