//! `--from` with a bundle's folder, and with the switches that turn a stored option off.

use std::fs;

use crate::common::{edited, fails, generated, output, polargen, succeeds, tree};

#[test]
fn a_folder_stands_for_its_manifest_in_every_command_that_needs_no_tool() {
    let bundle = generated("--n 8 --k 5 --parallel 2 --name tx");
    let folder = bundle.path();
    fs::write(folder.join("other.json"), "{}").unwrap();
    fs::write(folder.join("message.txt"), "10110").unwrap();
    for command in [
        "gen --out again",
        "info",
        "encode --messages message.txt",
        "ber --snr 1",
    ] {
        let run = |from: &str| succeeds(&mut polargen(folder, &format!("{command} --from {from}")));
        assert_eq!(run("."), run("tx.json"), "{command}");
    }
}

#[test]
fn rtl_alone_takes_the_settings_from_the_bundles_manifest() {
    let bundle = generated("--n 16 --k 5 --parallel 4 --name tx");
    let report = succeeds(&mut polargen(bundle.path(), "prove --rtl ."));
    assert!(report.contains("all 2^5 messages"), "{report}");
    let report = succeeds(&mut polargen(bundle.path(), "sim --rtl . --frames 3"));
    assert!(report.contains("PASS"), "{report}");

    // It is still the bundle's own Verilog that is checked.
    let broken = edited("--n 8", "", "endmodule", "absent one ();\nendmodule");
    let said = fails(&mut polargen(broken.path(), "prove --rtl ."));
    assert!(said.contains("absent"), "{said}");
}

#[test]
fn a_folder_with_no_manifest_or_with_several_is_refused_unless_a_name_chooses() {
    let empty = tempfile::tempdir().unwrap();
    let shared = generated("--n 8 --name rx");
    succeeds(&mut polargen(shared.path(), "gen --n 32 --name tx --out ."));
    for command in [
        "info --from .",
        "gen --from .",
        "sim --rtl .",
        "prove --rtl .",
    ] {
        let said = fails(&mut polargen(empty.path(), command));
        assert!(said.contains("has no manifest"), "{command}: {said}");
        let said = fails(&mut polargen(shared.path(), command));
        assert!(
            said.contains("rx, tx") && said.contains("--from ./rx.json"),
            "{command}: {said}"
        );
    }
    let summary = succeeds(&mut polargen(shared.path(), "gen --from . --name tx"));
    assert!(summary.contains("N = 32"), "{summary}");
}

#[test]
fn the_manifest_that_was_found_is_protected_as_an_input() {
    let bundle = generated("--n 8 --name tx");
    let folder = bundle.path();
    let refuses = |command: &str| {
        let before = tree(folder);
        let said = fails(&mut polargen(folder, &format!("{command} tx.json")));
        assert!(said.contains("both name tx.json"), "{command}: {said}");
        assert!(tree(folder) == before, "{command}");
    };
    refuses("info --from . --write-mask");
    refuses("sim --rtl . --output");
    succeeds(&mut polargen(folder, "gen --n 8 --name rx --out ."));
    refuses("sim --from . --name tx --trace");
    refuses("prove --rtl . --name tx --output");

    let stored = fs::read(folder.join("tx.json")).unwrap();
    let run = output(&mut polargen(
        folder,
        "gen --from . --name tx --parallel 2 --out .",
    ));
    assert!(run.status.success(), "{run:?}");
    assert_eq!(fs::read(folder.join("kept/tx.json.1")).unwrap(), stored);
}

#[test]
fn a_switch_gives_the_bundle_that_never_had_the_option() {
    for (common, stored, switch, instead) in [
        ("--n 16 --order ascending", "--emit-u", "--no-emit-u", ""),
        (
            "--n 16 --parallel 2",
            "--runtime-code",
            "--no-runtime-code",
            "",
        ),
        (
            "--n 16",
            "--runtime-code",
            "--no-runtime-code",
            "--input aligned",
        ),
        (
            "--n 16",
            "--runtime-code",
            "--no-runtime-code",
            "--bus-width 8",
        ),
        (
            "--n 16 --core unrolled",
            "--no-backpressure",
            "--backpressure",
            "",
        ),
        (
            "--n 16 --emit-u",
            "--bus-width 8 --bit-order msb-first",
            "--no-bus-width",
            "",
        ),
        (
            "--n 16",
            "--bus-width 8",
            "--no-bus-width",
            "--order ascending",
        ),
        (
            "--n 16",
            "--bus-width 8",
            "--no-bus-width",
            "--runtime-code",
        ),
        ("--n 16 --crc crc6", "--bus-width 8", "--no-bus-width", ""),
        (
            "--nr pbch",
            "--bus-width 8 --bit-order msb-first",
            "--no-bus-width",
            "",
        ),
        // A switch for an option that the manifest does not have changes nothing.
        (
            "--n 16 --order ascending --input aligned",
            "",
            "--no-bus-width --no-runtime-code",
            "",
        ),
    ] {
        let first = generated(&format!("{common} {stored}"));
        let again = format!("gen --from . --out new {switch} {instead}");
        succeeds(&mut polargen(first.path(), &again));
        let expected = generated(&format!("{common} {instead}"));
        assert!(
            tree(&first.path().join("new")) == tree(expected.path()),
            "{stored}, then {again}"
        );
    }
}

#[test]
fn an_option_and_its_switch_cannot_both_be_given() {
    let bundle = generated("--n 8");
    for both in [
        "--emit-u --no-emit-u",
        "--runtime-code --no-runtime-code",
        "--no-backpressure --backpressure",
        "--bus-width 8 --no-bus-width",
    ] {
        let said = fails(&mut polargen(
            bundle.path(),
            &format!("gen --from . {both}"),
        ));
        assert!(said.contains("cannot be used with"), "{both}: {said}");
    }
}
