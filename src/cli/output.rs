//! Results on standard output, and remarks on standard error.

use std::io::{ErrorKind, Write};

use anyhow::Context;

/// A set with more indices than this is shown by its two ends.
const LISTED_INDICES: usize = 16;

/// Prints `text`. A reader that has gone away, such as `head`, is no error.
pub(super) fn print(text: &str) -> anyhow::Result<()> {
    send(text.as_bytes()).map(drop)
}

/// The same at once, for any bytes. It says whether the reader is still there.
pub(super) fn send(bytes: &[u8]) -> anyhow::Result<bool> {
    let mut out = std::io::stdout().lock();
    match out.write_all(bytes).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        written => written
            .map(|()| true)
            .context("cannot write to standard output"),
    }
}

/// A set, for a report that has a `--json` form too.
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
