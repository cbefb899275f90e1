//! `polargen::ber`, against theory and against the output of `polargen ber`.

use std::path::Path;

use polargen::Code;
use polargen::Construction::Ga;
use polargen::ber::Simulation;
use serde_json::{Value, json};

use crate::common::{polargen, succeeds};

#[test]
fn the_library_gives_the_counts_and_rates_of_the_command() {
    let plain = Code::construct(64, 32, Ga, 2.0).unwrap();
    let shortened = Code::construct_shortened(100, 60, Ga, 2.0).unwrap();
    let shortened = shortened.with_crc("crc6".parse().unwrap()).unwrap();
    let (reversed, short) = (
        plain.clone().bit_reversed(),
        Code::construct(16, 8, Ga, 2.0).unwrap(),
    );
    let new = Simulation::default;
    for (options, code, simulation, ebn0_db) in [
        ("--n 64 --snr 2", &plain, new(), 2.0),
        (
            "--n 64 --snr 0.3 --seed 7",
            &plain,
            new().seed(7),
            0.1 + 0.2,
        ),
        ("--n 64 --snr 0 --errors 5", &plain, new().errors(5), -0.0),
        ("--n 64 --snr 3 --frames 70", &plain, new().frames(70), 3.0),
        ("--n 64 --snr 2 --bit-reversed", &reversed, new(), 2.0),
        ("--n 16 --snr 20", &short, new(), 20.0),
        (
            "--shorten-to 100 --k 60 --crc crc6 --list 4 --snr 2",
            &shortened,
            new().list(4),
            2.0,
        ),
    ] {
        let mut command = polargen(Path::new("."), &format!("ber --json {options}"));
        let report: Value = succeeds(&mut command).parse().unwrap();
        let rates = simulation.run(code, ebn0_db).unwrap();
        let found = json!({
            "ebn0_db": rates.ebn0_db,
            "frames": rates.frames, "frame_errors": rates.frame_errors, "bit_errors": rates.bit_errors,
            "fer": rates.fer, "ber": rates.ber,
            "fer_interval": rates.fer_interval, "ber_interval": rates.ber_interval,
        });
        for (key, value) in found.as_object().unwrap() {
            assert_eq!(value, &report["points"][0][key], "{key} of {options}");
        }
    }
}

#[test]
fn uncoded_bits_have_the_error_rate_of_bpsk() {
    let uncoded = Code::from_info_set(16, 0..16).unwrap();
    let rates = Simulation::default()
        .errors(10_000)
        .run(&uncoded, 4.0)
        .unwrap();
    // Q(sqrt(2 Eb/N0)) at 4 dB. A frame is right only if all of its 16 bits are.
    let ber = 1.250e-2_f64;
    assert!((rates.ber / ber - 1.0).abs() < 0.04, "{rates:?}");
    assert!(
        (rates.fer / (1.0 - (1.0 - ber).powi(16)) - 1.0).abs() < 0.04,
        "{rates:?}"
    );
}

#[test]
fn a_setting_out_of_range_is_an_error_and_one_at_the_limit_is_not() {
    let (code, new) = (Code::from_info_set(2, [1]).unwrap(), Simulation::default);
    for (simulation, ebn0_db, words) in [
        (new().list(0), 1.0, "list size 0"),
        (new().list(33), 1.0, "from 1 to 32"),
        (new().errors(0), 1.0, "limit on frame errors is 0"),
        (new().frames(0), 1.0, "limit on frames is 0"),
        (new(), f64::NAN, "from -30 to 40"),
        (new(), f64::NEG_INFINITY, "from -30 to 40"),
        (new(), 40.1, "from -30 to 40"),
    ] {
        let error = simulation.run(&code, ebn0_db).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    let noisy = new().list(32).errors(1).frames(u64::MAX).run(&code, -30.0);
    assert_eq!(noisy.unwrap().frame_errors, 1);
    let quiet = new().errors(u64::MAX).frames(1).run(&code, 40.0).unwrap();
    assert_eq!((quiet.frames, quiet.frame_errors), (1, 0));
}
