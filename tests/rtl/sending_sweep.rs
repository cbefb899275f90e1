//! Simulates bit-reversed order, puncturing and patterns under Icarus, with stalls, resets and malformed frames. Each
//! back-to-back stream must also run with no gap.

use fastrand::Rng;
use polargen::{Core, Target};

use crate::case::TestCase;
use crate::link::{LinkCode, LinkConfig};
use crate::link_sweep::{random_crc, with_random_options};
use crate::link_traffic::full_traffic;
use crate::sweep::TARGETS;
use crate::traffic::lint_and_simulate;
use crate::unrolled_sweep::unrolled;

#[derive(Clone, Copy)]
pub enum Cut {
    Shortened,
    Punctured,
}

/// A code of E bits, with a random information set of at least `least_k` indices.
pub fn code(e: usize, cut: Cut, is_bit_reversed: bool, least_k: usize, rng: &mut Rng) -> LinkCode {
    let n = e.next_power_of_two();
    let mut code = LinkCode {
        mask: vec![false; n],
        frozen: vec![false; n],
        e,
        is_punctured: matches!(cut, Cut::Punctured),
        is_bit_reversed,
        pattern: None,
    };
    let k = rng.usize(least_k..=e);
    for index in rng.choose_multiple(code.kept(), k) {
        code.mask[index] = true;
    }
    code
}

fn any_code(e: usize, least_k: usize, rng: &mut Rng) -> LinkCode {
    let cut = [Cut::Shortened, Cut::Punctured][rng.usize(..2)];
    code(e, cut, rng.bool(), least_k, rng)
}

pub fn with_pattern(code: LinkCode, pattern: impl IntoIterator<Item = usize>) -> LinkCode {
    LinkCode {
        pattern: Some(pattern.into_iter().collect()),
        ..code
    }
}

fn shuffled(count: usize, rng: &mut Rng) -> Vec<usize> {
    let mut positions = Vec::from_iter(0..count);
    rng.shuffle(&mut positions);
    positions
}

fn round(lap: &[usize], length: usize) -> Vec<usize> {
    lap.iter().copied().cycle().take(length).collect()
}

/// An encoder of these codes, with the default options of the command line.
pub fn encoder(codes: Vec<LinkCode>, p: usize) -> TestCase {
    let longest = codes.iter().max_by_key(|code| code.mask.len()).unwrap();
    TestCase {
        ascending: codes.iter().any(|code| code.pattern.is_some()),
        link: Some(LinkConfig {
            codes: codes.clone(),
            ..LinkConfig::default()
        }),
        ..TestCase::new(longest.mask.clone(), p)
    }
}

fn check(case: TestCase, rng: &mut Rng) {
    let mut case = with_random_options(case, rng);
    case.emit_u = false;
    if case
        .link
        .as_ref()
        .unwrap()
        .codes
        .iter()
        .any(LinkCode::needs_copies)
    {
        case.core = Core::Lanes;
    }
    lint_and_simulate(&case, full_traffic, rng);
}

#[test]
fn bit_reversed_order_is_right_above_and_below_the_square_of_the_width() {
    let rng = &mut Rng::with_seed(1);
    for (n, p) in [
        (2, 1),
        (4, 4),
        (8, 1),
        (8, 4),
        (16, 4),
        (32, 2),
        (32, 16),
        (64, 16),
        (128, 8),
        (128, 64),
    ] {
        check(encoder(vec![code(n, Cut::Shortened, true, 1, rng)], p), rng);
    }
}

#[test]
fn puncturing_and_shortening_are_right_from_just_above_half_the_mother_length() {
    let rng = &mut Rng::with_seed(2);
    for (n, p) in [(8, 1), (8, 8), (32, 4), (64, 16)] {
        for e in [n / 2 + 1, n * 3 / 4, n - 1] {
            for (cut, is_bit_reversed) in [
                (Cut::Punctured, false),
                (Cut::Punctured, true),
                (Cut::Shortened, true),
            ] {
                check(encoder(vec![code(e, cut, is_bit_reversed, 1, rng)], p), rng);
            }
        }
    }
}

#[test]
fn a_pattern_with_no_repeats_runs_at_full_rate() {
    let rng = &mut Rng::with_seed(3);
    for (n, p) in [(4_usize, 1), (16, 16), (32, 2), (64, 16), (128, 8)] {
        let interleaved = shuffled(n, rng);
        let some = shuffled(n, rng)[..rng.usize(1..n)].to_vec();
        // Each output word comes whole from one input word, which is the worst case for banks that follow the lanes.
        let words = shuffled(n / p, rng).into_iter();
        let word_by_word = words.flat_map(|word| {
            shuffled(p, rng)
                .into_iter()
                .map(move |lane| word * p + lane)
        });
        // Each output word takes the same lane of every input word.
        let transposed = (0..n).map(|place| place % (n / p) * p + place / (n / p));
        for pattern in [
            interleaved,
            some,
            word_by_word.collect(),
            transposed.collect(),
        ] {
            let code = code(n, Cut::Shortened, false, 1, rng);
            check(encoder(vec![with_pattern(code, pattern)], p), rng);
        }
    }
}

#[test]
fn a_circular_buffer_runs_at_full_rate_for_any_lap() {
    let rng = &mut Rng::with_seed(4);
    // The laps are shorter than a word, a word, on both sides of the length at which a RAM takes over, and long.
    for (lap, p) in [
        (1, 4),
        (3, 8),
        (8, 8),
        (11, 8),
        (31, 8),
        (32, 8),
        (33, 8),
        (3, 1),
        (5, 1),
        (100, 4),
        (128, 16),
    ] {
        let e = lap.max(p / 2 + 1).max(2);
        for positions in [(0..lap).collect(), shuffled(e, rng)[..lap].to_vec()] {
            let length = [lap + 1, 2 * lap + p, 7 * lap + 3][rng.usize(..3)];
            let code = with_pattern(any_code(e, 1, rng), round(&positions, length));
            check(encoder(vec![code], p), rng);
        }
    }
}

#[test]
fn a_pattern_with_other_repeats_takes_a_cycle_for_each_copy_of_a_word() {
    let rng = &mut Rng::with_seed(5);
    for (n, p) in [(4_usize, 1), (8, 8), (32, 4), (64, 16)] {
        let each_twice = (0..2 * n).map(|place| place / 2).collect();
        let at_random = (0..3 * n / 2).map(|_| rng.usize(..n)).collect();
        let one_bit_fills_a_word = [Vec::from_iter(0..n), vec![n - 1; p]].concat();
        for pattern in [each_twice, at_random, one_bit_fills_a_word] {
            let code = with_pattern(any_code(n, 1, rng), pattern);
            check(encoder(vec![code], p), rng);
        }
    }
}

#[test]
fn each_of_several_codes_has_its_own_length_with_no_gap() {
    let rng = &mut Rng::with_seed(6);
    let lists: [&[usize]; 3] = [&[64, 33, 50], &[128, 3, 100, 17, 2], &[16, 16]];
    for lengths in lists {
        for p in [1, 4, 16] {
            for (cut, is_bit_reversed) in [(Cut::Punctured, false), (Cut::Punctured, true)] {
                let codes = lengths
                    .iter()
                    .map(|&e| code(e, cut, is_bit_reversed, 1, rng));
                check(encoder(codes.collect(), p), rng);
            }
        }
    }
}

/// Any code, with no pattern, an interleaver, a circular buffer or random positions.
fn anything(least_k: usize, rng: &mut Rng) -> LinkCode {
    let e = rng.usize(least_k.max(2)..=100);
    let (code, lap) = (
        any_code(e, least_k, rng),
        shuffled(e, rng)[..rng.usize(1..=e)].to_vec(),
    );
    let length = rng.usize(1..=2 * e);
    match rng.u8(..6) {
        0 => with_pattern(code, lap),
        1 => with_pattern(code, round(&lap, length)),
        2 => with_pattern(code, round(&Vec::from_iter(0..e), length + e)),
        3 => with_pattern(code, Vec::from_iter((0..length).map(|_| rng.usize(..e)))),
        _ => code,
    }
}

/// Adds a CRC, byte streams and tags, or not.
fn as_link(codes: impl Fn(usize, &mut Rng) -> Vec<LinkCode>, rng: &mut Rng) -> TestCase {
    let degree = rng.bool().then(|| rng.usize(3..=12));
    let mut case = encoder(codes(degree.unwrap_or(0) + 1, rng), 1);
    let link = case.link.as_mut().unwrap();
    link.crc = degree.map(|degree| random_crc(degree, rng));
    link.bus = rng.bool().then(|| 8 << rng.u32(0..3));
    case.ascending |= link.crc.is_some() || link.bus.is_some();
    TestCase {
        p: 1 << rng.u32(0..=case.n().ilog2()),
        id_bits: (rng.u8(..4) == 0).then_some(3),
        ..case
    }
}

#[test]
fn all_the_options_combine() {
    let rng = &mut Rng::with_seed(7);
    for _ in 0..40 {
        let codes = |least_k, rng: &mut Rng| {
            (0..rng.usize(1..=3))
                .map(|_| anything(least_k, rng))
                .collect()
        };
        check(as_link(codes, rng), rng);
    }
}

/// The testbench has one width for both ports, so a pattern that is longer than N needs a bus here.
#[test]
fn the_unrolled_core_sends_any_list() {
    let rng = &mut Rng::with_seed(8);
    for _ in 0..16 {
        let mut case = unrolled(as_link(|least_k, rng| vec![anything(least_k, rng)], rng));
        let (n, link) = (case.n(), case.link.as_mut().unwrap());
        if link.codes[0].sent().len() > n {
            link.bus.get_or_insert(16);
        }
        case.has_ready = link.bus.is_some() || rng.bool();
        case.target = rng.choice(TARGETS).unwrap();
        lint_and_simulate(&case, full_traffic, rng);
    }
}

#[test]
fn real_sizes_are_right_on_every_target() {
    let rng = &mut Rng::with_seed(9);
    for (number, target) in TARGETS.into_iter().enumerate() {
        let (code, p) = match number % 3 {
            0 => (code(700, Cut::Punctured, true, 1, rng), 8),
            1 => (
                with_pattern(any_code(1000, 1, rng), round(&shuffled(1000, rng), 1500)),
                32,
            ),
            _ => (code(512, Cut::Shortened, true, 1, rng), 4),
        };
        lint_and_simulate(
            &TestCase {
                target,
                ..encoder(vec![code], p)
            },
            full_traffic,
            rng,
        );
    }
    // Here the banks are deep enough for a register behind the block RAM, and the tables for a block ROM.
    let code = with_pattern(any_code(2048, 1, rng), shuffled(2048, rng));
    let case = TestCase {
        target: Target::Ecp5,
        ..encoder(vec![code], 2)
    };
    lint_and_simulate(&case, full_traffic, rng);
}
