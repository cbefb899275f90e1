//! Simulates the 5G NR chain with scrambling, the MIB and the sidelink.

use fastrand::Rng;
use polargen::Target;
use polargen::nr::Channel::{Dci, Mib, Pbch, Psbch, Sci1, Sci2, Uci};
use polargen::nr::Code;

use super::build::{EVERY, NrBuild, NrFrame, RTL, scenario};
use super::frames::{check_resets, irregular};
use super::timing::starts;
use crate::case::random_bits;
use crate::common::{frame_with, tree};

/// Control words as (5G channel, A, E), on both sides of each limit of these channels. Some of them are illegal.
#[rustfmt::skip]
const BOUNDARIES: &[(u8, u16, u16)] = &[
    (3, 24, 864), (3, 23, 864), (3, 25, 864), (3, 32, 864), (3, 24, 863), (1, 24, 864), (1, 32, 864), (7, 32, 864),
    (4, 32, 1386), (4, 32, 1782), (4, 32, 864), (4, 32, 1387), (4, 32, 1781), (4, 31, 1386), (4, 33, 1782),
    (5, 11, 60), (5, 12, 35), (5, 12, 36), (5, 140, 163), (5, 140, 164), (5, 141, 200), (5, 30, 541), (5, 30, 8193),
    (6, 11, 60), (6, 12, 34), (6, 12, 36), (6, 12, 37), (6, 13, 36), (6, 140, 164), (6, 141, 200), (6, 35, 4098),
    // The channel interleaver after shortening, puncturing and repetition, between frames that have the other interleaver.
    (6, 35, 118), (0, 35, 118), (6, 48, 210), (2, 48, 210), (6, 35, 600), (2, 14, 37), (2, 361, 1089),
];

#[test]
fn frames_on_both_sides_of_every_limit_are_right_at_every_width() {
    let rng = &mut Rng::with_seed(1);
    for (p, bus, stalls) in [
        (1, Some(16), (0, 0, 0)),
        (2, None, (1, 1, 20)),
        (4, Some(8), (0, 0, 0)),
        (8, None, (1, 3, 20)),
        (16, Some(64), (0, 0, 0)),
        (32, None, (1, 1, 20)),
    ] {
        let build = NrBuild::new(EVERY, p, bus).scrambled();
        let mut frames = Vec::from_iter(BOUNDARIES.iter().map(|&word| build.frame(word, rng)));
        if p == 32 {
            frames.extend([(5, 40, 8192), (6, 140, 4096)].map(|word| build.frame(word, rng)));
        }
        build.check(&frames, &[stalls]);
    }
}

#[test]
fn a_bad_control_word_or_payload_does_not_affect_the_next_frame_in_any_build() {
    let rng = &mut Rng::with_seed(2);
    let with_target = |target, build| NrBuild { target, ..build };
    for build in [
        NrBuild::new(&[Mib], 1, None),
        NrBuild::new(&[Dci, Mib], 2, Some(32)).scrambled(),
        NrBuild::new(&[Sci1, Sci2], 2, None),
        with_target(Target::Ice40, NrBuild::new(&[Uci], 1, None).scrambled()),
        with_target(
            Target::Asic,
            NrBuild::new(&[Mib, Sci2], 4, Some(8)).scrambled(),
        ),
        with_target(
            Target::Xilinx,
            NrBuild::new(&[Pbch, Psbch], 16, None).scrambled(),
        ),
        with_target(
            Target::Ecp5,
            NrBuild::new(&[Dci, Mib], 32, None).scrambled(),
        ),
        NrBuild::new(&[Mib, Sci1], 32, Some(16)),
    ] {
        build.check(&irregular(&build, rng), &[(0, 0, 0), (5, 6, 100)]);
    }
}

#[test]
fn a_cell_an_ssb_index_or_an_l_that_is_out_of_range_is_refused() {
    let rng = &mut Rng::with_seed(3);
    for p in [2, 32] {
        let (build, mut frames) = (
            NrBuild::new(&[Dci, Pbch, Mib], p, None).scrambled(),
            Vec::new(),
        );
        for (channel, a) in [(Mib, 24), (Pbch, 32)] {
            let code = Code::new(channel, a, 864).unwrap();
            for l_max in [4, 8, 10, 20, 64] {
                let frame = frame_with(|frame| {
                    (frame.is_scrambled, frame.c_init) = (true, 1007);
                    (frame.ssb_index, frame.l_max) = (l_max - 1, l_max);
                });
                let payload = random_bits(a, rng);
                let last = build.known(
                    &code,
                    &payload,
                    &frame,
                    &code.encode_frame(&payload, &frame).unwrap(),
                    rng,
                );
                // One more in the cell, in the SSB index or, where that has no room, in L; and a high bit of c_init.
                let next_ssb = if l_max < 64 { 1 << 96 } else { 1 << 102 };
                frames.extend(
                    [1 << 64, next_ssb, 1 << rng.u32(74..95)].map(|step| NrFrame {
                        word: last.word + step,
                        expected: Vec::new(),
                        is_malformed: true,
                        ..last.clone()
                    }),
                );
                frames.push(last);
            }
        }
        build.check(&frames, &[(1, 1, 5)]);
    }
}

/// The scrambler's states wait in a queue while a slow sink holds up the shortest frames.
#[test]
fn the_shortest_frames_keep_their_own_c_init_when_the_sink_is_slow() {
    let rng = &mut Rng::with_seed(4);
    for p in [2, 32] {
        let build = NrBuild::new(&[Dci, Uci], p, None).scrambled();
        let words = [(2, 12, 21), (2, 20, 31), (0, 1, 36)]
            .into_iter()
            .cycle()
            .take(45);
        let frames = Vec::from_iter(words.map(|word| build.frame(word, rng)));
        build.check(&frames, &[(0, 7, 0), (0, 0, 0)]);
    }
}

#[test]
fn frames_are_right_after_a_reset_at_any_point() {
    let words = [
        (0, 20, 50),
        (3, 24, 864),
        (6, 12, 40),
        (2, 40, 64),
        (7, 1, 1),
    ];
    let rng = &mut Rng::with_seed(5);
    for p in [2, 32] {
        check_resets(NrBuild::new(EVERY, p, None).scrambled(), words, rng);
    }
}

#[test]
fn scrambling_adds_no_cycle() {
    for p in [2, 8, 32] {
        let plain = NrBuild::new(&[Dci, Pbch, Uci], p, None);
        let [plain, scrambled] = [plain, plain.scrambled()].map(|build| {
            let rng = &mut Rng::with_seed(6);
            let words = [
                (2, 12, 21),
                (2, 20, 31),
                (0, 1, 36),
                (1, 32, 864),
                (1, 32, 864),
                (0, 40, 108),
            ];
            let frames = Vec::from_iter(
                words
                    .repeat(2)
                    .into_iter()
                    .map(|word| build.frame(word, rng)),
            );
            let log = build
                .simulate(&build.folder(), RTL, &[scenario(&frames, (0, 0, 0))])
                .remove(0);
            build.check_output(&frames, &log);
            Vec::from_iter(
                starts(&log)
                    .into_iter()
                    .map(|cycle| cycle - log.control_cycles[0]),
            )
        });
        assert_eq!(scrambled, plain, "P = {p}");
    }
}

#[test]
fn a_build_has_only_the_logic_of_what_it_lists() {
    for (build, absent) in [
        (
            NrBuild::new(&[Dci, Pbch, Uci], 8, None),
            &["c_init", "scrambler", "mib", "ssb"][..],
        ),
        (
            NrBuild::new(&[Dci], 8, None).scrambled(),
            &["mib", "ssb", "SKIP", "triangle"],
        ),
        (
            NrBuild::new(&[Mib], 2, None),
            &["scrambler", "rnti", "triangle"],
        ),
        (
            NrBuild::new(&[Psbch, Sci1], 8, None),
            &["c_init", "cfg_rnti", "triangle"],
        ),
        (
            NrBuild::new(&[Sci2], 8, None),
            &["parity", "two_blocks", "CRC11"],
        ),
    ] {
        let rtl = tree(&build.folder().path().join("rtl"))
            .into_values()
            .flatten()
            .collect();
        let rtl = String::from_utf8(rtl).unwrap();
        for word in absent {
            assert!(!rtl.contains(word), "{build}: {word}");
        }
    }
}

mod reference {
    use super::*;
    use crate::common::air_cases;

    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn every_frame_on_the_air_matches_in_one_run_with_the_channels_mixed() {
        let rng = &mut Rng::with_seed(7);
        for p in [1, 2, 4, 8, 16, 32] {
            let build = NrBuild::new(EVERY, p, None).scrambled();
            let cases = air_cases().into_iter();
            let mut frames =
                Vec::from_iter(cases.map(|case| {
                    build.known(&case.code, &case.message, &case.frame, &case.sent, rng)
                }));
            rng.shuffle(&mut frames);
            build.check(&frames, &[(2, 1, 50)]);
        }
    }
}
