//! Huge files are refused, and the largest real ones are read, in 512 MB of memory.

#![cfg(unix)]

use crate::common::tool;
use crate::harness::{Folder, Run, joined};

fn capped(args: &str, content: &str) -> Run {
    let folder = Folder::with(content);
    let mut shell = tool(folder.0.path(), "sh -c");
    shell.arg(format!("ulimit -v 524288; exec \"$0\" {args} f.txt"));
    shell
        .arg(env!("CARGO_BIN_EXE_polargen"))
        .output()
        .unwrap()
        .into()
}

/// `piece`, repeated to 60 MB.
fn huge(piece: &str) -> String {
    piece.repeat(60_000_000 / piece.len())
}

#[test]
fn a_huge_manifest_is_refused() {
    let manifest = include_str!("../bundle/fixtures/format-1.json");
    for (key, value, limit) in [
        ("\"files\": [", huge("\"\","), "strings"),
        ("\"info_set\": [", huge("1,"), "values"),
        (
            "\"source\": {",
            format!("\"a\": [{}0],", huge("0,")),
            "values",
        ),
        (
            "\"source\": {",
            format!("\"a\": [{}0],", huge("[[0]],")),
            "lists and objects",
        ),
        ("\"file\": \"", huge("a"), "bytes in a string"),
        ("\"files\": [", huge(" ").repeat(2), "64 MiB"),
    ] {
        capped(
            "info --from",
            &manifest.replace(key, &format!("{key}{value}")),
        )
        .assert_refused(limit);
    }
}

#[test]
fn a_huge_code_file_is_refused() {
    for (file, limit) in [
        (huge("1 "), "entries, the limit"),
        (huge("1"), "the limit for an entry"),
        (huge("[]"), "entries, the limit"),
        (huge("["), "brackets nest"),
        (
            huge(
                "a = [100000000, 200000000, 300000000, 4000000000000000000000000000000000000000000000000000]\n",
            ),
            "the limit",
        ),
        (format!("a = 16'h{}", huge("f")), "the limit for an entry"),
        (huge("10000000000000000000 "), "entries, the limit"),
    ] {
        capped("info --n 16 --info-set", &file).assert_refused(limit);
    }
}

#[test]
fn the_largest_real_files_are_read() {
    let n = 1 << 20;
    // Counting up obeys the partial order of reliability, although it is not the ranking for any real noise level.
    let rows = joined(
        (0..n).map(|rank| format!("{0:.18e} {0:.18e}", rank as f64)),
        "\n",
    );
    let run = capped(&format!("info --json --n {n} --k 2 --reliability"), &rows);
    assert_eq!(run.info_set(), [n - 2, n - 1]);

    let mut manifest: serde_json::Value = include_str!("../bundle/fixtures/format-1.json")
        .parse()
        .unwrap();
    (manifest["n"], manifest["k"]) = (n.into(), n.into());
    (manifest["info_set"], manifest["frozen_values"]) = ((0..n).collect(), ().into());
    assert_eq!(
        capped("info --json --from", &format!("{manifest:#}"))
            .info_set()
            .len(),
        n
    );
}
