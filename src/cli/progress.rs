//! Progress on standard error, for jobs that turn out to be slow.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

/// A job that ends sooner than this prints nothing.
const QUIET: Duration = Duration::from_secs(2);
const TERMINAL_INTERVAL: Duration = Duration::from_millis(200);
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// A terminal gets one line, redrawn and then erased on drop. A log gets a line now and then.
pub(crate) struct Progress {
    label: String,
    start: Instant,
    /// The time after `start` at which the next report is due.
    due: Duration,
    is_terminal: bool,
    /// The width of the line now on the terminal.
    drawn: usize,
}

impl Progress {
    pub(crate) fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            start: Instant::now(),
            due: QUIET,
            is_terminal: stderr().is_terminal(),
            drawn: 0,
        }
    }

    /// Cheap enough to call for every frame. A `total` of 0 means that the total is unknown.
    pub(crate) fn update(&mut self, done: usize, total: usize) {
        let elapsed = self.start.elapsed();
        if elapsed < self.due {
            return;
        }
        let amount = match (100 * done as u128).checked_div(total as u128) {
            Some(percent) => format!("{done} of {total} ({percent}%)"),
            None => done.to_string(),
        };
        let line = format!("{}: {amount}, {} s", self.label, elapsed.as_secs());
        // A job does not fail because nobody is reading its progress.
        if self.is_terminal {
            self.due = elapsed + TERMINAL_INTERVAL;
            self.drawn = self.drawn.max(line.chars().count());
            let _ = write!(stderr(), "\r{line:0$}", self.drawn);
        } else {
            self.due = elapsed + LOG_INTERVAL;
            let _ = writeln!(stderr(), "{line}");
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.drawn > 0 {
            let _ = write!(stderr(), "\r{}\r", " ".repeat(self.drawn));
        }
    }
}
