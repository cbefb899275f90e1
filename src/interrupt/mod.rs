//! Leaves no temporary file and no running tool behind when Ctrl-C, SIGTERM or SIGHUP ends the command.
//!
//! A signal ends a process without running its destructors. So whatever makes a temporary file or folder does it
//! through [`track`], and a thread that waits for those signals removes them all before it lets the signal take
//! effect. Only the command line calls [`watch`]: a program that uses the library keeps its own signals.

#[cfg(unix)]
mod signals;
#[cfg(unix)]
mod tools;

use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The temporary files and folders, or `None` if nothing watches for signals. The clean-up takes this lock and never
/// releases it, which blocks every other thread that would create something new.
static TRACKED: Mutex<Option<Vec<PathBuf>>> = Mutex::new(None);
static COMMAND_HANDLES_CTRL_C: AtomicBool = AtomicBool::new(false);

fn tracked() -> MutexGuard<'static, Option<Vec<PathBuf>>> {
    TRACKED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work`, which the signals may interrupt. It does not return if one does.
pub(crate) fn watch<T>(work: impl FnOnce() -> T) -> io::Result<T> {
    #[cfg(unix)]
    let pending = signals::PendingSignal::listen()?;
    *tracked() = Some(Vec::new());
    let result = work();
    // The signal may have ended a tool first, which must not be reported as a failure of that tool.
    #[cfg(unix)]
    pending.act();
    Ok(result)
}

/// Creates a temporary file or folder, whose path `path_of` returns, and registers it for removal on a signal.
pub(crate) fn track<T>(
    make: impl FnOnce() -> io::Result<T>,
    path_of: impl FnOnce(&T) -> &Path,
) -> io::Result<T> {
    let mut tracked = tracked();
    let made = make()?;
    if let Some(paths) = tracked.as_mut() {
        paths.push(path_of(&made).to_owned());
    }
    Ok(made)
}

/// Runs a short step, such as starting a tool, either entirely before the clean-up or not at all.
pub(crate) fn unless_ending<T>(step: impl FnOnce() -> T) -> T {
    let _tracked = tracked();
    step()
}

/// Unregisters a temporary file that is gone, so that a later file of the same name is left alone.
pub(crate) fn forget(path: &Path) {
    if let Some(paths) = tracked().as_mut() {
        paths.retain(|other| other != path);
    }
}

/// After this call, Ctrl-C is left to the command's own handler.
pub(crate) fn leave_ctrl_c_to_the_command() {
    COMMAND_HANDLES_CTRL_C.store(true, Ordering::SeqCst);
}
