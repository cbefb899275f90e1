//! The commands with `--scramble`, the MIB and the sidelink.

use std::fs;

use crate::common::{edited, fails, generated, output, polargen, succeeds};

/// Its bits 1 to 6 are the high bits of the frame numbers 48 to 63.
const MESSAGE: &str = "000001110000101010111100";

fn with_message(folder: tempfile::TempDir) -> tempfile::TempDir {
    fs::write(folder.path().join("in"), format!("{MESSAGE}\n{MESSAGE}\n")).unwrap();
    folder
}

/// Standard output and standard error of `encode`, which must succeed.
fn encode(options: &str) -> (String, String) {
    let folder = with_message(tempfile::tempdir().unwrap());
    let run = output(&mut polargen(
        folder.path(),
        &format!("encode --messages in --nr {options}"),
    ));
    let [stdout, stderr] = [run.stdout, run.stderr].map(|text| String::from_utf8(text).unwrap());
    assert!(run.status.success(), "{options}: {stderr}");
    (stdout, stderr)
}

#[test]
fn info_prints_the_control_word_of_any_frame() {
    let folder = tempfile::tempdir().unwrap();
    for (options, word) in [
        ("sci2 --a 35 --e 288", "0x0006000001200023"),
        ("psbch", "0x0004000006F60020"),
        (
            "sci1 --a 30 --e 540 --scramble",
            "0x00000000000003F200050000021C001E",
        ),
        (
            "dci --a 40 --e 108 --rnti 0x4601 --scramble --c-init 0x460101F5",
            "0x00000000460101F500004601006C0028",
        ),
        (
            "uci --a 12 --e 32 --scramble --unscrambled",
            "0x0000000080000000000200000020000C",
        ),
        (
            "pbch --scramble --cell-id 1007 --ssb-index 7 --l-max 8",
            "0x00000047000003EF0001000003600020",
        ),
        (
            "mib --cell-id 1 --ssb-index 63 --l-max 64 --sfn 1018 --half-frame 1",
            "0x0000A33F000000010003000003600018",
        ),
        (
            "mib --k-ssb-msb 1 --pdcch-repetition 1",
            "0x00000C00000000000003000003600018",
        ),
    ] {
        let report = succeeds(&mut polargen(
            folder.path(),
            &format!("info --nr {options}"),
        ));
        assert!(
            report.contains(&format!("Control word     {word}\n")),
            "{options}\n{report}"
        );
    }
}

#[test]
fn a_value_that_is_out_of_range_or_has_no_effect_is_refused_by_name() {
    let folder = with_message(generated("--nr dci,mib"));
    for (options, parts) in [
        ("--nr mib --cell-id 1008", &["--cell-id", "1007"][..]),
        ("--nr mib --c-init 1008", &["--c-init", "0 to 1007"]),
        (
            "--nr mib --c-init 3 --cell-id 4",
            &["--c-init 3 contradicts --cell-id 4"],
        ),
        ("--nr mib --ssb-index 4", &["--ssb-index 4", "0 to 3"]),
        (
            "--nr mib --ssb-index 10 --l-max 10",
            &["--ssb-index 10", "0 to 9"],
        ),
        ("--nr mib --l-max 16", &["--l-max", "4, 8, 10, 20 or 64"]),
        ("--nr mib --sfn 1024", &["--sfn", "1023"]),
        ("--nr mib --half-frame 2", &["--half-frame"]),
        ("--nr mib --a 32", &["A = 24"]),
        ("--nr mib --unscrambled", &["--unscrambled", "--scramble"]),
        ("--nr psbch --e 864", &["1782", "1386"]),
        (
            "--nr psbch --scramble --cell-id 672",
            &["--cell-id", "0 to 671"],
        ),
        ("--nr sci2 --e 101", &["even"]),
        ("--nr sci1 --e 100 --rnti 1", &["--rnti"]),
        (
            "--nr dci --e 108 --scramble --c-init 0x80000000",
            &["--c-init", "0x7FFFFFFF"],
        ),
        ("--nr dci --e 108 --cell-id 1", &["--cell-id", "--scramble"]),
        (
            "--nr dci --e 108 --scramble --unscrambled --c-init 1",
            &["--c-init", "--unscrambled"],
        ),
        (
            "--nr dci --e 108 --scramble --ssb-index 1",
            &["--ssb-index", "dci"],
        ),
        ("--nr pbch --l-max 8", &["--l-max", "--scramble"]),
        ("--nr pbch --scramble --sfn 1", &["--sfn", "mib"]),
        (
            "--nr uci --e 100 --scramble --cell-id 1",
            &["--c-init", "RNTI * 2^15"],
        ),
        ("--nr sci2 --e 100 --scramble", &["--c-init", "first-stage"]),
        ("--n 64 --scramble", &["--scramble", "--nr"]),
        ("--n 64 --cell-id 1", &["--cell-id", "5G NR"]),
        ("--from . --scramble", &["--scramble", "manifest"]),
    ] {
        let error = fails(&mut polargen(
            folder.path(),
            &format!("encode --messages in {options}"),
        ));
        assert!(
            parts.iter().all(|part| error.contains(part)),
            "{options}: {error}"
        );
    }
}

#[test]
fn a_frame_number_that_contradicts_the_message_draws_one_warning() {
    let (sent, silence) = encode("mib --cell-id 1 --sfn 53");
    assert_eq!(
        (&*silence, encode("mib --cell-id 1 --sfn 5")),
        ("", (sent.clone(), String::new()))
    );
    let (same, warning) = encode("mib --cell-id 1 --sfn 21");
    assert_eq!((same, warning.lines().count()), (sent, 1));
    assert!(
        warning.contains("--sfn 21 contradicts") && warning.contains("is 53"),
        "{warning}"
    );
}

#[test]
fn a_missing_cell_and_a_bit_that_is_not_sent_are_remarked_on() {
    let (sent, note) = encode("mib --l-max 64");
    assert!(note.contains("the cell is taken as 0"), "{note}");
    let (same, warning) = encode("mib --cell-id 0 --l-max 64 --k-ssb-msb 1");
    assert!(warning.contains("--k-ssb-msb is not sent"), "{warning}");
    assert_eq!(same, sent);
}

#[test]
fn sim_gives_the_bits_of_encode_and_finds_a_wrong_scrambler() {
    let options = "--nr dci,mib --scramble --parallel 2";
    let (bundle, frame) = (
        with_message(generated(options)),
        "--cell-id 501 --ssb-index 5 --l-max 8 --sfn 6",
    );
    succeeds(&mut polargen(
        bundle.path(),
        &format!("sim --rtl . --channel mib {frame} --messages in --output out"),
    ));
    let sent = fs::read_to_string(bundle.path().join("out")).unwrap();
    assert_eq!(sent, encode(&format!("mib --scramble {frame}")).0);
    succeeds(&mut polargen(bundle.path(), "sim --rtl . --frames 100"));

    let broken = edited(
        options,
        "_scramble",
        "X2_TAPS = 4'b1111",
        "X2_TAPS = 4'b1101",
    );
    let run = output(&mut polargen(
        broken.path(),
        "sim --rtl . --frames 100 --json",
    ));
    let report: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    assert!(
        report["mismatches"].as_u64().unwrap() > 0 && !run.status.success(),
        "{report}"
    );
}

/// The fault shows only if the top bit of c_init is 1, so a proof must cover that bit, and its example must set it.
#[test]
fn prove_covers_every_c_init() {
    let (options, prove) = (
        "--nr sci1 --scramble --parallel 2",
        "prove --rtl . --a 12 --e 40",
    );
    let report = succeeds(&mut polargen(generated(options).path(), prove));
    assert!(
        report.contains("sci1, A = 12, E = 40, every c_init\n") && report.contains("unscrambled"),
        "{report}"
    );

    let broken = edited(
        options,
        "_scramble",
        "(cfg_c_init & WARM_UP",
        "({1'b0, cfg_c_init[29:0]} & WARM_UP",
    );
    let run = output(&mut polargen(broken.path(), &format!("{prove} --json")));
    let report: serde_json::Value = serde_json::from_slice(&run.stdout).unwrap();
    let word = report["inputs"][0]["control_word"].as_str().unwrap();
    assert_eq!(
        (
            report["result"].as_str(),
            u128::from_str_radix(&word[2..], 16).unwrap() >> 94 & 1
        ),
        (Some("wrong"), 1)
    );
}

mod reference {
    use super::*;
    use crate::common::air_cases;

    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn encode_gives_every_frame_on_the_air() {
        let folder = tempfile::tempdir().unwrap();
        let digits = |bits: &[bool]| {
            String::from_iter(
                bits.iter()
                    .map(|&bit| if bit { '1' } else { '0' })
                    .chain(['\n']),
            )
        };
        for case in air_cases() {
            fs::write(folder.path().join("in"), digits(&case.message)).unwrap();
            let run = output(&mut polargen(
                folder.path(),
                &format!("encode --messages in {}", case.options),
            ));
            let [stdout, stderr] =
                [run.stdout, run.stderr].map(|text| String::from_utf8(text).unwrap());
            assert_eq!(
                (stdout, &*stderr),
                (digits(&case.sent), ""),
                "{}",
                case.options
            );
        }
    }
}
