//! The RustHDL block, in RustHDL's simulator.

use polargen::paper::Core;
use polargen::{Code, Construction};
use rust_hdl::prelude::*;

use crate::membership;

fn set_clock<const P: usize>(core: &mut Core<P>, level: bool) {
    core.clk.next = Clock { clk: level };
    assert!(simulate(core, 100), "the logic does not settle");
}

fn word<const P: usize>(rows: &[bool]) -> Bits<P> {
    bits(rows.iter().rfold(0, |sum, &bit| 2 * sum + u64::from(bit)))
}

/// A core just out of a reset that came while it was disabled.
fn started<const P: usize>(n: usize, systematic: bool) -> Core<P> {
    let mut core = Core::new(n).unwrap();
    if !systematic {
        core = core.non_systematic();
    }
    core.rst.next = true;
    set_clock(&mut core, false);
    set_clock(&mut core, true);
    core.rst.next = false;
    core
}

/// Checks one random frame against the model under random stalls, and counts the cycles in which the core is enabled.
fn run_frame<const P: usize>(core: &mut Core<P>, code: &Code, rng: &mut fastrand::Rng) -> usize {
    let message: Vec<bool> = (0..code.k()).map(|_| rng.bool()).collect();
    let frame = code.encode(&message).unwrap();
    let mask = membership(code);
    let side = |row: usize| {
        if mask[row] && code.is_systematic() {
            frame.x()
        } else {
            frame.u()
        }
    };
    let known: Vec<bool> = (0..code.n()).map(|row| side(row)[row]).collect();
    let mut cycles = 0;
    for phi in (0..code.n()).step_by(P).rev() {
        let rows = |vector: &[bool]| word::<P>(&vector[phi..phi + P]);
        core.in_valid.next = true;
        core.in_last.next = phi == 0;
        core.known.next = rows(&known);
        core.mask.next = rows(&mask);
        let mut is_taken = false;
        while !is_taken {
            let is_enabled = rng.u8(..4) > 0;
            core.en.next = is_enabled;
            set_clock(core, false);
            is_taken = is_enabled && core.in_ready.val();
            set_clock(core, true);
            cycles += usize::from(is_enabled);
            assert!(!is_enabled || core.out_valid.val() == is_taken);
            assert!(cycles <= code.n(), "the core hangs at row {phi}");
        }
        let outputs = (core.x.val(), core.u.val(), core.out_last.val());
        assert_eq!(
            outputs,
            (rows(frame.x()), rows(frame.u()), phi == 0),
            "row {phi}"
        );
    }
    cycles
}

#[test]
fn the_papers_code_takes_1024_cycles_serially_and_754_in_pairs() {
    let code = Code::construct(1024, 512, Construction::De, 2.0)
        .unwrap()
        .bit_reversed();
    let rng = &mut fastrand::Rng::with_seed(1);
    assert_eq!(run_frame(&mut started::<1>(1024, true), &code, rng), 1024);
    assert_eq!(run_frame(&mut started::<2>(1024, true), &code, rng), 754);
    let code = code.non_systematic();
    assert_eq!(run_frame(&mut started::<2>(1024, false), &code, rng), 512);
}

#[test]
fn frames_of_any_mask_length_and_frozen_values_follow_with_no_gap() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for (longest, systematic) in [(2, true), (4, false), (8, true), (512, true), (512, false)] {
        let (mut serial, mut paired) = (
            started::<1>(longest, systematic),
            started::<2>(longest, systematic),
        );
        for _ in 0..24 {
            let n = longest >> rng.u32(..longest.ilog2());
            let k = rng.usize(1..=n);
            let frozen: Vec<bool> = (k..n).map(|_| rng.bool()).collect();
            let code = Code::from_info_set(n, rng.choose_multiple(0..n, k)).unwrap();
            let mut code = code.with_frozen_values(&frozen).unwrap();
            if !systematic {
                code = code.non_systematic();
            }
            run_frame(&mut serial, &code, rng);
            run_frame(&mut paired, &code, rng);
        }
    }
}
