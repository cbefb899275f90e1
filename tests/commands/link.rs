//! The options of a link on the command line: what each gives, and which combinations are refused.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::common::{fails, generated, output, polargen, succeeds, tree};

fn info(folder: &Path, options: &str) -> Value {
    let report = succeeds(&mut polargen(folder, &format!("info --json {options}")));
    report.parse().unwrap()
}

fn with_files() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("order.txt", "0 1 2 4 3 5 6 7"),
        ("low.txt", "3 4 5"),
        ("high.txt", "3 5 6 7"),
        ("frozen.txt", "0 1 2 6 7"),
        ("mask.txt", "000111"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

#[test]
fn shortening_takes_every_kind_of_code_file() {
    let folder = with_files();
    for source in [
        "--k 3 --reliability order.txt",
        "--info-set low.txt",
        "--frozen-set frozen.txt",
        "--info-set mask.txt",
    ] {
        let report = info(folder.path(), &format!("--shorten-to 6 {source}"));
        let got = json!([report["n"], report["codeword_bits"], report["info_set"]]);
        assert_eq!(got, json!([8, 6, [3, 4, 5]]), "{source}");
    }
}

#[test]
fn each_code_of_a_list_equals_the_same_code_given_alone() {
    let folder = with_files();
    for (several, alone) in [
        ("--n 64 --k 16,40", ["--n 64 --k 16", "--n 64 --k 40"]),
        (
            "--shorten-to 100,30",
            ["--shorten-to 100 --k 50", "--shorten-to 30 --k 15"],
        ),
        (
            "--n 128 --shorten-to 17,128 --k 12 --crc crc6",
            [
                "--shorten-to 17 --k 12 --crc crc6",
                "--n 128 --k 12 --crc crc6",
            ],
        ),
        (
            "--n 8 --info-set low.txt --info-set high.txt",
            ["--n 8 --info-set low.txt", "--n 8 --info-set high.txt"],
        ),
    ] {
        for (number, alone) in alone.iter().enumerate() {
            let (one, other) = (
                info(folder.path(), &format!("{several} --code {number}")),
                info(folder.path(), alone),
            );
            for key in ["n", "k", "message_bits", "codeword_bits", "crc", "info_set"] {
                assert!(
                    other.get(key).is_some_and(|value| *value == one[key]),
                    "{key} of {alone}"
                );
            }
        }
    }
}

#[test]
fn a_combination_that_makes_no_sense_names_both_options_and_writes_nothing() {
    let folder = with_files();
    let before = tree(folder.path());
    for (options, words) in [
        (
            "--n 64 --crc crc6 --input aligned",
            ["--crc", "--input packed"],
        ),
        (
            "--n 64 --crc crc6 --order descending",
            ["--crc", "--order ascending"],
        ),
        (
            "--n 64 --crc crc6 --runtime-code",
            ["--crc", "--runtime-code"],
        ),
        ("--n 64 --k 24 --crc crc24c", ["--crc", "raise --k"]),
        ("--n 64 --crc 0x7", ["--crc 0x7", "degree 3 to 32"]),
        ("--n 64 --crc crc99", ["crc99", "crc24c"]),
        (
            "--n 64 --crc crc6 --crc-init 40",
            ["--crc-init 0x40", "6 bits"],
        ),
        ("--n 64 --crc-xor 1", ["--crc-xor", "without --crc"]),
        ("--n 64 --bus-width 24", ["--bus-width 24", "power of two"]),
        (
            "--n 64 --bus-width 8 --input aligned",
            ["--bus-width", "--input packed"],
        ),
        (
            "--n 64 --bus-width 8 --order descending",
            ["--bus-width", "--order ascending"],
        ),
        (
            "--n 64 --bit-order msb-first",
            ["--bit-order", "--bus-width"],
        ),
        ("--n 64 --shorten-to 20", ["--shorten-to 20", "remove --n"]),
        ("--shorten-to 1", ["--shorten-to 1", "from 2"]),
        ("--shorten-to 20 --k 21", ["--k 21", "20"]),
        (
            "--shorten-to 20 --runtime-code",
            ["--shorten-to", "--runtime-code"],
        ),
        (
            "--shorten-to 6 --info-set high.txt",
            ["index 6", "--shorten-to 6"],
        ),
        (
            "--shorten-to 20,30 --k 1,2,3",
            ["--k gives 3", "--shorten-to gives 2"],
        ),
        (
            "--n 64 --k 8,9 --input aligned",
            ["list of codes", "--input packed"],
        ),
        ("--n 64 --k 8,65", ["code 1", "--k 65"]),
        (
            "--n 64 --k 8,9 --core unrolled",
            ["--core unrolled", "list of codes"],
        ),
        (
            "--n 64 --runtime-code --core unrolled",
            ["--core unrolled", "--runtime-code"],
        ),
        ("--n 16384 --core unrolled", ["--core unrolled", "8192"]),
        (
            "--n 64 --parallel 1 --core unrolled",
            ["--core unrolled", "--parallel is 1"],
        ),
        (
            "--n 64 --no-backpressure",
            ["--no-backpressure", "--core unrolled"],
        ),
        (
            "--n 64 --core unrolled --no-backpressure --bus-width 8",
            ["--no-backpressure", "--bus-width"],
        ),
    ] {
        let stderr = fails(&mut polargen(folder.path(), &format!("gen {options}")));
        assert!(
            words.iter().all(|word| stderr.contains(word)),
            "{options}: {stderr}"
        );
    }
    let many = vec!["8"; 65].join(",");
    assert!(
        fails(&mut polargen(
            folder.path(),
            &format!("gen --n 64 --k {many}")
        ))
        .contains("1 to 64")
    );
    assert!(
        fails(&mut polargen(folder.path(), "info --n 64 --k 8,9 --code 2")).contains("2 codes")
    );
    assert_eq!(tree(folder.path()), before);
}

#[test]
fn a_polynomial_in_another_notation_gives_a_warning() {
    for (polynomial, advice) in [
        ("0x1021", "0x11021"),
        ("0x8810", "no constant term"),
        ("0x11021", ""),
    ] {
        let run = output(&mut polargen(
            Path::new("."),
            &format!("info --n 64 --crc {polynomial}"),
        ));
        let stderr = String::from_utf8(run.stderr).unwrap();
        assert!(
            run.status.success()
                && stderr.contains(advice)
                && stderr.is_empty() == advice.is_empty(),
            "{stderr}"
        );
    }
}

#[test]
fn a_hardware_option_overrides_the_manifest_and_the_others_stay() {
    let code = "--shorten-to 100 --k 40 --target ice40";
    for (stored, given, whole) in [
        (
            "--parallel 4 --emit-u",
            "--parallel 16",
            "--parallel 16 --emit-u",
        ),
        (
            "--parallel 4 --input aligned",
            "--bus-width 16",
            "--parallel 4 --bus-width 16",
        ),
        (
            "--bus-width 8 --bit-order msb-first",
            "--bus-width 64",
            "--bus-width 64 --bit-order msb-first",
        ),
        ("--parallel 4", "--core unrolled", "--core unrolled"),
        ("--core unrolled --no-backpressure", "--core lanes", ""),
    ] {
        let (first, expected) = (
            generated(&format!("{code} {stored}")),
            generated(&format!("{code} {whole}")),
        );
        succeeds(&mut polargen(
            first.path(),
            &format!("gen --from polar_encoder.json --out new {given}"),
        ));
        assert!(
            tree(&first.path().join("new")) == tree(expected.path()),
            "{stored}, then {given}"
        );
    }
}

#[test]
fn an_encoder_that_uses_no_option_of_a_link_has_none_of_its_stages() {
    let top = fs::read_to_string(
        generated("--n 64 --parallel 4")
            .path()
            .join("rtl/polar_encoder.v"),
    )
    .unwrap();
    let instances = top
        .lines()
        .filter_map(|line| line.strip_prefix("  polar_encoder_")?.split(' ').next());
    assert_eq!(instances.collect::<Vec<_>>(), ["framer", "pipeline"]);
}
