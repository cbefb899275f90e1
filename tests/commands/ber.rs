//! `ber`: its rates against theory and published curves, its limits, and its reports.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use serde_json::Value;

use crate::common::{fails, output, polargen, succeeds, tool};

fn points_on(threads: usize, options: &str) -> Vec<Value> {
    let mut command = polargen(Path::new("."), &format!("ber --json {options}"));
    let report: Value = succeeds(command.env("RAYON_NUM_THREADS", threads.to_string()))
        .parse()
        .unwrap();
    report["points"].as_array().unwrap().clone()
}

pub fn points(options: &str) -> Vec<Value> {
    points_on(2, options)
}

pub fn number(point: &Value, key: &str) -> f64 {
    point[key].as_f64().unwrap()
}

/// With K = N nothing is coded, and with K = 1 the code is a repetition, which gains nothing.
#[test]
fn uncoded_and_repeated_bits_have_the_error_rate_of_bpsk() {
    // Q(sqrt(2 Eb/N0)) at 0 and 4 dB.
    for code in [
        "--n 16 --k 16",
        "--n 64 --k 1",
        "--shorten-to 11 --k 11 --list 4",
    ] {
        let points = points(&format!("{code} --snr 0:4:4 --errors 10000"));
        for (point, expected) in points.iter().zip([7.865e-2, 1.250e-2]) {
            assert!(
                (number(point, "ber") / expected - 1.0).abs() < 0.04,
                "{code}: {point}"
            );
        }
        assert_eq!(points.len(), 2);
    }
}

#[test]
fn the_confidence_intervals_contain_the_true_rates_about_95_times_in_100() {
    let (ber, fer) = (7.865e-2, 1.0 - (1.0_f64 - 7.865e-2).powi(4));
    let points = points("--n 4 --k 4 --snr 0:0.000001:0.000399 --frames 400 --errors 400");
    assert_eq!(points.len(), 400);
    for (key, rate) in [("fer_interval", fer), ("ber_interval", ber)] {
        let holds =
            |point: &&Value| (point[key][0].as_f64()..point[key][1].as_f64()).contains(&Some(rate));
        let count = points.iter().filter(holds).count();
        assert!((366..=393).contains(&count), "{key}: {count} of 400");
    }
}

#[test]
fn crc_aided_list_decoding_beats_successive_cancellation() {
    let points = points("--n 256 --k 139 --crc crc11 --list 1,8 --snr 2");
    assert_eq!(
        [number(&points[0], "list"), number(&points[1], "list")],
        [1.0, 8.0]
    );
    assert!(
        number(&points[1], "fer") < number(&points[0], "fer") / 4.0,
        "{points:?}"
    );
}

/// The two codes differ by a permutation, which does not change the error rate on the memoryless AWGN channel.
#[test]
fn a_bit_reversed_set_has_the_error_rate_of_the_natural_one() {
    let folder = tempfile::tempdir().unwrap();
    let values = folder.path().join("values.txt");
    std::fs::write(&values, "0110100111".repeat(8)).unwrap();
    for more in [
        String::new(),
        "--non-systematic --crc crc6 --list 4".to_owned(),
        format!("--crc crc6 --list 2 --frozen-values {}", values.display()),
    ] {
        let options = format!("--n 128 --k 48 --snr 2 --errors 1000 {more}");
        let natural = &points(&options)[0];
        let reversed = &points(&format!("{options} --bit-reversed"))[0];
        assert_eq!(natural["decoding_order"], "natural");
        assert_eq!(reversed["decoding_order"], "bit-reversed");
        // With 1000 errors on each side, three standard deviations are 13%.
        let ratio = number(reversed, "fer") / number(natural, "fer");
        assert!((0.87..1.15).contains(&ratio), "{more}: {ratio}");
    }
}

#[test]
fn the_decoding_order_follows_the_set_and_not_the_option_that_gave_it() {
    let folder = tempfile::tempdir().unwrap();
    let run = |args: &str| succeeds(&mut polargen(folder.path(), args));
    let table = |options: &str| {
        let report = run(&format!("ber --snr 3 {options}"));
        let (heading, table) = report.split_once('\n').unwrap();
        assert!(heading.ends_with("SC in bit-reversed order"), "{heading}");
        table.to_owned()
    };
    for length in ["--n 128", "--shorten-to 100"] {
        let code = format!("{length} --k 48 --bit-reversed");
        run(&format!("info {code} --write-info-set set.txt"));
        run(&format!("gen {length} --info-set set.txt"));
        let expected = table(&code);
        assert_eq!(table(&format!("{length} --info-set set.txt")), expected);
        assert_eq!(table("--from out/polar_encoder.json"), expected);
        // Uncoded, 48 bits have a FER of 0.67 at 3 dB.
        assert!(number(&points(&format!("{code} --snr 3"))[0], "fer") < 0.05);
    }
    run("info --n 128 --bit-reversed --write-info-set set.txt");
    let twice = run("ber --snr 3 --n 128 --info-set set.txt --bit-reversed");
    assert!(twice.contains("SC in natural order"), "{twice}");
}

/// The expected rates are those of release 25155f4, which had the plain decoder and another source of noise.
#[test]
fn the_rates_agree_with_those_of_the_plain_decoder() {
    for (options, fer, ber) in [
        ("--n 128 --k 48 --snr 3", 1.59e-2, 2.17e-3),
        (
            "--shorten-to 100 --k 60 --crc crc6 --list 4 --snr 2",
            1.18e-1,
            1.58e-2,
        ),
    ] {
        // With 10,000 errors on each side, three standard deviations are 4% of the FER and 5% of the BER.
        let point = &points(&format!("{options} --errors 10000"))[0];
        assert!((number(point, "fer") / fer - 1.0).abs() < 0.04, "{point}");
        assert!((number(point, "ber") / ber - 1.0).abs() < 0.05, "{point}");
    }
}

/// QEMU plays the oldest kind of x86-64 processor, and one that has AVX2.
#[test]
#[cfg_attr(
    not(all(target_arch = "x86_64", target_os = "linux")),
    ignore = "needs Linux on x86-64"
)]
fn one_seed_gives_the_same_counts_with_any_instruction_set() {
    for options in [
        "--n 128 --k 48 --snr 2",
        "--shorten-to 100 --k 60 --crc crc6 --list 4,32 --snr 1 --errors 30",
    ] {
        for cpu in ["qemu64", "Haswell"] {
            let mut emulated = tool(Path::new("."), &format!("qemu-x86_64 -cpu {cpu}"));
            emulated.args([env!("CARGO_BIN_EXE_polargen"), "ber", "--json"]);
            let report: Value = succeeds(emulated.args(options.split(' '))).parse().unwrap();
            assert_eq!(report["points"], Value::from(points(options)), "{cpu}");
        }
    }
}

#[test]
fn one_seed_gives_the_same_counts_on_any_number_of_threads() {
    let options = "--shorten-to 100 --k 60 --crc crc6 --list 4 --snr 1:1:3";
    let alone = points_on(1, options);
    assert!(alone.iter().all(|point| point["frame_errors"] == 100));
    assert_eq!(points_on(5, options), alone);
    assert_eq!(points(&options.replace("1:1:3", "3"))[0], alone[2]);
    assert_ne!(points(&format!("{options} --seed 2")), alone);
}

#[test]
fn a_curve_ends_at_a_point_without_errors_unless_the_frame_count_is_given() {
    let frames =
        |options: &str| Vec::from_iter(points(options).iter().map(|point| number(point, "frames")));
    assert_eq!(frames("--n 16 --snr 20:1:22"), [100_000.0]);
    assert_eq!(frames("--n 16 --snr 20:1:22 --frames 70"), [70.0; 3]);
}

#[test]
fn several_codes_share_a_plot_with_their_names_and_a_logarithmic_axis() {
    let folder = tempfile::tempdir().unwrap();
    let table = succeeds(&mut polargen(
        folder.path(),
        "ber --n 64 --k 16,48 --code 0,1 --snr -1:2:3 --plot p.svg",
    ));
    assert_eq!(table.lines().count(), 2 * (2 + 3), "{table}");
    let svg = std::fs::read_to_string(folder.path().join("p.svg")).unwrap();
    for words in [
        "(64, 16) systematic",
        "(64, 48) systematic",
        "1e-1",
        "1e-2",
        "Eb/N0",
    ] {
        assert!(svg.contains(words), "{words}");
    }
    succeeds(
        tool(folder.path(), "python3 -c").arg("import xml.dom.minidom as xml; xml.parse('p.svg')"),
    );
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_finished_points() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = polargen(
        folder.path(),
        "ber --n 64 --snr 0:30:30 --frames 1000000000000 --json --plot p.svg",
    );
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().starts_with("  0.00")));
    output(tool(folder.path(), "sh -c").arg(format!("kill -INT {}", child.id())));
    let run = child.wait_with_output().unwrap();
    let report: Value = serde_json::from_slice(&run.stdout).unwrap();
    assert_eq!(
        (
            run.status.code(),
            report["points"].as_array().unwrap().len()
        ),
        (Some(1), 1)
    );
    assert!(folder.path().join("p.svg").is_file());
}

#[test]
fn a_wrong_option_is_refused_before_any_frame() {
    for (options, words) in [
        ("--snr 1:3", "FROM:STEP:TO"),
        ("--snr 3:1:1", "must ascend"),
        ("--snr 1:0:2", "must ascend"),
        ("--snr nan", "from -30 to 40"),
        ("--list 33", "1..=32"),
        ("--errors 0", "--errors"),
        ("--code 1", "1 code"),
        ("--plot p.png", ".svg"),
        ("--plot absent/p.svg", "a folder that exists"),
    ] {
        let stderr = fails(&mut polargen(
            Path::new("."),
            &format!("ber --n 64 {options}"),
        ));
        assert!(stderr.contains(words), "{options}: {stderr}");
    }
}

mod reference {
    use super::{number, points};
    use crate::common::reference_data;

    /// `scripts/error-rates` runs the whole curves.
    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn quick_points_agree_with_the_published_curves() {
        for (file, options, snr) in [
            ("n1024-k512-nr5g-sc", "--n 1024 --construction nr5g", "2.00"),
            ("n128-k96-ga-sc", "--n 128 --k 96 --design-snr 3", "3.00"),
            (
                "n128-k96-ga-sc-nonsys",
                "--n 128 --k 96 --design-snr 3 --non-systematic",
                "3.00",
            ),
            (
                "e320-k160-ga-crc24-list32",
                "--shorten-to 320 --k 160 --crc crc24a --list 32 --design-snr 0.79",
                "1.50",
            ),
            (
                "n2048-k1056-ga-crc32-list8",
                "--n 2048 --k 1056 --crc crc32 --list 8 --design-snr 1.07",
                "1.20",
            ),
        ] {
            let text =
                std::fs::read_to_string(reference_data("error-rates").join(format!("{file}.csv")))
                    .unwrap();
            let row: Vec<&str> = text
                .lines()
                .find(|line| line.starts_with(snr))
                .unwrap()
                .split(',')
                .collect();
            let point = &points(&format!("{options} --snr {snr} --errors 400"))[0];
            // Each side has a few hundred errors, so three standard deviations are about a quarter.
            for (key, published) in [("ber", row[4]), ("fer", row[5])] {
                let ratio = number(point, key) / published.parse::<f64>().unwrap();
                assert!(
                    (0.75..1.33).contains(&ratio),
                    "{file}: {key} is {ratio} times the published one"
                );
            }
        }
    }
}
