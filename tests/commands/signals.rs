//! A command that is ended by a signal leaves no temporary file and no running tool.

use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::common::{generated, output, succeeds, tool, tree};

const HUP: i32 = 1;
const INT: i32 = 2;
const TERM: i32 = 15;

/// The command lines of the processes that work in `folder` or below it.
fn working_in(folder: &Path) -> Vec<String> {
    let processes = fs::read_dir("/proc")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    processes
        .filter(|process| {
            fs::read_link(process.join("cwd")).is_ok_and(|cwd| cwd.starts_with(folder))
        })
        .filter_map(|process| fs::read_to_string(process.join("cmdline")).ok())
        .collect()
}

/// Starts the command in a process group of its own, and returns when a tool with `word` in its command line runs.
fn started(launcher: &str, args: &str, temporary: &Path, word: &str) -> Child {
    let mut command = tool(Path::new("."), &format!("env --default-signal {launcher}"));
    command
        .arg(env!("CARGO_BIN_EXE_polargen"))
        .args(args.split(' '));
    command.env("TMPDIR", temporary).process_group(0);
    if word == "cc1plus" {
        command.env_remove("OBJCACHE");
    }
    let streams = command
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    let mut child = streams.spawn().unwrap();
    while !working_in(temporary).iter().any(|line| line.contains(word)) {
        assert_eq!(child.try_wait().unwrap(), None, "{args} ran no {word}");
        std::thread::sleep(Duration::from_millis(5));
    }
    child
}

/// A negative `id` is that of a process group.
fn send(signal: i32, id: i64) {
    succeeds(tool(Path::new("."), "sh -c").arg(format!("kill -{signal} {id}")));
}

#[test]
fn no_scratch_folder_and_no_tool_outlives_the_command() {
    let synth = "synth --n 1024 --parallel 8 --target ice40";
    // A terminal sends Ctrl-C to the whole process group. `kill` sends its signal to polargen alone.
    for (args, word, signal, to_group) in [
        ("sim --n 64", "cc1plus", INT, true),
        ("sim --n 64", "cc1plus", TERM, false),
        (
            "sim --n 64 --frames 4000000000",
            "obj_dir/Vdut\0",
            HUP,
            false,
        ),
        ("prove --n 4096 --parallel 256", "prove.ys", INT, false),
        (synth, "synth_ice40", INT, true),
        (synth, "--seed", TERM, false),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let temporary = folder.path().canonicalize().unwrap();
        let child = started("", args, &temporary, word);
        send(
            signal,
            i64::from(child.id()) * if to_group { -1 } else { 1 },
        );
        let run = child.wait_with_output().unwrap();
        let stderr = String::from_utf8_lossy(&run.stderr);
        assert_eq!(run.status.signal(), Some(signal), "{args}: {stderr}");
        assert!(!stderr.contains("error"), "{args}: {stderr}");
        assert_eq!(working_in(&temporary), [""; 0], "{args}");
        assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0, "{args}");
    }
}

#[test]
fn a_run_under_nohup_outlives_its_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let temporary = folder.path().canonicalize().unwrap();
    let child = started(
        "nohup",
        "synth --n 64 --target ice40 --seeds 1",
        &temporary,
        "synth_ice40",
    );
    send(HUP, -i64::from(child.id()));
    let run = child.wait_with_output().unwrap();
    assert!(run.status.success(), "{run:?}");
}

#[test]
fn no_temporary_file_outlives_the_command() {
    for signal in [INT, TERM, HUP] {
        let bundle = generated("--n 16");
        let before = tree(bundle.path());
        // The signal arrives while the third temporary file is flushed, and every rename is made to fail in the
        // meantime.
        let mut command = tool(
            bundle.path(),
            &format!(
                "env --default-signal strace -o /dev/null -e inject=fsync:signal={signal}:when=3 \
                 -e inject=/^rename:error=EIO"
            ),
        );
        command.arg(env!("CARGO_BIN_EXE_polargen"));
        let run = output(command.args("gen --n 64 --out .".split(' ')));
        assert_eq!(run.status.signal(), Some(signal), "{run:?}");
        assert!(tree(bundle.path()) == before);
    }
}
