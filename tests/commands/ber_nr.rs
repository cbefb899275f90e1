//! `ber --nr`, against published curves and against theory.

use polargen::ber::Simulation;
use polargen::nr::{Channel, Code};

use crate::ber::{number, points};
use crate::common::{fails, generated, polargen, succeeds};

/// The published figures are for QPSK, whose symbol has two of the E bits.
fn ebn0(esn0: f64, a: usize, e: usize) -> f64 {
    esn0 - 10.0 * (2.0 * a as f64 / e as f64).log10()
}

/// These are the block error rates in the folder `results` of R. G. Maunder's polar-3gpp-matlab, at commit 7243b64. They
/// are for min-sum decoding, and each has 1000 errors.
#[test]
fn the_pbch_has_its_published_error_rates() {
    for (list, esn0, published) in [
        (1, -9.0, 0.5882),
        (1, -7.0, 0.0735),
        (1, -6.0, 0.01017),
        (8, -10.0, 0.4272),
        (8, -9.0, 0.1210),
        (8, -8.5, 0.0469),
    ] {
        let point = &points(&format!(
            "--nr pbch --list {list} --snr {} --errors 1000",
            ebn0(esn0, 32, 864)
        ))[0];
        // With 1000 errors on each side, three standard deviations are 13%.
        assert!(
            (0.87..1.15).contains(&(number(point, "fer") / published)),
            "{published}: {point}"
        );
    }
}

/// The same source gives the Es/N0 at which a list of 8 reaches an error rate of 10^-3, from 100 errors per point. These
/// codes have parity-check bits, puncturing and shortening.
#[test]
fn the_control_channels_cross_a_thousandth_within_a_quarter_of_a_decibel_of_the_published_point() {
    for (channel, a, e, esn0) in [
        ("uci", 12, 216, -5.43),
        ("uci", 64, 216, 0.72),
        ("dci", 40, 108, 3.85),
    ] {
        let (from, to) = (ebn0(esn0 - 0.25, a, e), ebn0(esn0 + 0.26, a, e));
        let points = points(&format!(
            "--nr {channel} --a {a} --e {e} --list 8 --snr {from}:0.5:{to} --errors 40"
        ));
        assert!(
            number(&points[0], "fer") > 1e-3 && number(&points[1], "fer") < 1e-3,
            "{channel} {a}: {points:?}"
        );
    }
}

fn fer(channel: Channel, a: usize, e: usize, ebn0_db: f64) -> f64 {
    let simulation = Simulation::default().list(2).errors(2000);
    simulation
        .run_nr(&Code::new(channel, a, e).unwrap(), ebn0_db)
        .unwrap()
        .fer
}

/// With 2000 errors on each side, three standard deviations are 10%.
fn assert_close(one: f64, other: f64) {
    assert!((0.9..1.11).contains(&(one / other)), "{one} and {other}");
}

#[test]
fn a_uci_without_rate_matching_has_the_error_rate_of_its_plain_code() {
    let plain = &points(
        "--n 128 --k 51 --construction nr5g --non-systematic --crc crc11 --list 2 --snr 2 --errors 2000",
    )[0];
    assert_close(fer(Channel::Uci, 40, 128, 2.0), number(plain, "fer"));
}

/// Each copy then has less energy, and adding the copies gets all of it back.
#[test]
fn sending_every_bit_three_times_changes_nothing_at_the_same_energy_per_bit() {
    assert_close(
        fer(Channel::Uci, 20, 768, 1.5),
        fer(Channel::Uci, 20, 256, 1.5),
    );
}

#[test]
fn a_frame_of_two_code_blocks_is_wrong_if_either_of_them_is() {
    let half = fer(Channel::Uci, 180, 544, 1.0);
    assert_close(
        fer(Channel::Uci, 360, 1088, 1.0),
        1.0 - (1.0 - half).powi(2),
    );
}

#[test]
fn the_other_channels_have_the_error_rates_of_the_same_code_blocks() {
    let dci = fer(Channel::Dci, 35, 200, 2.5);
    assert_close(fer(Channel::Sci1, 35, 200, 2.5), dci);
    assert_close(fer(Channel::Sci2, 35, 200, 2.5), dci);
    // Eb counts only the 24 bits of the message.
    assert_close(
        fer(Channel::Mib, 24, 864, ebn0(-9.0, 24, 864)),
        fer(Channel::Pbch, 32, 864, ebn0(-9.0, 32, 864)),
    );
}

#[test]
fn the_frame_options_choose_the_code_of_a_manifest() {
    let bundle = generated("--nr dci,psbch --scramble");
    let report = succeeds(&mut polargen(
        bundle.path(),
        "ber --from . --channel psbch --snr 2",
    ));
    assert!(
        report.starts_with("5G NR psbch, A = 32, E = 1782, N = 512, repetition; SC\n"),
        "{report}"
    );
    for (options, part) in [
        ("--from .", "--channel"),
        ("--nr dci --a 40", "--e"),
        ("--nr dci --e 108", "--a"),
        ("--nr pbch --code 1", "--code"),
        ("--n 64 --e 108", "--e"),
    ] {
        let error = fails(&mut polargen(bundle.path(), &format!("ber {options}")));
        assert!(error.contains(part), "{options}: {error}");
    }
}
