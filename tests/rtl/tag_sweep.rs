//! Simulates encoders with tags under Icarus. The checks of throughput also show that the queue of tags is deep enough.

use fastrand::Rng;
use polargen::{Core, Target};

use crate::case::{TestCase, random_mask};
use crate::link_sweep::{link, random_crc};
use crate::link_traffic::traffic_with_backlog;
use crate::testbench::Scenario;
use crate::traffic::{drained, frame, full_traffic, lint_and_simulate};
use crate::unrolled_sweep::unrolled;

fn with_tags(case: TestCase, rng: &mut Rng) -> TestCase {
    TestCase {
        id_bits: rng.choice([1, 5, 32]),
        ..case
    }
}

/// The usual scenarios, and then more of the shortest frames than any queue holds: at full rate, and with a slow sink.
fn traffic(case: &TestCase, rng: &mut Rng) -> Vec<Scenario> {
    let mut scenarios = full_traffic(case, rng);
    let length = if case.runtime { 1 } else { case.beats() };
    for stalls in [(0, 0), (0, 7)] {
        let frames = (0..70).map(|_| frame(case, length, true, rng));
        scenarios.push(drained(stalls, frames.collect()));
    }
    scenarios
}

#[test]
fn every_core_carries_tags_at_full_rate() {
    let rng = &mut Rng::with_seed(1);
    for (n, p) in [(2, 2), (8, 2), (16, 16), (32, 4), (64, 32)] {
        let plain = TestCase::new(random_mask(n, rng.usize(1..=n), rng), p);
        let mut cases = vec![
            TestCase {
                ascending: true,
                ..plain.clone()
            },
            TestCase {
                ascending: true,
                target: Target::Ice40,
                ..plain.clone()
            },
            TestCase {
                runtime: true,
                packed: false,
                emit_u: true,
                ..plain.clone()
            },
            unrolled(plain.clone()),
            TestCase {
                has_ready: false,
                ..unrolled(plain.clone())
            },
        ];
        if cfg!(feature = "rust-hdl") && p <= 2 {
            cases.push(TestCase {
                core: Core::Paper,
                ..plain.clone()
            });
        }
        for case in cases.into_iter().chain([plain]) {
            lint_and_simulate(&with_tags(case, rng), traffic, rng);
        }
    }
}

#[test]
fn links_carry_tags_at_full_rate() {
    let rng = &mut Rng::with_seed(1);
    let crc = Some(random_crc(3, rng));
    let cases = [
        link(&[(30, 20)], 4, crc, Some(16), rng),
        link(&[(4, 4), (128, 60), (9, 5)], 4, crc, Some(8), rng),
        link(&[(128, 60), (4, 2)], 4, None, None, rng),
        TestCase {
            target: Target::Ice40,
            ..link(&[(64, 20), (60, 50)], 4, crc, None, rng)
        },
        TestCase {
            packed: false,
            ..link(&[(9, 3)], 1, None, None, rng)
        },
        unrolled(link(&[(16, 8)], 1, None, Some(8), rng)),
    ];
    for case in cases {
        lint_and_simulate(&with_tags(case, rng), traffic_with_backlog, rng);
    }
}
