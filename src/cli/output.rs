//! Results on standard output, and remarks on standard error.

use std::io::{ErrorKind, Write};

use anyhow::Context;

/// A set with more indices than this is abbreviated to its first and last indices.
const LISTED_INDICES: usize = 16;

/// Prints `text`. It is not an error if the reader has closed the pipe, as `head` does.
pub(super) fn print(text: &str) -> anyhow::Result<()> {
    send(text.as_bytes()).map(drop)
}

pub(super) fn print_json(report: &impl serde::Serialize) -> anyhow::Result<()> {
    print(&(serde_json::to_string_pretty(report)? + "\n"))
}

/// Writes and flushes the bytes. Returns false if the reader has closed the pipe.
pub(super) fn send(bytes: &[u8]) -> anyhow::Result<bool> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        written => written
            .map(|()| true)
            .context("cannot write to standard output"),
    }
}

/// Formats a set of indices. A long one is abbreviated, because the report's `--json` form lists it in full.
pub(super) fn indices(set: &[usize]) -> String {
    let join = |indices: &[usize]| Vec::from_iter(indices.iter().map(usize::to_string)).join(" ");
    if set.len() <= LISTED_INDICES {
        return join(set);
    }
    let (first, last) = (
        &set[..LISTED_INDICES / 2],
        &set[set.len() - LISTED_INDICES / 2..],
    );
    format!("{} ... {} (--json has all)", join(first), join(last))
}

/// Prints labels and their values in two columns.
pub(super) fn print_rows(rows: &[(&str, String)]) -> anyhow::Result<()> {
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    let line = |(label, value): &(&str, String)| format!("{label:width$}  {value}\n");
    print(&rows.iter().map(line).collect::<String>())
}

/// Prints a note or a warning on standard error.
pub(super) fn tell(line: String) {
    eprintln!("{line}");
}
