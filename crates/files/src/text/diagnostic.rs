//! The parts of an error about a file: its name, the line, and a quotation from it.

use std::path::Path;

use polargen_codes::error::Error;

/// The name of an input, as errors about its content show it.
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

/// An error on a line, found by code that does not know the file's name.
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

/// Quotes a piece of a file for a message. Long text is cut short, and control characters are replaced.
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
