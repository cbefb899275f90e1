//! `polargen info` gives the paper's figures.

use std::process::Command;

use serde_json::{Value, json};

const PAPER: &str = "--n 1024 --k 512 --construction de --design-snr 2 --bit-reversed";

fn info(options: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_polargen"));
    let output = command
        .arg("info")
        .args(options.split(' '))
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn report(options: &str) -> Value {
    serde_json::from_str(&info(&format!("--json {options}"))).unwrap()
}

#[test]
fn pairs_and_propagations_are_the_known_ones() {
    for (options, same, mixed, propagations) in [
        (PAPER, 135, 242, 754),
        ("--n 1024 --bit-reversed", 134, 244, 756),
        ("--n 1024 --construction de", 231, 50, 562),
        ("--n 1024", 231, 50, 562),
        ("--n 1024 --non-systematic", 231, 50, 512),
    ] {
        let report = report(options);
        assert_eq!(
            report["pairs"],
            json!({"a": same, "b": same, "c": mixed, "d": 0})
        );
        assert_eq!(report["propagations"], propagations, "{options}");
        assert_eq!(report["memory_bits"], 1024);
        assert_eq!(report["xors"], 5120);
        assert_eq!(
            report["serial"],
            json!({"memory_bits": 1024, "xors": 5120, "propagations": 1024})
        );
    }
}

#[test]
fn the_reversed_8_5_code_is_that_of_figure_1() {
    let report = report("--n 8 --k 5 --bit-reversed");
    assert_eq!(report["info_set"], json!([1, 3, 5, 6, 7]));
    assert_eq!(
        json!([report["n"], report["k"], report["systematic"]]),
        json!([8, 5, true])
    );
}

#[test]
fn the_summary_sets_the_counts_beside_table_1() {
    let summary = info(PAPER).split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "(1024, 512) systematic",
        "de at Eb/N0 = 2 dB, bit-reversed",
        "135/135/242/0",
        "Algorithm 1 1024 5120 1024",
        "2-bit algorithm 1024 5120 754 (36% more",
        "Quoted from Table I",
        "EncoderA 11264 5120",
        "EncoderB 2047 11264",
        "EncoderC 1024 21504",
        "NSPC 2048 5120",
    ] {
        assert!(summary.contains(expected), "no `{expected}` in {summary}");
    }
}

#[test]
fn information_above_frozen_counts_as_case_d() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("set"), "0 2 5 6 7").unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_polargen"))
        .args(["info", "--json", "--n", "8", "--info-set", "set"])
        .current_dir(&folder)
        .output();
    let report: Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    assert_eq!(report["pairs"], json!({"a": 1, "b": 0, "c": 1, "d": 2}));
    assert_eq!(report["propagations"], 7);
}
