//! Rewrites a few kinds of file as text that [`form`](super::form) can read. Line numbers are preserved.
//!
//! | Kind | Example | Becomes |
//! |---|---|---|
//! | [`numpy`] | An array in a `.npy` file | `[3,` and so on, with a row of the array on each line |
//! | [`keys`] | `frozen 0 1 2 4` | `frozen: 0 1 2 4` |
//! | [`remarks`] | `3,4,frozen` | `3,4` |

pub(super) mod keys;
pub(super) mod numpy;
pub(super) mod remarks;

use polargen_files::text::{Number, is_text};

/// A line without its comment, and without the spaces around it.
fn content(line: &str) -> &str {
    let end = [line.find(['#', '%']), line.find("//")]
        .into_iter()
        .flatten();
    line[..end.min().unwrap_or(line.len())].trim()
}

/// Whether a word is text, and cannot be a number in any radix, a truth value or a missing value.
fn is_plain_text(word: &str) -> bool {
    let number = Number::new(word);
    word.starts_with(char::is_alphabetic)
        && is_text(word)
        && !number.is_valid()
        && !number.has_radix(16)
}
