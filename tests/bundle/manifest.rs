//! The manifest rebuilds its bundle, and a wrong one is refused.

use polargen::{Bundle, read_manifest_coding};
use serde_json::{Value, json};

use crate::common::{fails, generated, output, polargen, succeeds};
use crate::harness::*;

/// A new folder with `kept.json`. The fixture represents files that users have, so never edit it.
fn with_format_1() -> (tempfile::TempDir, String) {
    let folder = tempfile::tempdir().unwrap();
    let text = std::fs::read_to_string(fixture("format-1.json")).unwrap();
    write(folder.path(), "kept.json", &text);
    (folder, text)
}

#[test]
fn the_manifest_rebuilds_the_bundle_byte_for_byte_without_the_code_files() {
    for options in supported(&[
        "--n 8 --info-set set.txt --frozen-values values.txt --parallel 2 --emit-u --name a",
        "--n 8 --frozen-set set.txt --bit-reversed --non-systematic --order ascending --name a",
        "--n 8 --k 3 --reliability order.txt --core paper --input aligned --name a",
        "--n 256 --design-snr 0.1 --runtime-code --target intel --clock-mhz 333.3333333333333 --name a",
        "--n 64 --construction nr5g --parallel 64 --target xilinx --name a",
        "--shorten-to 7,8 --k 4 --reliability order.txt --crc 0xB --crc-xor 5 --bus-width 16 --bit-order msb-first --name a",
        "--n 8 --info-set set.txt --frozen-values values.txt --core unrolled --no-backpressure --name a",
        "--puncture-to 7,6 --k 4 --reliability order.txt --codeword-order bit-reversed --parallel 2 --name a",
        "--n 8 --construction de --codeword-order bit-reversed --pattern set.txt --pattern order.txt --name a",
    ]) {
        let (first, second) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let inputs = tempfile::tempdir().unwrap();
        write(inputs.path(), "set.txt", "0 3 5 6 7");
        write(inputs.path(), "values.txt", "101");
        write(inputs.path(), "order.txt", "0 1 2 4 3 5 6 7");
        succeeds(polargen(inputs.path(), &format!("gen {options} --out")).arg(first.path()));
        inputs.close().unwrap();

        succeeds(polargen(second.path(), "gen --out . --from").arg(first.path().join("a.json")));
        assert_eq!(
            differences(first.path(), second.path()),
            [""; 0],
            "{options}"
        );
    }
}

#[test]
fn the_manifest_lists_every_other_file_of_the_bundle() {
    let bundle = crate::common::generated("--n 64");
    let json: Value = read(bundle.path(), "polar_encoder.json").parse().unwrap();
    let others = tree(bundle.path())
        .into_keys()
        .filter(|path| path != "polar_encoder.json");
    assert_eq!(json["files"], json!(others.collect::<Vec<_>>()));
}

#[test]
fn a_manifest_of_format_1_keeps_its_code_and_settings() {
    let (folder, text) = with_format_1();
    let folder = folder.path();
    // With zero frozen values the codeword is 01100110. u_0 = 1 flips x_0 alone.
    write(folder, "message.txt", "10110\n");
    let encode = "encode --from kept.json --messages message.txt";
    assert_eq!(succeeds(&mut polargen(folder, encode)), "11100110\n");

    succeeds(&mut polargen(folder, "gen --from kept.json"));
    let new: Value = read(folder, "out/kept.json").parse().unwrap();
    for (key, value) in text.parse::<Value>().unwrap().as_object().unwrap() {
        if !["format_version", "generator", "files"].contains(&key.as_str()) {
            assert_eq!(new[key], *value, "{key}");
        }
    }
    passes(&mut datasheet_command(&folder.join("out"), "iverilog"));
}

/// This fixture also represents files that users have, so never edit it.
#[test]
fn a_manifest_of_format_2_keeps_its_codes_and_settings() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, text) = (
        folder.path(),
        std::fs::read_to_string(fixture("format-2.json")).unwrap(),
    );
    write(folder, "kept.json", &text);
    // D^3 is D + 1 modulo D^3 + D + 1, and the final XOR turns those check bits 011 into 110.
    write(folder, "message.txt", "1\n");
    let codeword = succeeds(&mut polargen(
        folder,
        "encode --from kept.json --code 1 --messages message.txt",
    ));
    assert_eq!(codeword, "1110\n");

    succeeds(&mut polargen(folder, "gen --from kept.json"));
    let (mut old, mut new): (Value, Value) = (
        text.parse().unwrap(),
        read(folder, "out/kept.json").parse().unwrap(),
    );
    for key in ["format_version", "generator", "ports", "files"] {
        (old[key], new[key]) = (Value::Null, Value::Null);
    }
    assert_eq!(new, old);

    for (right, wrong, cause) in [
        (
            "\"format_version\": 2",
            "\"format_version\": 1",
            "needs format_version 2",
        ),
        ("\"bus_width\": 16,", "", "missing field `bus_width`"),
        (
            "\"0xB\"",
            "\"eleven\"",
            "polynomial is not a hexadecimal number",
        ),
        (
            "\"shorten_to\": 7",
            "\"shorten_to\": 5",
            "code 0: the information set has index 5",
        ),
    ] {
        write(folder, "wrong.json", text.replace(right, wrong));
        let error = fails(&mut polargen(folder, "gen --from wrong.json"));
        assert!(error.contains(cause), "{error}");
    }
}

/// This fixture also represents files that users have, so never edit it.
#[test]
fn a_manifest_of_format_4_keeps_what_each_code_sends() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, text) = (
        folder.path(),
        std::fs::read_to_string(fixture("format-4.json")).unwrap(),
    );
    write(folder, "kept.json", &text);
    // With the set {6, 7}, this message gives x = 10101010. Code 0 sends the indices 7, 2, 6 and 7.
    write(folder, "message.txt", "10\n");
    for (code, sent) in [(0, "0110\n"), (1, "1000\n")] {
        let encode = format!("encode --from kept.json --code {code} --messages message.txt");
        assert_eq!(succeeds(&mut polargen(folder, &encode)), sent);
    }

    succeeds(&mut polargen(folder, "gen --from kept.json"));
    let (mut old, mut new): (Value, Value) = (
        text.parse().unwrap(),
        read(folder, "out/kept.json").parse().unwrap(),
    );
    for key in ["generator", "ports", "files"] {
        (old[key], new[key]) = (Value::Null, Value::Null);
    }
    assert_eq!(new, old);

    for (right, wrong, cause) in [
        (
            "\"format_version\": 4",
            "\"format_version\": 2",
            "needs format_version 4",
        ),
        ("\"puncture_to\": 6,", "", "missing field `puncture_to`"),
        (
            "\"puncture_to\": 5,",
            "",
            "code 1: missing field `puncture_to`",
        ),
        (
            "\"shorten_to\": null",
            "\"shorten_to\": 7",
            "set one of them to null",
        ),
        ("\"bit-reversed\"", "null", "expected"),
        (
            "5, 0, 1, 5",
            "6, 0, 1, 5",
            "code 0: the pattern's position 6 is out of range",
        ),
    ] {
        write(folder, "wrong.json", text.replace(right, wrong));
        let error = fails(&mut polargen(folder, "gen --from wrong.json"));
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_manifest_that_windows_has_saved_reads_the_same() {
    let (folder, text) = with_format_1();
    let folder = folder.path();
    succeeds(&mut polargen(folder, "gen --from kept.json"));
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf_16 = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [marked.into_bytes(), utf_16] {
        write(folder, "kept.json", bytes);
        succeeds(&mut polargen(folder, "gen --from kept.json --out again"));
        assert_eq!(
            differences(&folder.join("out"), &folder.join("again")),
            [""; 0]
        );
    }
}

#[test]
fn an_unknown_format_version_is_refused_by_name_whatever_else_the_file_holds() {
    let (folder, _) = with_format_1();
    for version in ["99", "0", "\"1.1\""] {
        write(
            folder.path(),
            "new.json",
            format!(r#"{{"lanes": [], "format_version": {version}}}"#),
        );
        let error = fails(&mut polargen(folder.path(), "gen --from new.json"));
        assert!(
            error.contains(&format!("new.json: format_version {version} is unknown")),
            "{error}"
        );
    }
}

#[test]
fn a_wrong_manifest_is_refused_with_the_cause_and_nothing_is_written() {
    let (folder, text) = with_format_1();
    for (right, wrong, cause) in [
        ("\"k\": 5", "\"k\": 4", "k is 4, but info_set has 5"),
        ("\"n\": 8", "\"n\": 12", "12 is not a power of two"),
        ("6, 7", "6, 8", "index 8 is out of range"),
        ("6, 7", "6, 6", "index 6 is in the information set twice"),
        ("\"100\"", "\"10\"", "2 frozen values"),
        ("\"100\"", "\"1x0\"", "'x', not 0 or 1"),
        (
            "\"ecp5\"",
            "\"efinix\"",
            "line 20: not a polargen manifest: unknown variant `efinix`",
        ),
        ("\"emit_u\"", "\"emit_v\"", "unknown field `emit_v`"),
        (
            "\"parallel\": 2",
            "\"parallel\": null",
            "`parallel` cannot be null",
        ),
        (
            "\"parallel\": 2",
            "\"parallel\": 2, \"parallel\": 4",
            "duplicate field `parallel`",
        ),
        (
            "\"frozen_values\": \"100\",",
            "",
            "missing field `frozen_values`",
        ),
        (
            "\"parallel\": 2",
            "\"parallel\": 3",
            "--parallel 3 is not a power of two",
        ),
        (
            "\"name\": \"kept\"",
            "\"name\": \"../up\"",
            "--name \"../up\" is not a plain",
        ),
        ("  ]\n}", "", "EOF"),
    ] {
        write(folder.path(), "kept.json", text.replace(right, wrong));
        let error = fails(&mut polargen(folder.path(), "gen --from kept.json"));
        // Hardware settings are checked later, and named by their options.
        let place = if cause.starts_with("--") {
            ""
        } else {
            "kept.json"
        };
        assert!(
            error.starts_with(&format!("error: {place}")) && error.contains(cause),
            "{error}"
        );
        assert!(!folder.path().join("out").exists());
    }
}

#[test]
fn an_information_set_that_disagrees_with_its_source_gives_a_warning_and_drops_the_source() {
    let file = "--n 8 --info-set set.txt";
    for (options, from, to, source) in [
        ("--n 8", "3, 5, 6, 7", "4, 5, 6, 7", "ga construction"),
        (
            "--n 64",
            "\"design_snr\": 2.0",
            "\"design_snr\": 20.0",
            "ga construction",
        ),
        (
            "--n 16",
            "\"bit_reversed\": false",
            "\"bit_reversed\": true",
            "ga construction",
        ),
        (
            "--n 8 --construction de",
            "3, 5, 6, 7",
            "4, 5, 6, 7",
            "de construction",
        ),
        (file, "3, 5, 6, 7", "4, 5, 6, 7", "set.txt"),
        (file, "set.txt", "other.txt", "other.txt"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        write(folder, "set.txt", "3 5 6 7");
        succeeds(&mut polargen(folder, &format!("gen {options}")));
        let stderr_of =
            |args| String::from_utf8(output(&mut polargen(folder, args)).stderr).unwrap();
        assert_eq!(stderr_of("info --from out/polar_encoder.json"), "");

        let text = read(folder, "out/polar_encoder.json");
        write(folder, "edited.json", text.replace(from, to));
        let warning = stderr_of("gen --from edited.json --out again");
        assert!(
            warning.starts_with("warning: edited.json: info_set") && warning.contains(source),
            "{options}: {warning}"
        );
        for (path, bytes) in tree(&folder.join("again")) {
            assert!(
                !String::from_utf8(bytes).unwrap().contains(source),
                "{options}: {path}"
            );
        }
        let set = |file| read(folder, file).parse::<Value>().unwrap()["info_set"].take();
        assert_eq!(set("again/polar_encoder.json"), set("edited.json"));
        assert_eq!(stderr_of("info --from again/polar_encoder.json"), "");
    }
}

#[test]
fn one_entry_of_the_library_rebuilds_every_kind_of_encoder_from_its_manifest() {
    for options in [
        "--n 32 --parallel 2",
        "--shorten-to 30 --k 12,20 --crc crc6 --bus-width 8",
        "--n 32 --parallel 4 --runtime-code",
        "--nr pbch --bus-width 16",
    ] {
        let (written, rebuilt) = (generated(options), tempfile::tempdir().unwrap());
        let (coding, hardware) =
            read_manifest_coding(written.path().join("polar_encoder.json")).unwrap();
        Bundle::from_coding(&coding, &hardware)
            .unwrap()
            .write(rebuilt.path())
            .unwrap();
        assert_eq!(
            differences(written.path(), rebuilt.path()),
            [""; 0],
            "{options}"
        );
    }
}
