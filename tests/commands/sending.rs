//! `--codeword-order`, `--puncture-to` and `--pattern` in the commands.

use std::fs;
use std::path::Path;

use crate::common::{edit, fails, polargen, succeeds, tool, tree};

/// A new folder with patterns for a codeword of at least 24 bits.
fn with_patterns() -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, position: fn(usize) -> usize, count: usize| {
        let lines = (0..count).map(|place| format!("{}\n", position(place)));
        fs::write(folder.path().join(name), String::from_iter(lines)).unwrap();
    };
    write("mixed.txt", |place| 7 * place % 24, 24);
    write("round.txt", |place| 5 * place % 23, 75);
    write("uneven.txt", |place| place * place / 3 % 24, 40);
    write("straight.txt", |place| place, 24);
    folder
}

/// `prove` holds the bits to the definition, and the cycles per frame and the latency to the datasheet.
#[test]
fn prove_passes_every_way_of_sending() {
    let folder = with_patterns();
    for options in [
        "--n 32 --codeword-order bit-reversed --parallel 8",
        "--puncture-to 21 --parallel 4 --input aligned",
        "--puncture-to 17 --codeword-order bit-reversed --parallel 4 --crc 0xB --non-systematic",
        "--puncture-to 27,9 --codeword-order bit-reversed --parallel 4 --id-bits 2",
        "--shorten-to 24 --codeword-order bit-reversed --pattern round.txt --parallel 4 --target asic",
        "--puncture-to 24 --pattern uneven.txt --k 22 --parallel 32 --bus-width 8",
        "--puncture-to 24 --pattern mixed.txt --pattern uneven.txt --parallel 8",
        "--shorten-to 24 --pattern round.txt --core unrolled",
    ] {
        let report = succeeds(&mut polargen(
            folder.path(),
            &format!("prove --frames 6 {options}"),
        ));
        assert!(
            report.ends_with("  PROVED with seed 1\n"),
            "{options}: {report}"
        );
    }
}

#[test]
fn prove_and_sim_reject_rtl_that_sends_other_bits() {
    let folder = with_patterns();
    let folder = folder.path();
    succeeds(&mut polargen(
        folder,
        "gen --puncture-to 24 --pattern round.txt --parallel 8 --out .",
    ));
    edit(
        folder,
        "_repeat_laps",
        "repeating ? again :",
        "repeating ? again >> 1 :",
    );
    for command in ["prove", "sim"] {
        let error = fails(&mut polargen(folder, &format!("{command} --rtl .")));
        assert!(
            error.contains("frame 0, bit ") && error.contains(" of x"),
            "{error}"
        );
    }
}

#[test]
fn a_pattern_longer_than_n_widens_the_output_of_the_unrolled_core() {
    let folder = with_patterns();
    let folder = folder.path();
    // The systematic code with K = E sends its message as it is.
    let options = "--shorten-to 24 --k 24 --pattern round.txt --core unrolled";
    succeeds(&mut polargen(folder, &format!("gen {options} --out .")));
    let manifest: serde_json::Value = fs::read_to_string(folder.join("polar_encoder.json"))
        .unwrap()
        .parse()
        .unwrap();
    let width = |name: &str| {
        manifest["ports"]
            .as_array()
            .unwrap()
            .iter()
            .find(|port| port["name"] == name)
            .unwrap()["width"]
            .clone()
    };
    assert_eq!([width("s_axis_tdata"), width("m_axis_tdata")], [32, 75]);

    let message = 0x00c5_a931_u128;
    let sent: u128 = (0..75)
        .map(|place| (message >> (5 * place % 23) & 1) << place)
        .sum();
    fs::write(folder.join("beats.txt"), format!("{message:08x}\n")).unwrap();
    let files = "--from . --format beats --messages beats.txt";
    assert_eq!(
        succeeds(&mut polargen(folder, &format!("encode {files}"))),
        format!("{sent:019x}\n")
    );
    succeeds(&mut polargen(
        folder,
        &format!("sim {files} --output got.txt"),
    ));
    assert_eq!(
        fs::read_to_string(folder.join("got.txt")).unwrap(),
        format!("{sent:019x}\n")
    );
    succeeds(&mut tool(
        folder,
        "iverilog -g2005 -o tb.vvp -f polar_encoder.f tb/polar_encoder_tb.v",
    ));
    assert!(
        succeeds(&mut tool(folder, "vvp tb.vvp"))
            .lines()
            .any(|line| line == "PASS")
    );
}

#[test]
fn a_combination_that_cannot_be_built_names_both_options_and_the_way_out() {
    let folder = with_patterns();
    fs::write(folder.path().join("long.txt"), "0 5\n".repeat(20_000)).unwrap();
    fs::write(folder.path().join("heavy.txt"), "0\n".repeat(20_000) + "5").unwrap();
    fs::write(folder.path().join("low.txt"), "0 1 2").unwrap();
    fs::write(folder.path().join("high.txt"), "4 5 6 7").unwrap();
    let paper = cfg!(feature = "rust-hdl").then_some((
        "--n 32 --pattern uneven.txt --core paper",
        ["--core paper", "--pattern", "use --core lanes"],
    ));
    for (options, words) in [
        (
            "--shorten-to 20 --puncture-to 20",
            ["--shorten-to", "--puncture-to", "give one"],
        ),
        (
            "--puncture-to 20 --n 64",
            ["--puncture-to 20", "--n is 64", "remove --n"],
        ),
        (
            "--puncture-to 20,30 --k 1,2,3",
            ["--puncture-to", "--k", "one for each"],
        ),
        (
            "--n 32 --pattern mixed.txt --order descending",
            ["--pattern", "--order descending", "--order ascending"],
        ),
        (
            "--puncture-to 20 --runtime-code",
            ["--puncture-to", "--runtime-code", "remove one"],
        ),
        (
            "--n 32 --codeword-order bit-reversed --runtime-code",
            ["--codeword-order", "--runtime-code", "remove one"],
        ),
        (
            "--n 32 --pattern mixed.txt --runtime-code",
            ["--pattern", "--runtime-code", "remove one"],
        ),
        (
            "--n 32 --pattern mixed.txt --emit-u",
            ["--pattern", "--emit-u", "remove --emit-u"],
        ),
        (
            "--nr dci --puncture-to 20",
            ["--nr", "--puncture-to", "remove"],
        ),
        (
            "--nr dci --pattern mixed.txt",
            ["--nr", "--pattern", "remove"],
        ),
        (
            "--n 32 --pattern long.txt --core unrolled",
            ["--core unrolled", "--pattern", "use --core lanes"],
        ),
        (
            "--n 8 --info-set low.txt --pattern high.txt --core unrolled",
            ["--core unrolled", "--pattern", "send a bit"],
        ),
        (
            "--n 1024 --pattern heavy.txt --parallel 1024",
            ["--pattern", "--parallel 1024", "lower --parallel"],
        ),
    ]
    .into_iter()
    .chain(paper)
    {
        let error = fails(&mut polargen(folder.path(), &format!("gen {options}")));
        assert!(
            words.iter().all(|word| error.contains(word)),
            "{options}: {error}"
        );
    }
    assert!(!folder.path().join("out").exists());
}

/// The Verilog of each module, without its comments.
fn logic(folder: &Path, options: &str) -> Vec<String> {
    let out = tempfile::tempdir().unwrap();
    succeeds(polargen(folder, &format!("gen {options} --out")).arg(out.path()));
    let code = |bytes: Vec<u8>| {
        let text = String::from_utf8(bytes).unwrap();
        String::from_iter(text.lines().filter_map(|line| line.split("//").next()))
    };
    tree(&out.path().join("rtl"))
        .into_values()
        .map(code)
        .collect()
}

#[test]
fn options_that_change_nothing_cost_no_logic() {
    let folder = with_patterns();
    for (plain, same) in [
        ("--n 32", "--puncture-to 32 --codeword-order natural"),
        (
            "--shorten-to 24 --order ascending",
            "--shorten-to 24 --pattern straight.txt",
        ),
    ] {
        assert_eq!(
            logic(folder.path(), plain),
            logic(folder.path(), same),
            "{same}"
        );
    }
}

#[test]
fn bit_reversed_order_needs_no_rom_at_any_size() {
    for options in [
        "--n 64 --parallel 32",
        "--n 65536 --parallel 16",
        "--puncture-to 3000,2500 --parallel 8",
        "--shorten-to 777 --parallel 4 --order ascending",
    ] {
        let modules = logic(
            Path::new("."),
            &format!("{options} --construction pw --codeword-order bit-reversed"),
        );
        let tables = Vec::from_iter(
            modules
                .iter()
                .filter(|module| module.contains("assign value[")),
        );
        assert!(
            !tables.is_empty() && tables.iter().all(|table| !table.contains("stored")),
            "{options}"
        );
    }
}

mod reference {
    use super::*;
    use crate::common::reference_data;

    /// The vectors are stored in natural order. GNU Radio's own output has x_i at the bit reversal of i.
    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn one_option_gives_the_codewords_of_gnu_radio() {
        let (scratch, mut cases) = (tempfile::tempdir().unwrap(), 0);
        for entry in fs::read_dir(reference_data("vectors")).unwrap() {
            let (name, case) = entry
                .map(|entry| (entry.file_name().into_string().unwrap(), entry.path()))
                .unwrap();
            if !name.starts_with("gnuradio") {
                continue;
            }
            let stored = fs::read_to_string(case.join("codewords.txt")).unwrap();
            let n = stored.lines().next().unwrap().len();
            let as_sent = |x: &str| {
                let bit = |place: usize| {
                    char::from(x.as_bytes()[place.reverse_bits() >> (usize::BITS - n.ilog2())])
                };
                String::from_iter((0..n).map(bit).chain(['\n']))
            };
            let sent = String::from_iter(stored.lines().map(as_sent));
            assert_ne!(sent, stored);

            let mut options = format!(
                "--n {n} --info-set info.txt --codeword-order bit-reversed --messages messages.txt"
            );
            if name.ends_with("-nonsys") {
                options += " --non-systematic";
            }
            if case.join("frozen_values.txt").exists() {
                options += " --frozen-values frozen_values.txt";
            }
            assert_eq!(
                succeeds(&mut polargen(&case, &format!("encode {options}"))),
                sent,
                "{name}"
            );
            let got = scratch.path().join(&name);
            succeeds(polargen(&case, &format!("sim {options} --parallel 4 --output")).arg(&got));
            assert_eq!(fs::read_to_string(got).unwrap(), sent, "{name}");
            cases += 1;
        }
        assert!(
            cases >= 4,
            "the reference data has only {cases} cases of GNU Radio"
        );
    }
}
