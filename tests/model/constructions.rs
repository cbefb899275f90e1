//! The sets that the constructions choose.

use polargen::Code;
use polargen::Construction::{self, Bhattacharyya, De, Ga, Nr5g, Pw};
use sha2::{Digest, Sha256};

use crate::membership;

pub fn set(n: usize, k: usize, construction: Construction, snr: f64) -> Vec<usize> {
    Code::construct(n, k, construction, snr).unwrap().info_set()
}

/// The `k` indices with the highest scores, ascending.
fn best(n: usize, k: usize, score: impl Fn(usize) -> f64) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..n).collect();
    indices.sort_by(|&i, &j| score(j).total_cmp(&score(i)));
    indices.truncate(k);
    indices.sort_unstable();
    indices
}

/// Users' hardware depends on this set, so it must never change. The mask, with index 1023 first,
/// comes from a separate program that integrates φ at every step and inverts it by bisection.
#[test]
fn the_default_set_is_pinned() {
    let expected = "fffffffffffffffffffffffffffffffefffffffffffffffefffffffcffe8e880\
                    ffffffffffffffe8fffffee8fee8e000fffefee0fe808000e880800000000000\
                    fffffffefffefee8fffefec0f8808000fffce880e8800000e000000000000000\
                    fee8e800c0000000800000000000000080000000000000000000000000000000";
    let mask = membership(&Code::construct(1024, 512, Construction::default(), 2.0).unwrap());
    let digit = |bits: &[bool]| {
        let value = bits.iter().rfold(0, |sum, &bit| 2 * sum + u32::from(bit));
        char::from_digit(value, 16).unwrap()
    };
    assert_eq!(
        mask.chunks(4).rev().map(digit).collect::<String>(),
        expected
    );
}

#[test]
fn bhattacharyya_equals_the_plain_recursion_where_that_keeps_its_precision() {
    for (n, k, snr) in [(64, 20, 0.0), (256, 128, 2.0), (1024, 700, 3.0_f64)] {
        let channel = (-(k as f64) / n as f64 * 10_f64.powf(snr / 10.0)).exp();
        let bound = |index: usize| {
            let step = |z: f64, bit| {
                if index >> bit & 1 == 1 {
                    z * z
                } else {
                    2.0 * z - z * z
                }
            };
            (0..usize::ilog2(n)).rev().fold(channel, step)
        };
        assert_eq!(
            set(n, k, Bhattacharyya, snr),
            best(n, k, |index| -bound(index))
        );
    }
}

#[test]
fn pw_ranks_by_the_beta_expansion_of_the_index() {
    let weight = |index: usize| {
        let ones = (0..10).filter(|bit| index >> bit & 1 == 1);
        ones.map(|bit| 2_f64.powf(0.25).powi(bit)).sum()
    };
    for k in (1..=1024).step_by(31) {
        assert_eq!(set(1024, k, Pw, 0.0), best(1024, k, weight));
    }
}

#[test]
fn nr5g_is_the_sequence_of_the_standard() {
    let mut sets_holding = vec![0; 1024];
    for index in (1..=1024).flat_map(|k| set(1024, k, Nr5g, 0.0)) {
        sets_holding[index] += 1;
    }
    let mut sequence: Vec<usize> = (0..1024).collect();
    sequence.sort_by_key(|&index| sets_holding[index]);
    let numbers: Vec<String> = sequence.iter().map(usize::to_string).collect();
    assert_eq!(
        format!("{:x}", Sha256::digest(numbers.join(","))),
        "fbd7522273e81607ccc6eeaf2feb768ba13d4a14c46cf19bf1275e0714cee3f1"
    );
}

/// Setting any bit of an information index gives another one. For bit 0 that is Proposition 1, and
/// for the top bit it is Proposition 1 of the bit-reversed set.
fn assert_well_ordered(n: usize, k: usize, construction: Construction, snr: f64) {
    let code = Code::construct(n, k, construction, snr).unwrap();
    let mask = membership(&code);
    assert_eq!(code.k(), k);
    for index in code.info_set() {
        for better in (0..n.ilog2()).map(|bit| index | 1 << bit) {
            assert!(
                mask[better],
                "({n},{k}) {construction} at {snr} dB has {index} without {better}"
            );
        }
    }
}

#[test]
fn constructed_codes_obey_proposition_1_and_the_domination_order() {
    for construction in [Ga, De, Bhattacharyya, Pw, Nr5g] {
        for snr in [-30.0, -10.0, -3.0, 2.0, 8.0, 14.0, 20.0, 40.0] {
            for n in [2, 16, 512] {
                for k in [1, n / 8 + 1, n / 2, n - n / 8 - 1, n] {
                    assert_well_ordered(n, k, construction, snr);
                }
            }
        }
    }
}

#[test]
fn long_codes_stay_well_ordered_at_both_ends_of_the_snr_range() {
    for snr in [-10.0, 20.0] {
        assert_well_ordered(1 << 20, 1 << 19, Ga, snr);
        assert_well_ordered(1 << 20, 1 << 19, Bhattacharyya, snr);
        assert_well_ordered(1 << 14, 1 << 13, De, snr);
    }
    assert_well_ordered(1 << 20, 1 << 19, Pw, 0.0);
}

/// Scores that saturated would tie, and the set would then be the highest indices. On a very good
/// channel the right set is that of Reed-Muller: the indices with the most one-bits.
#[test]
fn a_very_good_channel_gives_the_reed_muller_set() {
    let expected: Vec<usize> = (0..2048_usize)
        .filter(|index| index.count_ones() >= 6)
        .collect();
    for construction in [Ga, De, Bhattacharyya] {
        assert_eq!(
            set(2048, 1024, construction, 20.0),
            expected,
            "{construction}"
        );
    }
}

#[test]
fn impossible_requests_are_refused_by_name() {
    for (n, k, construction, snr, reason) in [
        (200, 100, Ga, 2.0, "N = 200 is not a power of two"),
        (8, 0, Ga, 2.0, "K = 0 is out of range"),
        (8, 9, Pw, 2.0, "K = 9 is out of range"),
        (8, 4, Ga, f64::NAN, "design SNR NaN is out of range"),
        (8, 4, De, 100.0, "design SNR 100 is out of range"),
        (2048, 4, Nr5g, 2.0, "N = 1024"),
    ] {
        let error = Code::construct(n, k, construction, snr)
            .unwrap_err()
            .to_string();
        assert!(error.contains(reason), "{error}");
    }
}
