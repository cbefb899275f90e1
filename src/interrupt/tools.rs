//! Stops the external tools that this process has started, and the programs that those have started.
//!
//! The tools stay in polargen's process group, so that a terminal's Ctrl-C and Ctrl-Z reach them. A signal that is sent
//! to polargen alone does not reach them, so they are looked up in /proc. On a system without /proc, only signals to
//! the whole group stop them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How many times the tools are polled with SIGTERM, and then again with SIGKILL.
const POLLS_PER_SIGNAL: usize = 20;

/// Returns when no tool is left that could write to these scratch folders.
pub(super) fn stop(folders: &[PathBuf]) {
    for poll in 0..2 * POLLS_PER_SIGNAL {
        let running = running(folders);
        if running.is_empty() {
            return;
        }
        let signal = if poll < POLLS_PER_SIGNAL {
            "TERM"
        } else {
            "KILL"
        };
        // The standard library can signal only a direct child. A tool may have ended in the meantime, which is not an
        // error.
        let _ = Command::new("/bin/sh")
            .args(["-c", "kill -s \"$@\"", "sh", signal])
            .args(running)
            .stderr(Stdio::null())
            .status();
        std::thread::sleep(POLL_INTERVAL);
    }
}

/// The process IDs of the tools that are running.
fn running(folders: &[PathBuf]) -> Vec<String> {
    let own_group = group_of(Path::new("/proc/self"));
    let is_tool = |id: &String| {
        let process = Path::new("/proc").join(id);
        id.parse::<u32>().is_ok()
            && group_of(&process) == own_group
            && (was_started_for(&process, folders) || was_built_in(&process, folders))
    };
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().into_string().ok());
    ids.filter(is_tool).collect()
}

/// The process group, which follows the name, the state and the parent in `stat`.
fn group_of(process: &Path) -> Option<u32> {
    let stat = fs::read_to_string(process.join("stat")).ok()?;
    stat.rsplit_once(')')?
        .1
        .split_whitespace()
        .nth(2)?
        .parse()
        .ok()
}

/// Each tool gets its scratch folder as `TMPDIR`, and its children inherit that. So this also finds a compiler whose
/// parent has already ended.
fn was_started_for(process: &Path, folders: &[PathBuf]) -> bool {
    let environment = fs::read(process.join("environ")).unwrap_or_default();
    let variables = environment.split(|&byte| byte == 0);
    variables
        .filter_map(|variable| variable.strip_prefix(b"TMPDIR="))
        .any(|value| {
            folders
                .iter()
                .any(|folder| folder.as_os_str().as_encoded_bytes() == value)
        })
}

/// Whether the process runs a program that a tool has built in a scratch folder.
fn was_built_in(process: &Path, folders: &[PathBuf]) -> bool {
    let program = fs::read_link(process.join("exe"));
    let mut folders = folders
        .iter()
        .filter_map(|folder| folder.canonicalize().ok());
    program.is_ok_and(|program| folders.any(|folder| program.starts_with(folder)))
}
