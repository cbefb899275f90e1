//! Progress on standard error, for jobs that turn out to be slow.

use std::io::{Write, stderr};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish};

use super::output;

/// A job that ends sooner than this prints nothing.
const QUIET: Duration = Duration::from_secs(2);
const TERMINAL_INTERVAL: Duration = Duration::from_millis(200);
const LOG_INTERVAL: Duration = Duration::from_secs(10);

/// A terminal gets one line, redrawn and then erased on drop. A log gets a line now and then.
pub(crate) struct Progress {
    label: String,
    spinner: ProgressBar,
    /// The time from the start at which the next report is due.
    due: Duration,
}

impl Progress {
    pub(crate) fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            spinner: ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear),
            due: match output::is_collecting_remarks() {
                true => Duration::MAX,
                false => QUIET,
            },
        }
    }

    /// Cheap enough to call for every frame. A `total` of 0 means that the total is unknown.
    pub(crate) fn update(&mut self, done: usize, total: usize) {
        if self.spinner.elapsed() >= self.due {
            self.say(&match (100 * done as u128).checked_div(total as u128) {
                Some(percent) => format!("{done} of {total} ({percent}%)"),
                None => done.to_string(),
            });
        }
    }

    /// Reports what the job is doing, if a report is due.
    pub(crate) fn say(&mut self, status: &str) {
        let elapsed = self.spinner.elapsed();
        if elapsed < self.due {
            return;
        }
        let line = format!("{}: {status}, {} s", self.label, elapsed.as_secs());
        if self.spinner.is_hidden() {
            self.due = elapsed + LOG_INTERVAL;
            // A job does not fail because nobody is reading its progress.
            let _ = writeln!(stderr(), "{line}");
        } else {
            self.due = elapsed + TERMINAL_INTERVAL;
            self.spinner.set_message(line);
            self.spinner.tick();
        }
    }
}
