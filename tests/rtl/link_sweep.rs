//! Simulates links under Icarus: each stage alone, its corner cases, and random combinations of stages.

use fastrand::Rng;
use polargen::{Core, Target};

use crate::case::{TestCase, random_mask};
use crate::link::{LinkCode, LinkConfig};
use crate::link_traffic::{full_traffic, traffic_with_backlog};
use crate::sweep::TARGETS;
use crate::traffic::lint_and_simulate;

const CRC24C: [u64; 3] = [0x1B2_B117, 0, 0];

/// A code of E bits with a random information set of K indices.
fn code(e: usize, k: usize, rng: &mut Rng) -> LinkCode {
    let mut mask = random_mask(e, k, rng);
    mask.resize(e.next_power_of_two(), false);
    LinkCode {
        frozen: vec![false; mask.len()],
        mask,
        e,
        ..LinkCode::default()
    }
}

/// A link with one code for each (E, K), and the default options of the command line.
pub fn link(
    sizes: &[(usize, usize)],
    p: usize,
    crc: Option<[u64; 3]>,
    bus: Option<usize>,
    rng: &mut Rng,
) -> TestCase {
    let codes: Vec<_> = sizes.iter().map(|&(e, k)| code(e, k, rng)).collect();
    let longest = codes
        .iter()
        .max_by_key(|code| code.mask.len())
        .unwrap()
        .mask
        .clone();
    TestCase {
        ascending: crc.is_some() || bus.is_some(),
        link: Some(LinkConfig {
            codes,
            crc,
            bus,
            msb_first: false,
        }),
        ..TestCase::new(longest, p)
    }
}

pub fn random_crc(degree: usize, rng: &mut Rng) -> [u64; 3] {
    let mut below = || rng.u64(..1 << degree);
    [1 << degree | below(), below(), below()]
}

/// Chooses at random every option that the link does not fix.
pub fn with_random_options(mut case: TestCase, rng: &mut Rng) -> TestCase {
    let link = case.link.as_mut().unwrap();
    link.msb_first = link.bus.is_some() && rng.bool();
    for code in link
        .codes
        .iter_mut()
        .filter(|_| rng.u8(..3) == 0)
        .collect::<Vec<_>>()
    {
        for i in code.kept() {
            code.frozen[i] = !code.mask[i] && rng.bool();
        }
    }
    TestCase {
        systematic: rng.u8(..4) > 0,
        packed: case.ascending || link.codes.len() > 1 || rng.bool(),
        ascending: case.ascending || rng.bool(),
        emit_u: rng.u8(..4) == 0,
        target: rng.choice(TARGETS).unwrap(),
        core: if cfg!(feature = "rust-hdl") && case.p <= 2 && rng.u8(..4) == 0 {
            Core::Paper
        } else {
            Core::Lanes
        },
        ..case
    }
}

fn check(case: TestCase, rng: &mut Rng) {
    lint_and_simulate(&with_random_options(case, rng), full_traffic, rng);
}

#[test]
fn a_crc_is_right_wherever_the_message_and_the_check_bits_end_in_a_word() {
    let rng = &mut Rng::with_seed(1);
    for (p, degree) in [
        (1_usize, 3_usize),
        (2, 6),
        (4, 11),
        (8, 8),
        (8, 32),
        (16, 5),
        (32, 24),
        (64, 32),
    ] {
        // The message is shorter than a word, fills a word, spills into the next one, or has a length at which the CRC
        // ends on a word boundary.
        for message in [
            1,
            p.max(2) - 1,
            p,
            2 * p + 1,
            (3 * p + degree).next_multiple_of(p) - degree,
        ] {
            let k = message + degree;
            let n = k.max(p).next_power_of_two();
            check(
                link(&[(n, k)], p, Some(random_crc(degree, rng)), None, rng),
                rng,
            );
        }
    }
}

#[test]
fn a_shortened_code_is_right_from_just_above_half_its_mother_length() {
    let rng = &mut Rng::with_seed(2);
    for (n, p) in [(4, 1), (4, 4), (16, 2), (32, 16), (64, 4), (128, 32)] {
        for e in [n / 2 + 1, n * 3 / 4, n - 1] {
            for k in [1, e / 2, e] {
                check(link(&[(e, k)], p, None, None, rng), rng);
            }
        }
    }
}

#[test]
fn byte_streams_are_right_for_every_bus_width_and_word_width() {
    let rng = &mut Rng::with_seed(3);
    for bus in [8, 16, 32, 64, 128, 256, 512] {
        for p in [1, 4, 8, 32, 128] {
            let e = rng.usize(p.max(2) / 2 + 1..=(2 * bus).max(3 * p).min(40 * p));
            check(link(&[(e, rng.usize(1..=e))], p, None, Some(bus), rng), rng);
        }
    }
    for (e, k, p, bus) in [
        (2, 1, 1, 8),
        (64, 64, 8, 8),
        (64, 64, 32, 8),
        (64, 64, 4, 32),
        (128, 64, 128, 8),
    ] {
        check(link(&[(e, k)], p, None, Some(bus), rng), rng);
    }
}

#[test]
fn the_code_changes_on_every_frame_with_no_gap() {
    let rng = &mut Rng::with_seed(4);
    let lists: [&[(usize, usize)]; 5] = [
        &[(64, 16), (64, 37), (64, 64)],
        &[(128, 128), (2, 1), (64, 63), (4, 4)],
        &[(100, 33), (65, 65), (17, 1), (128, 97), (3, 2)],
        &[(32, 32), (32, 32)],
        &[(16, 5), (32, 31), (32, 1)],
    ];
    for sizes in lists {
        for p in [1, 2, 4, 8, 16, 32] {
            check(link(sizes, p, None, None, rng), rng);
        }
    }
    let most: Vec<_> = (0..64)
        .map(|number| (2 + number / 2, 1 + number / 3))
        .collect();
    check(link(&most, 4, None, Some(8), rng), rng);
}

#[test]
fn all_the_options_combine() {
    let rng = &mut Rng::with_seed(5);
    for _ in 0..60 {
        let degree = rng.bool().then(|| rng.usize(3..=32));
        let minimum = degree.unwrap_or(0) + 1;
        let count = rng.usize(1..=4);
        let mut size = |_| {
            let e = rng.usize(minimum.max(2)..=160);
            (e, rng.usize(minimum..=e))
        };
        let sizes: Vec<_> = (0..count).map(&mut size).collect();
        let n = sizes
            .iter()
            .map(|size| size.0.next_power_of_two())
            .max()
            .unwrap();
        let (p, bus) = (
            1 << rng.u32(0..=n.ilog2()),
            rng.bool().then(|| 8 << rng.u32(0..4)),
        );
        check(
            link(
                &sizes,
                p,
                degree.map(|degree| random_crc(degree, rng)),
                bus,
                rng,
            ),
            rng,
        );
    }
}

#[test]
fn links_of_real_sizes_are_right_on_every_target() {
    let rng = &mut Rng::with_seed(6);
    let rates = [(1000, 280), (1000, 512), (500, 401), (2000, 1792)];
    for target in TARGETS {
        for (sizes, p, bus) in [(&rates[1..2], 32, 32), (&rates[..], 16, 64)] {
            lint_and_simulate(
                &TestCase {
                    target,
                    ..link(sizes, p, Some(CRC24C), Some(bus), rng)
                },
                full_traffic,
                rng,
            );
        }
    }
    // At P = 2, phi addresses the banks in RAM. That must work whatever the length of the previous frame.
    for systematic in [true, false] {
        let case = link(&[(1000, 500), (60, 33), (512, 400)], 2, None, None, rng);
        lint_and_simulate(&TestCase { systematic, ..case }, full_traffic, rng);
    }
}

/// On iCE40 the buffers of a short frame have spare slots, so the pipeline between them has no clock enable.
#[test]
fn a_free_running_pipeline_never_overflows_its_buffers() {
    let rng = &mut Rng::with_seed(7);
    for (n, p) in [
        (8, 1),
        (16, 2),
        (64, 1),
        (64, 4),
        (128, 16),
        (256, 8),
        (256, 32),
        (512, 64),
    ] {
        for (e, k) in [(n, n), (n, 3 * p + 1), (n / 2 + 1, n / 2), (n - 1, n - 1)] {
            let crc = (k > 3 && rng.u8(..3) == 0).then(|| random_crc(3, rng));
            let case = with_random_options(link(&[(e, k)], p, crc, None, rng), rng);
            let packed = case.packed || e < n;
            check_free_running(TestCase { packed, ..case }, rng);
        }
    }
}

#[test]
fn a_free_running_pipeline_changes_its_code_on_every_frame() {
    let rng = &mut Rng::with_seed(8);
    for (n, p) in [(8, 1), (32, 2), (64, 8), (128, 4), (256, 32)] {
        let sizes = [(n, n), (n, 3 * p + 1), (n / 2 + 1, n / 2), (n - 1, n - 2)];
        for (codes, has_crc) in [(2, false), (3, true), (4, false), (4, true)] {
            let crc = has_crc.then(|| random_crc(3, rng));
            let bus = rng.bool().then(|| 8 << rng.u32(0..3));
            let case = with_random_options(link(&sizes[..codes], p, crc, bus, rng), rng);
            check_free_running(case, rng);
        }
    }
}

fn check_free_running(case: TestCase, rng: &mut Rng) {
    let case = TestCase {
        ascending: true,
        target: Target::Ice40,
        core: Core::Lanes,
        ..case
    };
    let has_no_enable =
        |(name, text): (&str, &str)| name.ends_with("_pipeline.v") && text.contains("en = 1'b1");
    assert!(case.bundle().files().any(has_no_enable), "{case}");
    lint_and_simulate(&case, traffic_with_backlog, rng);
}
