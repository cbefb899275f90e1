//! Results on standard output, and remarks on standard error.

use std::cell::RefCell;
use std::io::{ErrorKind, Write};

use anyhow::Context;

/// A set with more indices than this is abbreviated to its first and last indices.
const LISTED_INDICES: usize = 16;

thread_local! {
    /// The remarks so far, while this thread is in [`collect_remarks`].
    static COLLECTED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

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

/// Prints a note or a warning on standard error, unless this thread collects its remarks.
pub(super) fn tell(line: String) {
    COLLECTED.with_borrow_mut(|collected| match collected {
        Some(lines) => lines.push(line),
        None => eprintln!("{line}"),
    });
}

/// Runs `work` without any output on standard error, and gives its notes and warnings beside its result.
pub fn collect_remarks<T>(work: impl FnOnce() -> T) -> (T, Vec<String>) {
    /// Ends the collection even if `work` panics.
    struct Collection;
    impl Drop for Collection {
        fn drop(&mut self) {
            COLLECTED.set(None);
        }
    }
    let _collection = Collection;
    COLLECTED.set(Some(Vec::new()));
    (work(), COLLECTED.take().unwrap_or_default())
}

pub(super) fn is_collecting_remarks() -> bool {
    COLLECTED.with_borrow(Option::is_some)
}
