//! `gen`: what it refuses, and what it does to the folder.

use std::fs;
use std::path::Path;

use crate::common::{ROOT, fails, generated, output, polargen, succeeds, tool, tree};

#[test]
fn a_wrong_option_gives_a_one_line_error_and_writes_nothing() {
    let cases = [
        ("", "--n is required"),
        ("--n 200", "128 and 256"),
        ("--n many", "invalid value 'many'"),
        ("--n 64 --k 65", "from 1 to N = 64"),
        ("--n 64 --parallel 0", "from 1 to 64"),
        ("--n 64 --parallel 128", "from 1 to 64"),
        ("--n 4096 --parallel 2048", "from 1 to 1024"),
        ("--n 64 --parallel 6", "4 and 8"),
        ("--n 64 --paralel 2", "--parallel"),
        ("--n 64 --input loose", "packed, aligned"),
        ("--n 64 --name 4g", "not a plain Verilog identifier"),
        ("--n 64 --name ../up", "not a plain Verilog identifier"),
        ("--n 64 --name module", "keyword"),
        ("--n 64 --name logic", "keyword"),
        ("--n 64 --name aclk", "port"),
        ("--n 64 --clock-mhz 0", "out of range"),
        ("--n 64 --clock-mhz NaN", "out of range"),
        ("--n 64 --runtime-code --input packed", "needs a fixed code"),
        (
            "--n 64 --runtime-code --order ascending",
            "needs --order descending",
        ),
        ("--n 64 --core paper --parallel 4", "--core paper"),
        ("--n 64 --core two-pass", "--input aligned"),
        ("--from absent.json", "cannot read absent.json"),
        ("--from absent.json --k 2", "remove --k"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (options, reason) in cases {
        let run = output(&mut polargen(folder.path(), &format!("gen {options}")));
        let stderr = String::from_utf8(run.stderr).unwrap();
        assert!(matches!(run.status.code(), Some(1 | 2)), "{options}");
        assert!(
            stderr.starts_with("error: ") && stderr.contains(reason),
            "{options}: {stderr}"
        );
        assert_eq!(
            (stderr.lines().count(), run.stdout.len()),
            (1, 0),
            "{options}: {stderr}"
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0, "{options}");
    }
}

#[test]
fn the_baseline_refuses_a_set_that_it_would_encode_wrongly() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("set.txt"), "0 7").unwrap();
    let options = "gen --n 8 --info-set set.txt --input aligned --core two-pass";
    assert!(fails(&mut polargen(folder.path(), options)).contains("frozen index 1 lies between"));
}

#[test]
fn gen_needs_no_external_tool_and_writes_the_same_bytes_in_any_folder() {
    let folder = tempfile::tempdir().unwrap();
    succeeds(polargen(folder.path(), "gen --n 1024 --parallel 2").env("PATH", ""));
    let elsewhere = generated("--n 1024 --parallel 2");
    assert!(tree(&folder.path().join("out")) == tree(elsewhere.path()));
}

#[test]
fn each_file_has_one_module_and_only_the_top_header_states_code_mode_and_order() {
    let bundle =
        generated("--n 64 --k 20 --parallel 4 --non-systematic --order ascending --name tx");
    let list = fs::read_to_string(bundle.path().join("tx.f")).unwrap();
    assert_eq!(list.lines().count(), tree(&bundle.path().join("rtl")).len());
    for path in list.lines() {
        let text = fs::read_to_string(bundle.path().join(path)).unwrap();
        let header = text.split("\n\n").next().unwrap();
        for fact in ["non-systematic", "N = 64, K = 20", "word 0 is sent first"] {
            assert_eq!(header.contains(fact), path == "rtl/tx.v", "{path}: {fact}");
        }
        assert!(path.starts_with("rtl/tx"));
        assert_eq!(text.matches("\nmodule ").count(), 1, "{path}");
        assert!(!text.contains("lint_off"), "{path}");
    }
}

#[test]
fn the_papers_encoder_is_short_and_has_the_papers_names() {
    let bundle = generated("--n 1024 --parallel 2");
    let files = tree(&bundle.path().join("rtl"));
    let text = String::from_utf8(files.values().flatten().copied().collect()).unwrap();
    assert!(files.len() <= 12, "{} files", files.len());
    assert!(
        text.lines().count() <= 850,
        "{} lines",
        text.lines().count()
    );
    assert!(text.lines().all(|line| line.chars().count() <= 140));

    // Layer 9 is the top one of N = 2^10, and its address is the bits of phi below it.
    let banks = String::from_utf8_lossy(&files["polar_encoder_banks.v"]);
    assert!(
        banks.contains("D_9[a_9] <= ")
            && banks.contains("a_9 = phi[8:LOW]")
            && banks.contains("bank_1")
    );
    assert!(!banks.contains("slot"), "phi is the only counter");
}

#[test]
fn no_line_of_a_verilog_template_exceeds_140_characters() {
    for (path, bytes) in tree(&Path::new(ROOT).join("hdl_templates")) {
        let text = String::from_utf8(bytes).unwrap();
        let long = text.lines().find(|line| line.chars().count() > 140);
        assert_eq!(long.filter(|_| path.ends_with(".v")), None, "{path}");
    }
}

#[test]
fn a_name_that_the_rtl_also_uses_inside_still_lints() {
    for name in [
        "core",
        "en",
        "x",
        "P",
        "hop",
        "word",
        "_",
        "verilator",
        &"n".repeat(64),
    ] {
        let bundle = generated(&format!("--n 32 --k 9 --parallel 4 --name {name}"));
        succeeds(&mut tool(
            bundle.path(),
            &format!("verilator --lint-only -Wall -f {name}.f"),
        ));
    }
}

#[test]
fn the_longest_and_widest_encoder_lints_clean() {
    let bundle = generated("--n 1048576 --parallel 1024");
    succeeds(&mut tool(
        bundle.path(),
        "verilator --lint-only -Wall -f polar_encoder.f",
    ));
}

#[test]
fn the_summary_states_the_cost_of_ascending_order() {
    let folder = tempfile::tempdir().unwrap();
    let summary = succeeds(&mut polargen(
        folder.path(),
        "gen --n 1024 --parallel 8 --order ascending",
    ));
    // K + N bits, which take (K + N) / P cycles to fill.
    assert!(
        summary.contains("1536 bits of memory and 192 cycles"),
        "{summary}"
    );
}
