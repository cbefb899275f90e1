//! Simulates the 5G NR chain with frames on both sides of each boundary in the standard, malformed frames, illegal
//! control words, and resets in the middle of a frame.

use fastrand::Rng;
use polargen::Target;
use polargen::nr::Channel::{Dci, Pbch, Uci};
use polargen::nr::Code;

use super::build::{ALL, NrBuild, NrFrame, RTL, scenario};
use crate::common::yosys;
use crate::testbench::Scenario;

/// Control words as (5G channel, A, E), on both sides of each boundary in the standard. Some of them are illegal.
#[rustfmt::skip]
pub const BOUNDARIES: &[(u8, u16, u16)] = &[
    // Only a DCI has the leading ones and the RNTI, and each interleaver is used in only one link direction.
    (0, 32, 864), (1, 32, 864), (2, 32, 864), (3, 32, 864), (1, 31, 864), (1, 33, 864), (1, 32, 863), (1, 32, 865),
    // The limits of A and E, and the padding of a DCI.
    (0, 0, 36), (0, 1, 35), (0, 1, 36), (0, 11, 36), (0, 12, 36), (0, 13, 36), (0, 13, 37),
    (0, 140, 163), (0, 140, 164), (0, 141, 165), (0, 40, 8193), (2, 11, 30), (2, 12, 20), (2, 12, 21),
    (2, 19, 27), (2, 19, 28), (2, 20, 30), (2, 20, 31), (2, 359, 8193), (2, 360, 16386), (2, 1707, 1800),
    // The parity-check bit that is placed by row weight, and its two possible indices.
    (2, 12, 207), (2, 12, 208), (2, 15, 210), (2, 15, 211), (2, 16, 211), (2, 16, 212), (2, 19, 214), (2, 19, 215),
    // T, rounded up, on both sides of 4E = 3N.
    (2, 23, 95), (2, 23, 96), (2, 23, 97), (2, 23, 98), (2, 112, 288), (2, 112, 289), (2, 112, 290),
    // The indices that puncturing pre-freezes because they are not sent.
    (2, 262, 627), (2, 263, 626), (2, 263, 627), (2, 266, 640), (2, 266, 641), (2, 269, 640), (2, 270, 640),
    // K/E at 9/16 and at 7/16, with and without parity-check bits; E at 9/8 of N; K at N/8; and E at N.
    (2, 312, 576), (2, 313, 576), (0, 56, 144), (0, 57, 144), (2, 14, 36), (2, 15, 36), (2, 339, 800), (2, 340, 800),
    (2, 15, 48), (2, 16, 48), (0, 25, 112), (0, 26, 112), (0, 30, 144), (0, 30, 145), (2, 21, 300), (2, 22, 300),
    (0, 20, 127), (0, 20, 128), (0, 20, 129), (2, 20, 55), (2, 20, 56),
    // Segmentation into two code blocks, with the filler bit and the final zero, and at the smallest legal E.
    (2, 359, 1088), (2, 360, 1087), (2, 360, 1088), (2, 361, 1089), (2, 1012, 1022), (2, 1012, 1023), (2, 1012, 1087),
    (2, 1013, 1035), (2, 1013, 1036), (2, 1706, 1727), (2, 1706, 1728),
];

pub const LONGEST: &[(u8, u16, u16)] = &[
    (0, 40, 8192),
    (2, 16, 8192),
    (2, 359, 8128),
    (2, 359, 8129),
    (2, 1705, 16385),
];

#[test]
fn frames_on_both_sides_of_every_boundary_of_the_standard_are_right() {
    let rng = &mut Rng::with_seed(1);
    for (build, stalls) in [
        (NrBuild::new(ALL, 2, None), (1, 1, 20)),
        (NrBuild::new(ALL, 1, Some(16)), (0, 0, 0)),
        (NrBuild::new(ALL, 4, Some(8)), (0, 0, 0)),
        (NrBuild::new(ALL, 8, None), (1, 3, 20)),
        (NrBuild::new(ALL, 16, Some(64)), (0, 0, 0)),
        (NrBuild::new(ALL, 32, None), (1, 1, 20)),
    ] {
        // A parity-check bit is 0 half of the time, so those codes get more frames.
        let count = |&(channel, a, _): &(u8, u16, u16)| if channel == 2 && a < 20 { 4 } else { 1 };
        let words = BOUNDARIES.iter().flat_map(|word| vec![*word; count(word)]);
        build.check(
            &Vec::from_iter(words.map(|word| build.frame(word, rng))),
            &[stalls],
        );
    }
}

#[test]
fn the_longest_frames_are_right() {
    let rng = &mut Rng::with_seed(2);
    // The slow sink keeps the FIFO of a wide chain at its limit.
    for (p, bus, stalls) in [
        (2, Some(64), (0, 0, 0)),
        (4, None, (0, 0, 0)),
        (32, None, (0, 6, 0)),
    ] {
        let build = NrBuild::new(ALL, p, bus);
        let frames = Vec::from_iter(LONGEST.iter().map(|&word| build.frame(word, rng)));
        build.check(&frames, &[stalls]);
    }
}

/// Small frames of every 5G channel: well-formed, too short, too long and illegal. Each code comes at least twice in a
/// row.
pub fn irregular(build: &NrBuild, rng: &mut Rng) -> Vec<NrFrame> {
    let mut words = vec![
        (0, 5, 40),
        (0, 41, 109),
        (1, 32, 864),
        (2, 13, 43),
        (2, 77, 131),
        (0, 0xFFFF, 0xFFFF),
        (3, 0, 0),
    ];
    // In each of these, one field would be legal if its high bits were ignored.
    words.extend([
        (0, 0x828, 108),
        (0, 40, 0x406C),
        (2, 0x8028, 108),
        (2, 400, 0x8500),
    ]);
    if build.channels.iter().any(|channel| !ALL.contains(channel)) {
        words.extend([
            (3, 24, 864),
            (4, 32, 1386),
            (5, 21, 61),
            (6, 35, 118),
            (7, 40, 108),
        ]);
    }
    let mut frames = Vec::new();
    for word in words {
        frames.push(build.frame(word, rng));
        let known = build.channels.iter().find(|&&known| known as u8 == word.0);
        let Some(code) =
            known.and_then(|&channel| Code::new(channel, word.1.into(), word.2.into()).ok())
        else {
            frames.push(build.frame(word, rng));
            continue;
        };
        let (unit, width) = (build.unit(), build.width());
        let (fewest, filled) = (
            if build.bus.is_some() { 0 } else { unit },
            code.a().next_multiple_of(width),
        );
        let lengths = [
            fewest,
            fewest.max((code.a() - 1) / unit * unit),
            filled,
            filled + unit,
            filled + 3 * width,
        ];
        let lengths = rng.choose_multiple(lengths, if matches!(word.0, 1 | 4) { 2 } else { 5 });
        frames.extend(
            lengths
                .into_iter()
                .map(|bits| build.of_length(&code, bits, rng)),
        );
    }
    frames
}

#[test]
fn a_bad_control_word_or_payload_does_not_affect_the_next_frame_in_any_build() {
    let rng = &mut Rng::with_seed(3);
    let builds = [
        NrBuild::new(&[Dci], 1, None),
        NrBuild {
            target: Target::Ice40,
            ..NrBuild::new(&[Dci], 2, Some(8))
        },
        NrBuild {
            target: Target::Xilinx,
            ..NrBuild::new(&[Pbch], 2, None)
        },
        NrBuild {
            target: Target::Ecp5,
            ..NrBuild::new(&[Uci], 1, None)
        },
        NrBuild {
            msb_first: true,
            ..NrBuild::new(&[Uci], 2, Some(32))
        },
        NrBuild {
            target: Target::Intel,
            ..NrBuild::new(&[Dci, Pbch], 1, Some(512))
        },
        NrBuild {
            msb_first: true,
            ..NrBuild::new(&[Pbch, Uci], 1, Some(8))
        },
        NrBuild {
            target: Target::Asic,
            ..NrBuild::new(&[Dci, Uci], 2, Some(128))
        },
        NrBuild::new(&[Dci], 4, None),
        NrBuild {
            target: Target::Ice40,
            ..NrBuild::new(ALL, 8, Some(8))
        },
        NrBuild {
            target: Target::Xilinx,
            ..NrBuild::new(&[Pbch], 8, Some(512))
        },
        NrBuild {
            msb_first: true,
            target: Target::Asic,
            ..NrBuild::new(&[Uci], 16, Some(32))
        },
        NrBuild {
            target: Target::Ecp5,
            ..NrBuild::new(&[Dci, Pbch], 32, Some(16))
        },
        NrBuild {
            target: Target::Intel,
            ..NrBuild::new(&[Dci, Uci], 32, None)
        },
    ];
    for build in builds {
        build.check(&irregular(&build, rng), &[(0, 0, 0), (5, 6, 100)]);
    }
}

#[test]
fn a_malformed_frame_of_two_code_blocks_does_not_affect_the_next_frame() {
    let (build, rng) = (NrBuild::new(&[Uci], 2, None), &mut Rng::with_seed(4));
    let code = Code::new(Uci, 361, 1089).unwrap();
    let frames = [2, 180, 182, 366, 361].map(|bits| build.of_length(&code, bits, rng));
    build.check(&frames, &[(1, 2, 0)]);
}

/// The payload of A = 361 splits inside a word, and that of A = 384 on a word boundary. E takes both parities, and the
/// first code block ends in different lanes.
#[test]
fn two_code_blocks_are_cut_and_joined_at_any_lane_of_a_wide_word() {
    let rng = &mut Rng::with_seed(9);
    for (p, bus) in [(8, None), (32, Some(8))] {
        let build = NrBuild::new(&[Uci], p, bus);
        let pairs = [
            (361, 1089),
            (384, 1088),
            (385, 1153),
            (383, 1150),
            (386, 1155),
        ];
        let mut frames = Vec::from(pairs.map(|(a, e)| build.frame((2, a, e), rng)));
        let code = Code::new(Uci, 361, 1089).unwrap();
        frames.extend([8, 176, 184, 400, 361].map(|bits| build.of_length(&code, bits, rng)));
        build.check(&frames, &[(3, 2, 0)]);
    }
}

#[test]
fn a_codeword_is_sent_without_waiting_for_the_next_control_word_or_payload() {
    for p in [2, 16] {
        sends_without_waiting(NrBuild::new(ALL, p, Some(8)));
    }
}

fn sends_without_waiting(build: NrBuild) {
    let rng = &mut Rng::with_seed(5);
    let frames = [(0, 40, 108), (2, 30, 100)].map(|word| build.frame(word, rng));
    // Of the second frame, the source sends nothing, only the control word, or that and part of the payload.
    let cut = |(words, beats): (usize, usize)| {
        let mut scenario = scenario(&frames, (0, 0, 0));
        scenario.control_words.truncate(words);
        scenario.beats.truncate(frames[0].beats.len() + beats);
        Scenario {
            drains: vec![scenario.beats.len()],
            ..scenario
        }
    };
    for log in build.simulate(&build.folder(), RTL, &[(1, 0), (2, 0), (2, 2)].map(cut)) {
        build.check_output(&frames[..1], &log);
    }
}

/// Such a code block can finish both its passes while the last rows of the previous one are still in the pipeline.
#[test]
fn a_short_code_block_with_parity_check_bits_may_follow_any_other_at_once() {
    let rng = &mut Rng::with_seed(1);
    for p in [16, 32] {
        let build = NrBuild::new(ALL, p, None);
        let words = [
            (0, 21, 300),
            (2, 12, 21),
            (2, 200, 600),
            (2, 19, 32),
            (2, 12, 40),
        ];
        let frames = Vec::from_iter(
            words
                .iter()
                .cycle()
                .take(15)
                .map(|&word| build.frame(word, rng)),
        );
        build.check(&frames, &[(0, 0, 0), (0, 6, 300)]);
    }
}

#[test]
fn frames_are_right_after_a_reset_at_any_point() {
    let rng = &mut Rng::with_seed(6);
    let words = [
        (0, 20, 50),
        (0, 21, 300),
        (2, 12, 40),
        (2, 40, 64),
        (3, 1, 1),
    ];
    for p in [2, 1, 4, 32] {
        check_resets(NrBuild::new(ALL, p, None), words, rng);
    }
}

pub fn check_resets(build: NrBuild, words: [(u8, u16, u16); 5], rng: &mut Rng) {
    let mut scenarios = Vec::new();
    let mut whole = Vec::new();
    for _ in 0..8 {
        let words = rng.choose_multiple(words, 4);
        let frames = Vec::from_iter(words.into_iter().map(|word| build.frame(word, rng)));
        let mut cut = scenario(&frames, (0, rng.u8(..8), 0));
        cut.beats.truncate(rng.usize(1..=cut.beats.len()));
        // The same control words follow the reset, so a half-computed information set or interleaver must not be
        // reused.
        scenarios.extend([
            Scenario {
                drains: Vec::new(),
                ..cut
            },
            scenario(&frames, (0, 0, 0)),
        ]);
        whole.push(frames);
    }
    let logs = build.simulate(&build.folder(), RTL, &scenarios);
    whole
        .iter()
        .zip(logs.chunks(2))
        .for_each(|(frames, logs)| build.check_output(frames, &logs[1]));
}

#[test]
fn the_synthesized_ice40_netlist_still_encodes() {
    let (build, rng) = (
        NrBuild {
            target: Target::Ice40,
            ..NrBuild::new(ALL, 2, None)
        },
        &mut Rng::with_seed(7),
    );
    let folder = build.folder();
    yosys(
        folder.path(),
        "synth_ice40 -top polar_encoder; select -assert-min 10 t:SB_RAM40_4K; splitnets; opt_clean -purge; \
         write_verilog -noattr netlist.v; write_file cells.v +/ice40/cells_sim.v",
    );
    let frames = [(0, 40, 108), (2, 12, 208), (2, 266, 640)].map(|word| build.frame(word, rng));
    let sources = "-g2012 -DNO_ICE40_DEFAULT_ASSIGNMENTS netlist.v cells.v";
    build.check_output(
        &frames,
        &build.simulate(&folder, sources, &[scenario(&frames, (0, 1, 0))])[0],
    );
}

#[test]
fn a_build_for_dci_contains_no_uplink_logic() {
    let folders = [2, 32].map(|p| NrBuild::new(&[Dci], p, None).folder());
    let files = folders
        .iter()
        .flat_map(|folder| crate::common::tree(&folder.path().join("rtl")).into_values());
    let rtl = files.flatten().collect();
    let rtl = String::from_utf8(rtl).unwrap();
    for word in [
        "uplink",
        "parity",
        "triangle",
        "two_blocks",
        "CRC6",
        "CRC11",
        "N = 1024",
    ] {
        assert!(!rtl.contains(word), "{word}");
    }
}

mod reference {
    use super::*;
    use crate::common::{frame_with, nr_cases};

    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn every_reference_vector_matches_in_one_run_with_the_channels_mixed() {
        for p in [1, 2, 4, 8, 16, 32] {
            check_all(NrBuild::new(ALL, p, None));
        }
    }

    fn check_all(build: NrBuild) {
        let rng = &mut Rng::with_seed(8);
        let mut frames = Vec::new();
        for case in nr_cases() {
            let known = |(payload, rnti, sent): &(Vec<bool>, u16, Vec<bool>)| {
                build.known(
                    &case.code,
                    payload,
                    &frame_with(|frame| frame.rnti = *rnti),
                    sent,
                    rng,
                )
            };
            frames.extend(case.frames.iter().map(known));
        }
        rng.shuffle(&mut frames);
        build.check(&frames, &[(2, 1, 50)]);
    }
}
