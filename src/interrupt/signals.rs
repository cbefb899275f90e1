//! Waits for a signal, cleans up, and then ends the process by that signal.

use std::ffi::c_int;
use std::fs;
use std::io::{self, Read};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::{COMMAND_HANDLES_CTRL_C, tools, tracked};

/// The number of the latest signal, or 0.
#[derive(Clone, Default)]
pub(super) struct PendingSignal(Arc<AtomicUsize>);

impl PendingSignal {
    /// Catches the signals, and starts the thread that acts on them.
    pub(super) fn listen() -> io::Result<Self> {
        let pending = Self::default();
        let (mut reader, writer) = UnixStream::pair()?;
        for signal in [SIGINT, SIGTERM, SIGHUP] {
            if !may_be_ignored(signal) {
                flag::register_usize(signal, pending.0.clone(), signal as usize)?;
                low_level::pipe::register(signal, writer.try_clone()?)?;
            }
        }
        let watcher = pending.clone();
        std::thread::Builder::new().spawn(move || {
            while reader.read_exact(&mut [0]).is_ok() {
                watcher.act();
            }
        })?;
        Ok(pending)
    }

    /// Cleans up and ends the process if a signal has arrived that the command does not handle itself.
    pub(super) fn act(&self) {
        let signal = self.0.load(Ordering::SeqCst) as c_int;
        if signal == 0 || (signal == SIGINT && COMMAND_HANDLES_CTRL_C.load(Ordering::SeqCst)) {
            return;
        }
        let tracked = tracked();
        let paths = tracked.as_deref().unwrap_or_default();
        tools::stop(paths);
        for path in paths {
            // Most of these are gone already, and there is nobody left to tell about one that cannot be removed.
            let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
        }
        // Ending by the signal itself tells a shell or make to stop too.
        let _ = low_level::emulate_default_handler(signal);
        low_level::exit(128 + signal);
    }
}

/// Whether the process was started with this signal ignored, as `nohup` does. A handler would undo that.
fn may_be_ignored(signal: c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        // Without /proc this is unknown, so SIGHUP is assumed to be ignored in case the command runs under `nohup`.
        None => signal == SIGHUP,
    }
}
