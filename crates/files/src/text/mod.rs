//! Reads text in any common encoding. Bytes are decoded into lines, and lines are split into tokens.

mod diagnostic;
mod lexer;
mod lines;
mod number;
mod syntax;
mod title;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use diagnostic::Fault;
pub use diagnostic::{Name, quote};
pub use lexer::{Kind, Token, tokens};
pub use lines::{Lines, TextLimit};
pub use number::{LOOKS_HEXADECIMAL, Number, not_bits};
use polargen_codes::error::{Error, Result};
pub use syntax::{Language, Syntax, address};
pub use title::{DATA_RUN, Titles, is_rule, is_text, starts_with_code_name};

/// Reads a text file of up to `max_bytes` as UTF-8. `kind` says what it is, such as "a manifest".
pub fn read_whole(path: &Path, max_bytes: usize, kind: &str) -> Result<String> {
    let file = File::open(path).map_err(Error::io("read", path))?;
    let mut text = Vec::new();
    lines::decode(file)
        .and_then(|utf8| utf8.take(max_bytes as u64 + 1).read_to_end(&mut text))
        .map_err(Error::io("read", path))?;
    if text.len() > max_bytes {
        let reason = format!(
            "the text exceeds {} MiB, the limit for {kind}",
            max_bytes >> 20
        );
        return Err(Name::of(path).error(None, reason));
    }
    Ok(String::from_utf8_lossy(&text).into_owned())
}
