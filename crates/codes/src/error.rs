//! The error type of all of polargen's crates, and the wording that messages share.
//!
//! It lives in the lowest crate because the public API has one `Error` for codes, files and tools alike.

use std::path::{Path, PathBuf};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// A failure. Its text is one line that names the value, the rule that it breaks, and how to mend it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An option, or a combination of options, is not allowed.
    #[error("{0}")]
    Invalid(String),
    /// The content of a file is wrong or ambiguous.
    #[error("{file}{}: {reason}", line.map(|n| format!(", line {n}")).unwrap_or_default())]
    #[non_exhaustive]
    Content {
        /// The file, as the user named it.
        file: String,
        /// The line, counted from 1, if one line is at fault.
        line: Option<usize>,
        /// What is wrong with it.
        reason: String,
    },
    /// A file could not be read or written.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// The verb that failed, such as "read".
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        cause: std::io::Error,
    },
    /// An outside tool, or the template engine, is missing or failed.
    #[error("{0}")]
    Tool(String),
}

impl Error {
    /// Adapts an I/O failure for `map_err`.
    #[doc(hidden)]
    pub fn io(action: &'static str, path: &Path) -> impl FnOnce(std::io::Error) -> Self {
        move |cause| Self::Io {
            action,
            path: path.to_owned(),
            cause,
        }
    }

    /// An error about a file's content.
    #[doc(hidden)]
    pub fn content(file: String, line: Option<usize>, reason: String) -> Self {
        Self::Content { file, line, reason }
    }

    /// Adds a likely cause or a remedy to an error about a file's content.
    #[doc(hidden)]
    pub fn adding(mut self, advice: &str) -> Self {
        if let Self::Content { reason, .. } = &mut self {
            *reason += &format!("; {advice}");
        }
        self
    }
}

/// Returns an [`Error::Invalid`] with a formatted reason.
#[doc(hidden)]
#[macro_export]
macro_rules! refuse {
    ($($reason:tt)*) => {
        return Err($crate::Error::Invalid(format!($($reason)*)))
    };
}
pub use refuse;

/// A number with its noun, for a message: "1 bit", "2 entries" or "3 indices".
pub fn counted(count: usize, noun: &str) -> String {
    if count == 1 {
        format!("1 {noun}")
    } else if let Some(start) = noun.strip_suffix("index") {
        format!("{count} {start}indices")
    } else if let Some(start) = noun.strip_suffix("entry") {
        format!("{count} {start}entries")
    } else {
        format!("{count} {noun}s")
    }
}
