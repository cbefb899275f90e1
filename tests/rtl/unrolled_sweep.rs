//! The unrolled core under Icarus, with any set and every option that it takes.

use fastrand::Rng;
use polargen::Core;

use crate::case::{Case, constructed_mask};
use crate::link_sweep::{link, random_crc};
use crate::sweep::{TARGETS, masks};
use crate::traffic::{brief, everything, exercise};

pub fn unrolled(case: Case) -> Case {
    Case {
        core: Core::Unrolled,
        p: case.n(),
        ..case
    }
}

fn varied(case: Case, rng: &mut Rng) -> Case {
    let has_bus = case.link.as_ref().is_some_and(|link| link.bus.is_some());
    Case {
        systematic: rng.u8(..4) > 0,
        packed: case.ascending || rng.bool(),
        emit_u: rng.u8(..3) == 0,
        has_ready: has_bus || rng.u8(..3) > 0,
        target: rng.choice(TARGETS).unwrap(),
        ..unrolled(case)
    }
}

#[test]
fn it_is_right_for_any_set_and_frozen_values_at_a_frame_a_clock() {
    let rng = &mut Rng::with_seed(1);
    for n in [2, 4, 8, 16, 32, 64, 128, 256] {
        for mask in masks(n, rng) {
            let mut case = Case::new(mask, n);
            exercise(&unrolled(case.clone()), everything, rng);
            case.randomize_frozen_values(rng);
            exercise(&varied(case, rng), everything, rng);
        }
    }
}

#[test]
fn it_is_right_when_shortened_with_a_crc_and_behind_byte_streams() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..24 {
        let degree = rng.bool().then(|| rng.usize(3..=32));
        let e = rng.usize(degree.unwrap_or(1) + 1..=130);
        let k = rng.usize(degree.unwrap_or(0) + 1..=e);
        let (crc, bus) = (
            degree.map(|degree| random_crc(degree, rng)),
            (rng.u8(..3) == 0).then(|| 8 << rng.u32(..6)),
        );
        let case = varied(link(&[(e, k)], 1, crc, bus, rng), rng);
        exercise(&case, crate::link_traffic::everything, rng);
    }
}

/// A random set with a CRC needs so many stages that the FIFO grows.
#[test]
fn it_is_right_at_a_real_length() {
    let rng = &mut Rng::with_seed(3);
    exercise(
        &unrolled(Case::new(constructed_mask(1024, 512), 1)),
        brief,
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
    let backlog = |case: &Case, rng: &mut Rng| {
        let frames = (0..48).map(|_| crate::traffic::frame(case, 1, true, rng));
        vec![crate::traffic::drained((0, 7), frames.collect())]
    };
    exercise(&deep, backlog, rng);
}
