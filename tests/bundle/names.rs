//! Bundles with different module names do not collide, and text from the user is escaped in generated files.

use std::path::Path;

use crate::common::{generated, polargen, succeeds, tool};
use crate::harness::*;

#[test]
fn bundles_with_different_names_work_in_one_design() {
    let folder = tempfile::tempdir().unwrap();
    let cases = supported(&[
        "--name a --n 32 --parallel 4",
        "--name b --n 64 --k 9 --parallel 2 --order ascending",
        "--name c --n 16 --core paper",
        "--name d --n 32 --core paper --parallel 2",
    ]);
    let mut sources = String::new();
    for options in &cases {
        let name = between(options, "--name ", " ");
        succeeds(&mut polargen(
            folder.path(),
            &format!("gen --out {name} {options}"),
        ));
        // Each testbench must print its result, so the first one to finish may not end the simulation.
        let testbench = format!("{name}/tb/{name}_tb.v");
        write(
            folder.path(),
            &testbench,
            read(folder.path(), &testbench).replace("$finish;", "wait (0);"),
        );
        sources += &format!(" {testbench}");
        for file in read(folder.path(), &format!("{name}/{name}.f")).lines() {
            sources += &format!(" {name}/{file}");
        }
    }
    write(
        folder.path(),
        "stop.v",
        "`timescale 1ns / 1ps\nmodule stop; initial #50000 $finish; endmodule",
    );
    succeeds(&mut tool(
        folder.path(),
        &format!("iverilog -g2005 -o all stop.v {sources}"),
    ));
    let printed = succeeds(&mut tool(folder.path(), "vvp all"));
    assert_eq!(printed.matches("PASS").count(), cases.len(), "{printed}");
}

/// Unless it is escaped, this breaks out of a comment, a string or a code span in Verilog, Tcl, YAML, Markdown or XML.
const SPECIAL_CHARACTERS: &str =
    "QQ\n`define x \"$y [exit]; {a}: #b \\ <i>|&*z* --> «n» {{ n }} translate_off\r\u{2028}QQ";

/// Compared with a bundle made from a plain file name, only that name may differ, and it may contain only safe
/// characters.
fn assert_name_is_escaped(awkward: &Path, plain: &Path) {
    let mut mentions = 0;
    for path in differences(awkward, plain) {
        if path.ends_with(".sha256") {
            continue;
        }
        let (text, expected) = (read(awkward, &path), read(plain, &path));
        if path.ends_with(".json") {
            let json: serde_json::Value = text.parse().unwrap();
            assert_eq!(json["source"]["file"], SPECIAL_CHARACTERS);
            continue;
        }
        let shown = between(&text, "\"QQ", "QQ\"");
        let is_safe = |c: char| c.is_ascii_alphanumeric() || " %-".contains(c);
        assert!(shown.chars().all(is_safe), "{path}: {shown}");
        assert_eq!(text.replace(shown, ""), expected, "{path}");
        mentions += 1;
    }
    assert!(
        mentions == 3,
        "the RTL, the testbench and the datasheet name the file"
    );
    passes(&mut datasheet_command(awkward, "iverilog"));
}

#[test]
fn special_characters_in_a_file_name_are_escaped_in_every_file() {
    for target in ["generic", "xilinx", "ecp5", "ice40"] {
        let inputs = tempfile::tempdir().unwrap();
        for (file, out) in [(SPECIAL_CHARACTERS, "awkward"), ("QQQQ", "plain")] {
            write(inputs.path(), file, "0 3 5 6 7");
            let options = format!("gen --n 8 --target {target} --out {out} --info-set");
            succeeds(polargen(inputs.path(), &options).arg(file));
        }
        assert_name_is_escaped(&inputs.path().join("awkward"), &inputs.path().join("plain"));
    }
}

#[test]
fn special_characters_in_a_manifest_are_escaped_in_every_file() {
    let bundle = generated("--n 8");
    let folder = bundle.path();
    let mut json: serde_json::Value = read(folder, "polar_encoder.json").parse().unwrap();
    for (file, out) in [(SPECIAL_CHARACTERS, "awkward"), ("QQQQ", "plain")] {
        json["source"] = serde_json::json!({"kind": "file", "option": "`\n|", "file": file});
        json["generator"] = file.into();
        write(folder, "edited.json", json.to_string());
        succeeds(&mut polargen(
            folder,
            &format!("gen --from edited.json --out {out}"),
        ));
    }
    assert!(read(folder, "awkward/README.md").contains("`%60%0A%7C \"QQ"));
    assert_name_is_escaped(&folder.join("awkward"), &folder.join("plain"));
}
