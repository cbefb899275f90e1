//! Simulates the unrolled core under Icarus, with arbitrary information sets and every option that it supports.

use fastrand::Rng;
use polargen::Core;

use crate::case::{TestCase, constructed_mask};
use crate::link_sweep::{link, random_crc};
use crate::sweep::{TARGETS, masks};
use crate::traffic::{full_traffic, lint_and_simulate, short_traffic};

pub fn unrolled(case: TestCase) -> TestCase {
    TestCase {
        core: Core::Unrolled,
        p: case.n(),
        ..case
    }
}

fn with_random_options(case: TestCase, rng: &mut Rng) -> TestCase {
    let has_bus = case.link.as_ref().is_some_and(|link| link.bus.is_some());
    TestCase {
        systematic: rng.u8(..4) > 0,
        packed: case.ascending || rng.bool(),
        emit_u: rng.u8(..3) == 0,
        has_ready: has_bus || rng.u8(..3) > 0,
        target: rng.choice(TARGETS).unwrap(),
        ..unrolled(case)
    }
}

#[test]
fn the_unrolled_core_encodes_any_code_at_one_frame_per_cycle() {
    let rng = &mut Rng::with_seed(1);
    for n in [2, 4, 8, 16, 32, 64, 128, 256] {
        for mask in masks(n, rng) {
            let mut case = TestCase::new(mask, n);
            lint_and_simulate(&unrolled(case.clone()), full_traffic, rng);
            case.randomize_frozen_values(rng);
            lint_and_simulate(&with_random_options(case, rng), full_traffic, rng);
        }
    }
}

#[test]
fn the_unrolled_core_is_right_with_shortening_a_crc_and_byte_streams() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..24 {
        let degree = rng.bool().then(|| rng.usize(3..=32));
        let e = rng.usize(degree.unwrap_or(1) + 1..=130);
        let k = rng.usize(degree.unwrap_or(0) + 1..=e);
        let (crc, bus) = (
            degree.map(|degree| random_crc(degree, rng)),
            (rng.u8(..3) == 0).then(|| 8 << rng.u32(..6)),
        );
        let case = with_random_options(link(&[(e, k)], 1, crc, bus, rng), rng);
        lint_and_simulate(&case, crate::link_traffic::full_traffic, rng);
    }
}

/// A random information set with a CRC needs so many pipeline stages that the FIFO is deeper than usual.
#[test]
fn the_unrolled_core_is_right_at_n_1024() {
    let rng = &mut Rng::with_seed(3);
    lint_and_simulate(
        &unrolled(TestCase::new(constructed_mask(1024, 512), 1)),
        short_traffic,
        rng,
    );
    let deep = unrolled(link(
        &[(1024, 512)],
        1,
        Some(random_crc(24, rng)),
        None,
        rng,
    ));
    assert!(
        deep.bundle()
            .files()
            .any(|(_, text)| text.contains("WORDS = 32"))
    );
    let backlog = |case: &TestCase, rng: &mut Rng| {
        let frames = (0..48).map(|_| crate::traffic::frame(case, 1, true, rng));
        vec![crate::traffic::drained((0, 7), frames.collect())]
    };
    lint_and_simulate(&deep, backlog, rng);
}
