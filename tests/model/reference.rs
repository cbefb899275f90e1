//! The constructions and the model against other people's results, in `POLARGEN_REFERENCE_DATA`.

use std::path::Path;

use polargen::Code;
use polargen::Construction::{De, Ga, Nr5g};
use polargen::ber::Simulation;

use crate::common::reference_data;
use crate::constructions::set;
use crate::encode::parse_bits;

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn read_indices(path: &Path) -> Vec<usize> {
    let parse = |word: &str| word.parse().unwrap();
    read(path).split_whitespace().map(parse).collect()
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn de_equals_tal_vardy_and_ga_is_within_two_indices() {
    let folder = reference_data("code-files");
    for (file, n, k) in [
        ("aff3ct_N256_awgn_s0.724.pc", 256, 128),
        ("aff3ct_N1024_awgn_s1.075.pc", 1024, 341),
    ] {
        let sigma: f64 = read(&folder.join(file))
            .lines()
            .nth(2)
            .unwrap()
            .trim()
            .parse()
            .unwrap();
        let snr = 10.0 * (n as f64 / (2.0 * k as f64 * sigma * sigma)).log10();
        let expected = read_indices(&folder.join(format!("{file}.k{k}.info.txt")));
        assert_eq!(set(n, k, De, snr), expected, "{file}");
        let mut strays = set(n, k, Ga, snr);
        strays.retain(|index| !expected.contains(index));
        assert!(strays.len() <= 2, "{file}: {strays:?}");
    }
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn nr5g_equals_a_5g_tool_at_a_shorter_length() {
    let vectors = reference_data("vectors");
    let expected = read_indices(&vectors.join("py3gpp-n512-k56-nonsys/info.txt"));
    assert_eq!(set(512, 56, Nr5g, 0.0), expected);
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn codewords_equal_those_of_other_encoders() {
    let vectors = reference_data("vectors");
    let mut frames = 0;
    for case in std::fs::read_dir(vectors).unwrap() {
        let case = case.unwrap().path();
        let (messages, codewords) = (
            read(&case.join("messages.txt")),
            read(&case.join("codewords.txt")),
        );
        let n = codewords.lines().next().unwrap().len();
        let mut code = Code::from_info_set(n, read_indices(&case.join("info.txt"))).unwrap();
        if case.to_string_lossy().ends_with("-nonsys") {
            code = code.non_systematic();
        }
        let frozen = case.join("frozen_values.txt");
        if frozen.exists() {
            code = code
                .with_frozen_values(&parse_bits(&read(&frozen)))
                .unwrap();
        }
        assert_eq!(messages.lines().count(), codewords.lines().count());
        for (message, codeword) in messages.lines().zip(codewords.lines()) {
            let frame = code.encode(&parse_bits(message)).unwrap();
            assert!(frame.x() == parse_bits(codeword), "{}", case.display());
            frames += 1;
        }
    }
    assert!(frames > 0, "the reference data has no vectors");
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn the_simulated_error_rates_agree_with_a_published_curve() {
    let curve = read(&reference_data("error-rates").join("n128-k96-ga-sc.csv"));
    let row = curve.lines().find(|line| line.starts_with("3.00")).unwrap();
    let published = |column: usize| row.split(',').nth(column).unwrap().parse::<f64>().unwrap();
    let code = Code::construct(128, 96, Ga, 3.0).unwrap();
    let rates = Simulation::default().errors(400).run(&code, 3.0).unwrap();
    // Each side has a few hundred errors, so three standard deviations are about a quarter.
    for ratio in [rates.ber / published(4), rates.fer / published(5)] {
        assert!((0.75..1.33).contains(&ratio), "{rates:?} against {row}");
    }
}
