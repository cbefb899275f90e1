//! Lints many encoders, and simulates each under Icarus with stalls, short frames and resets.

use fastrand::Rng;
use polargen::{Core, Target};

use crate::case::{TestCase, constructed_mask, random_mask};
use crate::traffic::{full_traffic, lint_and_simulate, short_traffic};

fn powers_of_two(from: usize, to: usize) -> impl Iterator<Item = usize> {
    (from.ilog2()..=to.ilog2()).map(|log| 1 << log)
}

/// Every N up to 128, with every P up to `widest`.
fn small_shapes(widest: usize) -> impl Iterator<Item = (usize, usize)> {
    powers_of_two(2, 128).flat_map(move |n| powers_of_two(1, n.min(widest)).map(move |p| (n, p)))
}

/// Four information sets: K = 1, K = N, a constructed one, and a random one whose K is odd, so that it is not a
/// multiple of any P above 1.
pub fn masks(n: usize, rng: &mut Rng) -> [Vec<bool>; 4] {
    [
        random_mask(n, 1, rng),
        vec![true; n],
        constructed_mask(n, n / 2),
        random_mask(n, rng.usize(0..n) | 1, rng),
    ]
}

fn every_small_shape(systematic: bool, packed: bool) {
    let rng = &mut Rng::with_seed(1);
    for (n, p) in small_shapes(128) {
        for mask in masks(n, rng) {
            lint_and_simulate(
                &TestCase {
                    systematic,
                    packed,
                    ..TestCase::new(mask, p)
                },
                full_traffic,
                rng,
            );
        }
    }
}

#[test]
fn every_small_systematic_packed_encoder_is_right() {
    every_small_shape(true, true);
}

#[test]
fn every_small_systematic_aligned_encoder_is_right() {
    every_small_shape(true, false);
}

#[test]
fn every_small_non_systematic_packed_encoder_is_right() {
    every_small_shape(false, true);
}

#[test]
fn every_small_non_systematic_aligned_encoder_is_right() {
    every_small_shape(false, false);
}

/// A random information set, with a random choice of the options that can be combined freely.
fn with_random_options(n: usize, p: usize, rng: &mut Rng) -> TestCase {
    let mut case = TestCase {
        systematic: rng.u8(0..4) > 0,
        packed: rng.bool(),
        ascending: rng.bool(),
        emit_u: rng.bool(),
        target: rng.choice(TARGETS).unwrap(),
        ..TestCase::new(random_mask(n, rng.usize(1..=n), rng), p)
    };
    if rng.bool() {
        case.randomize_frozen_values(rng);
    }
    case
}

pub const TARGETS: [Target; 7] = [
    Target::Generic,
    Target::Ice40,
    Target::Ecp5,
    Target::Xilinx,
    Target::Intel,
    Target::Gowin,
    Target::Asic,
];

fn at_run_time(case: TestCase) -> TestCase {
    TestCase {
        runtime: true,
        packed: false,
        ascending: false,
        ..case
    }
}

#[test]
fn ascending_order_keeps_full_rate_with_the_other_options() {
    let rng = &mut Rng::with_seed(2);
    for (n, p) in small_shapes(128) {
        for packed in [false, true] {
            let case = TestCase {
                ascending: true,
                packed,
                ..with_random_options(n, p, rng)
            };
            lint_and_simulate(&case, full_traffic, rng);
        }
    }
}

#[test]
fn a_runtime_code_changes_mask_and_length_with_no_gap() {
    let rng = &mut Rng::with_seed(3);
    for (n, p) in small_shapes(128) {
        for systematic in [false, true] {
            let case = TestCase {
                systematic,
                ..with_random_options(n, p, rng)
            };
            lint_and_simulate(&at_run_time(case), full_traffic, rng);
        }
    }
}

#[test]
fn banks_in_every_kind_of_storage_are_right() {
    let rng = &mut Rng::with_seed(4);
    for target in TARGETS {
        for (n, p) in [(1024, 1), (2048, 4), (4096, 32), (16384, 32)] {
            let case = TestCase {
                target,
                systematic: true,
                ..with_random_options(n, p, rng)
            };
            let fixed = TestCase {
                mask: constructed_mask(n, n / 2 + 3),
                frozen: vec![false; n],
                ..case.clone()
            };
            lint_and_simulate(&fixed, short_traffic, rng);
            let variant = if rng.bool() { at_run_time(case) } else { case };
            lint_and_simulate(
                &TestCase {
                    systematic: rng.bool(),
                    ..variant
                },
                short_traffic,
                rng,
            );
        }
    }
}

/// On an ECP5 these have registers after their block RAMs. The last buffer of messages is deeper than its frame.
#[test]
fn buffers_in_the_block_ram_of_an_ecp5_are_right() {
    let rng = &mut Rng::with_seed(9);
    for (n, k, p) in [(128, 128, 1), (1024, 515, 4), (2048, 1400, 1)] {
        let case = TestCase {
            ascending: true,
            target: Target::Ecp5,
            ..TestCase::new(constructed_mask(n, k), p)
        };
        lint_and_simulate(&case, full_traffic, rng);
    }
}

#[test]
fn wide_and_long_encoders_are_right() {
    let rng = &mut Rng::with_seed(5);
    let shapes = [
        (256, 256),
        (1024, 256),
        (1024, 1024),
        (8192, 512),
        (16384, 2),
        (65536, 64),
        (65536, 1024),
    ];
    for (n, p) in shapes {
        lint_and_simulate(
            &TestCase::new(constructed_mask(n, n / 2 + 1), p),
            short_traffic,
            rng,
        );
        lint_and_simulate(&with_random_options(n, p, rng), short_traffic, rng);
    }
}

#[test]
fn the_delay_lines_of_a_wide_wavefront_are_right_on_ecp5_and_xilinx() {
    let rng = &mut Rng::with_seed(10);
    for target in [Target::Ecp5, Target::Xilinx] {
        for (n, p) in [(64, 64), (256, 64), (512, 128), (1024, 256)] {
            lint_and_simulate(
                &TestCase {
                    target,
                    systematic: true,
                    ..with_random_options(n, p, rng)
                },
                full_traffic,
                rng,
            );
        }
        lint_and_simulate(
            &TestCase {
                target,
                runtime: true,
                packed: false,
                ..TestCase::new(vec![true; 256], 64)
            },
            full_traffic,
            rng,
        );
    }
}

#[test]
fn the_two_pass_baseline_encodes_constructed_codes() {
    let rng = &mut Rng::with_seed(6);
    for (n, p) in [(2, 2), (8, 1), (64, 4), (1024, 2), (1024, 32), (16384, 32)] {
        let case = TestCase::new(constructed_mask(n, n / 2), p);
        let case = TestCase {
            core: Core::TwoPass,
            packed: false,
            target: Target::Ice40,
            ..case
        };
        lint_and_simulate(&case, short_traffic, rng);
    }
}

#[cfg(feature = "rust-hdl")]
mod paper {
    use super::*;

    fn on_paper(case: TestCase) -> TestCase {
        TestCase {
            core: Core::Paper,
            ..case
        }
    }

    #[test]
    fn every_small_encoder_is_right() {
        let rng = &mut Rng::with_seed(7);
        for (n, p) in small_shapes(2) {
            for (systematic, packed) in [(true, true), (true, false), (false, true), (false, false)]
            {
                for mask in masks(n, rng) {
                    let case = TestCase {
                        systematic,
                        packed,
                        ..TestCase::new(mask, p)
                    };
                    lint_and_simulate(&on_paper(case), full_traffic, rng);
                }
            }
        }
    }

    #[test]
    fn the_encoder_is_right_with_random_options() {
        let rng = &mut Rng::with_seed(8);
        for (n, p) in small_shapes(2).chain([(1024, 2), (2048, 1)]) {
            let traffic = if n > 128 { short_traffic } else { full_traffic };
            let case = on_paper(with_random_options(n, p, rng));
            lint_and_simulate(
                &TestCase {
                    ascending: true,
                    ..case.clone()
                },
                traffic,
                rng,
            );
            lint_and_simulate(
                &TestCase {
                    ascending: false,
                    emit_u: true,
                    ..case.clone()
                },
                traffic,
                rng,
            );
            lint_and_simulate(&at_run_time(case), traffic, rng);
        }
    }
}
