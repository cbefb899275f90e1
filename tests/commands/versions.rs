//! Tools that are too old are refused. Each stub only prints the version line of Ubuntu 22.04's package.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use crate::common::{ROOT, fails, polargen, succeeds};

const OLD: [(&str, &str, &str); 2] = [
    (
        "verilator",
        "Verilator 4.038 2020-07-11 rev v4.036-114-g0cd4a57ad",
        "version 4.038, and polargen needs 5.006",
    ),
    (
        "yosys",
        "Yosys 0.9 (git sha1 1979e0b)",
        "version 0.9, and polargen needs 0.23",
    ),
];

fn folder_with(tool: &str, line: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(tool);
    std::fs::write(&file, format!("#!/bin/sh\necho '{line}'\n")).unwrap();
    std::fs::set_permissions(file, PermissionsExt::from_mode(0o755)).unwrap();
    folder
}

fn path_starting_with(folder: &Path) -> String {
    format!("{}:{}", folder.display(), std::env::var("PATH").unwrap())
}

#[test]
fn sim_synth_and_setup_refuse_an_old_tool_and_say_how_to_get_a_newer_one() {
    for ((tool, line, expected_error), args) in OLD
        .into_iter()
        .zip(["sim --n 8", "synth --n 8 --target xilinx"])
    {
        let old = folder_with(tool, line);
        let by_command = fails(polargen(old.path(), args).env("PATH", old.path()));
        let by_setup = fails(
            Command::new(Path::new(ROOT).join("scripts/setup"))
                .env("PATH", path_starting_with(old.path())),
        );
        for stderr in [by_command, by_setup] {
            assert!(
                stderr.contains(expected_error) && stderr.contains("OSS CAD Suite"),
                "{stderr}"
            );
        }
    }
}

#[test]
fn synth_skips_an_old_yosys_and_uses_the_one_from_pip() {
    let old = folder_with(OLD[1].0, OLD[1].1);
    let mut synth = polargen(old.path(), "synth --n 8 --target ice40 --seeds 1");
    assert!(succeeds(synth.env("PATH", path_starting_with(old.path()))).contains(" MHz"));
}
