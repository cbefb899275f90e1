//! A command that cannot succeed is refused before any slow step begins.
//!
//! The first slow step is the code construction, and only the construction detects a design SNR that is out of range.
//! So any other error from these commands was detected before it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;
use std::process::Command;

use crate::common::{fails, polargen, tool, tree};

const FAILS_IN_CONSTRUCTION: &str = "--design-snr 99";
const FILE_OPTIONS: [&str; 7] = [
    "sim --output",
    "sim --trace",
    "prove --output",
    "ber --plot",
    "info --write-info-set",
    "info --write-mask",
    "info --write-pc",
];
const FOLDER_OPTIONS: [&str; 4] = ["gen --out", "sim --out", "prove --out", "synth --out"];

/// The command, without root's capability to ignore file permissions.
fn unprivileged(folder: &Path, args: &str) -> Command {
    if folder.metadata().unwrap().uid() != 0 {
        return polargen(folder, args);
    }
    let mut command = tool(
        folder,
        "setpriv --inh-caps=-all --bounding-set=-dac_override",
    );
    command
        .arg(env!("CARGO_BIN_EXE_polargen"))
        .args(args.split_whitespace());
    command
}

fn assert_refused(options: &[&str], cases: &[(&str, &str)]) {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    for name in ["locked", "folder.svg", "bundle/rtl"] {
        fs::create_dir_all(path(name)).unwrap();
    }
    for name in ["file", "frozen.svg"] {
        fs::write(path(name), "mine").unwrap();
    }
    for name in ["locked", "frozen.svg", "bundle/rtl"] {
        fs::set_permissions(path(name), Permissions::from_mode(0o555)).unwrap();
    }
    let before = tree(folder.path());
    for option in options {
        for (place, cause) in cases {
            let args = format!("{option} {place} --n 64 {FAILS_IN_CONSTRUCTION}");
            let stderr = fails(&mut unprivileged(folder.path(), &args));
            assert!(stderr.contains(cause), "{args}: {stderr}");
        }
    }
    assert!(tree(folder.path()) == before && !path("new").exists());
}

#[test]
fn a_file_that_cannot_be_written_is_refused_before_the_construction() {
    assert_refused(
        &FILE_OPTIONS,
        &[
            ("absent/x.svg", "a folder that exists"),
            ("file/x.svg", "a folder that exists"),
            ("x.svg/", "a folder that exists"),
            ("folder.svg", "it is a folder"),
            ("locked/x.svg", "permission denied"),
            ("frozen.svg", "read-only"),
            (&"x".repeat(300), "too long"),
            ("fine.svg", "--design-snr 99 is out of range"),
        ],
    );
}

#[test]
fn a_folder_that_cannot_be_written_is_refused_before_the_construction() {
    assert_refused(
        &FOLDER_OPTIONS,
        &[
            ("file", "file is not a folder"),
            ("file/below", "file is not a folder"),
            ("locked", "permission denied"),
            ("locked/new/below", "permission denied"),
            ("bundle", "bundle/rtl for --out: permission denied"),
            ("new/below", "--design-snr 99 is out of range"),
        ],
    );
}

#[test]
fn a_size_or_an_option_that_cannot_work_is_refused_before_the_construction() {
    let folder = tempfile::tempdir().unwrap();
    for (args, cause) in [
        ("info --n 1048576 --k 600000,600000", "K = 1200000 in all"),
        (
            "gen --shorten-to 600000 --k 1,2,3,4,5",
            "N = 5242880 in all",
        ),
        ("encode --n 64 --k 8,65", "code 1: --k 65"),
        ("info --n 64 --k 32,8 --crc crc16", "code 1: the CRC"),
        ("info --n 64 --frozen-values absent", "cannot read absent"),
        ("gen --n 16384 --core unrolled", "up to 8192"),
        ("synth --n 4096 --parallel 2048", "from 1 to 1024"),
        ("sim --n 64 --name module", "keyword"),
        ("ber --n 64 --code 1", "--code 1 is out of range"),
        ("ber --n 64 --plot x.png", ".svg"),
    ] {
        let stderr = fails(&mut polargen(
            folder.path(),
            &format!("{args} {FAILS_IN_CONSTRUCTION}"),
        ));
        assert!(stderr.contains(cause), "{args}: {stderr}");
    }
}
