//! `gen`: what it refuses, and what it does to the folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{fails, generated, output, polargen, succeeds, tool};

/// Every file below `folder`, by its path from there.
fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            let below = contents(&entry.path()).into_iter();
            files.extend(below.map(|(path, bytes)| (name.join(path), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

#[test]
fn a_wrong_option_gets_one_line_and_writes_nothing() {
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
        ("--from absent.json --parallel 2", "leave --parallel out"),
    ];
    let folder = tempfile::tempdir().unwrap();
    for (options, reason) in cases {
        let run = output(&mut polargen(folder.path(), &format!("gen {options}")));
        let said = String::from_utf8(run.stderr).unwrap();
        assert!(matches!(run.status.code(), Some(1 | 2)), "{options}");
        assert!(
            said.starts_with("error: ") && said.contains(reason),
            "{options}: {said}"
        );
        assert_eq!(
            (said.lines().count(), run.stdout.len()),
            (1, 0),
            "{options}: {said}"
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
fn it_needs_no_outside_tool_and_gives_the_same_bytes_anywhere() {
    let folder = tempfile::tempdir().unwrap();
    succeeds(polargen(folder.path(), "gen --n 1024 --parallel 2").env("PATH", ""));
    let elsewhere = generated("--n 1024 --parallel 2");
    assert!(contents(&folder.path().join("out")) == contents(elsewhere.path()));
}

#[test]
fn every_listed_file_is_one_module_whose_header_tells_code_mode_and_order() {
    let bundle =
        generated("--n 64 --k 20 --parallel 4 --non-systematic --order ascending --name tx");
    let list = fs::read_to_string(bundle.path().join("tx.f")).unwrap();
    assert_eq!(
        list.lines().count(),
        contents(&bundle.path().join("rtl")).len()
    );
    for path in list.lines() {
        let text = fs::read_to_string(bundle.path().join(path)).unwrap();
        let header = text.split("\n\n").next().unwrap();
        for fact in ["non-systematic", "N = 64, K = 20", "word 0 travels first"] {
            assert!(header.contains(fact), "{path} lacks {fact}");
        }
        assert!(path.starts_with("rtl/tx"));
        assert_eq!(text.matches("\nmodule ").count(), 1, "{path}");
        assert!(!text.contains("lint_off"), "{path}");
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
fn a_second_run_removes_its_own_stale_files_and_keeps_the_users() {
    let bundle = generated("--n 64 --parallel 4 --order ascending --target xilinx");
    let root = bundle.path();
    let own = [
        "notes.txt",
        "rtl/polar_encoder_mine.v",
        "rtl/polar_encoder_place.v",
    ];
    for path in own {
        fs::write(root.join(path), "// by the user\n").unwrap();
    }
    fs::copy(
        root.join("rtl/polar_encoder_reverse.v"),
        root.join("rtl/backup.v"),
    )
    .unwrap();

    succeeds(&mut polargen(root, "gen --out . --n 64 --input aligned"));
    let mut after = contents(root);
    for path in own {
        assert_eq!(after.remove(Path::new(path)).unwrap(), b"// by the user\n");
    }
    assert!(after.remove(Path::new("rtl/backup.v")).is_some());
    assert!(after == contents(generated("--n 64 --input aligned").path()));
}

#[test]
fn a_users_file_in_the_way_stops_it_before_anything_changes() {
    for path in [
        "README.md",
        "rtl/polar_encoder_core.v",
        "polar_encoder.f",
        "rtl",
    ] {
        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join(path);
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(&file, "precious").unwrap();
        let before = contents(folder.path());
        assert!(fails(&mut polargen(folder.path(), "gen --n 8 --out .")).contains(path));
        assert_eq!(contents(folder.path()), before);
    }
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_earlier_bundle_whole() {
    let bundle = generated("--n 64");
    let before = contents(bundle.path());
    // The shell limits each file to 16 blocks, which the larger files of this bundle exceed.
    let script = "trap '' XFSZ; ulimit -f 16; exec \"$0\" gen --n 16384 --out .";
    let mut limited = tool(bundle.path(), "sh -c");
    let said = fails(limited.args([script, env!("CARGO_BIN_EXE_polargen")]));
    assert!(said.contains("cannot write"), "{said}");
    assert!(contents(bundle.path()) == before);
}

#[test]
fn the_summary_tells_what_ascending_order_costs() {
    let folder = tempfile::tempdir().unwrap();
    let summary = succeeds(&mut polargen(
        folder.path(),
        "gen --n 1024 --parallel 8 --order ascending",
    ));
    // K + N bits, which take (K + N) / P clocks to fill.
    assert!(
        summary.contains("1536 bits of memory and 192 clocks"),
        "{summary}"
    );
}
