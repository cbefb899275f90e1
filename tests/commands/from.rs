//! `--from` with a bundle's folder, and with the switches that turn a stored option off.

use std::fs;

use crate::common::{edited, fails, generated, output, polargen, succeeds, tree};

#[test]
fn a_folder_can_replace_its_manifest_in_every_command_that_needs_no_tool() {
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
    let stderr = fails(&mut polargen(broken.path(), "prove --rtl ."));
    assert!(stderr.contains("absent"), "{stderr}");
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
        let stderr = fails(&mut polargen(empty.path(), command));
        assert!(
            stderr.contains("contains no bundle manifest"),
            "{command}: {stderr}"
        );
        let stderr = fails(&mut polargen(shared.path(), command));
        assert!(
            stderr.contains("rx, tx") && stderr.contains("--from ./rx.json"),
            "{command}: {stderr}"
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
        let stderr = fails(&mut polargen(folder, &format!("{command} tx.json")));
        assert!(stderr.contains("both name tx.json"), "{command}: {stderr}");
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
fn turning_a_stored_option_off_gives_the_same_bundle_as_never_setting_it() {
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
fn an_option_and_its_negation_cannot_both_be_given() {
    let bundle = generated("--n 8");
    for both in [
        "--emit-u --no-emit-u",
        "--runtime-code --no-runtime-code",
        "--no-backpressure --backpressure",
        "--bus-width 8 --no-bus-width",
    ] {
        let stderr = fails(&mut polargen(
            bundle.path(),
            &format!("gen --from . {both}"),
        ));
        assert!(stderr.contains("cannot be used with"), "{both}: {stderr}");
    }
}
