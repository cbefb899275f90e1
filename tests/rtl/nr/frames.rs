//! Frames through the chain: on both sides of each rule, malformed, refused, and cut off by a reset.

use fastrand::Rng;
use polargen::Target;
use polargen::nr::Channel::{Dci, Pbch, Uci};
use polargen::nr::Code;

use super::build::{ALL, Build, Frame, RTL, episode};
use crate::bench::Episode;
use crate::common::yosys;

/// Words, each beside its neighbour across a rule. Some are not allowed.
#[rustfmt::skip]
pub const BORDERS: &[(u8, u16, u16)] = &[
    // Leading ones and the RNTI are for a DCI alone, and the interleavers each for one link.
    (0, 32, 864), (1, 32, 864), (2, 32, 864), (3, 32, 864), (1, 31, 864), (1, 33, 864), (1, 32, 863), (1, 32, 865),
    // The limits of A and E, and the padding of a DCI.
    (0, 0, 36), (0, 1, 35), (0, 1, 36), (0, 11, 36), (0, 12, 36), (0, 13, 36), (0, 13, 37),
    (0, 140, 163), (0, 140, 164), (0, 141, 165), (0, 40, 8193), (2, 11, 30), (2, 12, 20), (2, 12, 21),
    (2, 19, 27), (2, 19, 28), (2, 20, 30), (2, 20, 31), (2, 359, 8193), (2, 360, 16386), (2, 1707, 1800),
    // The parity-check bit that is placed by weight, and its two indices.
    (2, 12, 207), (2, 12, 208), (2, 15, 210), (2, 15, 211), (2, 16, 211), (2, 16, 212), (2, 19, 214), (2, 19, 215),
    // T, rounded up, on both sides of 4E = 3N.
    (2, 23, 95), (2, 23, 96), (2, 23, 97), (2, 23, 98), (2, 112, 288), (2, 112, 289), (2, 112, 290),
    // The unsent indices when puncturing.
    (2, 262, 627), (2, 263, 626), (2, 263, 627), (2, 266, 640), (2, 266, 641), (2, 269, 640), (2, 270, 640),
    // K/E at 9/16 and at 7/16, with and without parity-check bits; E at 9/8 of N; K at N/8; and E at N.
    (2, 312, 576), (2, 313, 576), (0, 56, 144), (0, 57, 144), (2, 14, 36), (2, 15, 36), (2, 339, 800), (2, 340, 800),
    (2, 15, 48), (2, 16, 48), (0, 25, 112), (0, 26, 112), (0, 30, 144), (0, 30, 145), (2, 21, 300), (2, 22, 300),
    (0, 20, 127), (0, 20, 128), (0, 20, 129), (2, 20, 55), (2, 20, 56),
    // Segments, with both zeros, and with no bit to spare.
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
fn both_sides_of_every_rule_are_right() {
    let rng = &mut Rng::with_seed(1);
    for (build, stalls) in [
        (Build::new(ALL, 2, None), (1, 1, 20)),
        (Build::new(ALL, 1, Some(16)), (0, 0, 0)),
    ] {
        // A parity-check bit is 0 half of the time, so those codes get more frames.
        let count = |&(channel, a, _): &(u8, u16, u16)| if channel == 2 && a < 20 { 4 } else { 1 };
        let words = BORDERS.iter().flat_map(|word| vec![*word; count(word)]);
        build.check(
            &Vec::from_iter(words.map(|word| build.frame(word, rng))),
            &[stalls],
        );
    }
}

#[test]
fn the_longest_frames_are_right() {
    let (build, rng) = (Build::new(ALL, 2, Some(64)), &mut Rng::with_seed(2));
    let frames = Vec::from_iter(LONGEST.iter().map(|&word| build.frame(word, rng)));
    build.check(&frames, &[(0, 0, 0)]);
}

/// Short frames of every channel, whole, short, long and refused, with each code at least twice in a row.
pub fn rough(build: &Build, rng: &mut Rng) -> Vec<Frame> {
    let mut words = vec![
        (0, 5, 40),
        (0, 41, 109),
        (1, 32, 864),
        (2, 13, 43),
        (2, 77, 131),
        (0, 0xFFFF, 0xFFFF),
        (3, 0, 0),
    ];
    // A field whose low bits alone would be legal.
    words.extend([
        (0, 0x828, 108),
        (0, 40, 0x406C),
        (2, 0x8028, 108),
        (2, 400, 0x8500),
    ]);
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
            (code.a() - 1) / unit * unit,
            filled,
            filled + unit,
            filled + 3 * width,
        ];
        let lengths = rng.choose_multiple(lengths, if word.0 == 1 { 2 } else { 5 });
        frames.extend(
            lengths
                .into_iter()
                .map(|bits| build.of_length(&code, bits, rng)),
        );
    }
    frames
}

#[test]
fn no_word_or_payload_disturbs_the_next_frame_in_any_build() {
    let rng = &mut Rng::with_seed(3);
    let builds = [
        Build::new(&[Dci], 1, None),
        Build {
            target: Target::Ice40,
            ..Build::new(&[Dci], 2, Some(8))
        },
        Build {
            target: Target::Xilinx,
            ..Build::new(&[Pbch], 2, None)
        },
        Build {
            target: Target::Ecp5,
            ..Build::new(&[Uci], 1, None)
        },
        Build {
            msb_first: true,
            ..Build::new(&[Uci], 2, Some(32))
        },
        Build {
            target: Target::Intel,
            ..Build::new(&[Dci, Pbch], 1, Some(512))
        },
        Build {
            msb_first: true,
            ..Build::new(&[Pbch, Uci], 1, Some(8))
        },
        Build::new(&[Dci, Uci], 2, Some(128)),
    ];
    for build in builds {
        build.check(&rough(&build, rng), &[(0, 0, 0), (5, 6, 100)]);
    }
}

#[test]
fn a_malformed_frame_of_two_blocks_disturbs_nothing() {
    let (build, rng) = (Build::new(&[Uci], 2, None), &mut Rng::with_seed(4));
    let code = Code::new(Uci, 361, 1089).unwrap();
    let frames = [2, 180, 182, 366, 361].map(|bits| build.of_length(&code, bits, rng));
    build.check(&frames, &[(1, 2, 0)]);
}

#[test]
fn a_codeword_leaves_while_the_next_word_or_payload_is_missing() {
    let (build, rng) = (Build::new(ALL, 2, Some(8)), &mut Rng::with_seed(5));
    let frames = [(0, 40, 108), (2, 30, 100)].map(|word| build.frame(word, rng));
    // The second frame brings nothing, its word alone, or its word and part of its payload.
    let cut = |(words, beats): (usize, usize)| {
        let mut episode = episode(&frames, (0, 0, 0));
        episode.words.truncate(words);
        episode.beats.truncate(frames[0].beats.len() + beats);
        Episode {
            drains: vec![episode.beats.len()],
            ..episode
        }
    };
    for log in build.play(&build.folder(), RTL, &[(1, 0), (2, 0), (2, 2)].map(cut)) {
        build.judge(&frames[..1], &log);
    }
}

#[test]
fn a_reset_at_any_point_leaves_nothing_behind() {
    let rng = &mut Rng::with_seed(6);
    for build in [Build::new(ALL, 2, None), Build::new(ALL, 1, None)] {
        let mut episodes = Vec::new();
        let mut whole = Vec::new();
        for _ in 0..8 {
            let words = rng.choose_multiple(
                [
                    (0, 20, 50),
                    (0, 21, 300),
                    (2, 12, 40),
                    (2, 40, 64),
                    (3, 1, 1),
                ],
                4,
            );
            let frames = Vec::from_iter(words.into_iter().map(|word| build.frame(word, rng)));
            let mut cut = episode(&frames, (0, rng.u8(..8), 0));
            cut.beats.truncate(rng.usize(1..=cut.beats.len()));
            // The same words come again, so a set or an interleaver that was half made must not count.
            episodes.extend([
                Episode {
                    drains: Vec::new(),
                    ..cut
                },
                episode(&frames, (0, 0, 0)),
            ]);
            whole.push(frames);
        }
        let logs = build.play(&build.folder(), RTL, &episodes);
        whole
            .iter()
            .zip(logs.chunks(2))
            .for_each(|(frames, logs)| build.judge(frames, &logs[1]));
    }
}

#[test]
fn the_synthesized_ice40_netlist_still_encodes() {
    let (build, rng) = (
        Build {
            target: Target::Ice40,
            ..Build::new(ALL, 2, None)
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
    build.judge(
        &frames,
        &build.play(&folder, sources, &[episode(&frames, (0, 1, 0))])[0],
    );
}

#[test]
fn a_build_for_dci_has_nothing_of_the_uplink() {
    let folder = Build::new(&[Dci], 2, None).folder();
    let rtl = crate::common::tree(&folder.path().join("rtl"))
        .into_values()
        .flatten()
        .collect();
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
    use crate::common::nr_cases;

    #[test]
    #[ignore = "needs POLARGEN_REFERENCE_DATA"]
    fn every_known_answer_comes_out_of_one_run_with_the_channels_mixed() {
        let (build, rng) = (Build::new(ALL, 2, None), &mut Rng::with_seed(8));
        let mut frames = Vec::new();
        for case in nr_cases() {
            let known = |(payload, rnti, sent): &(Vec<bool>, u16, Vec<bool>)| {
                build.known(&case.code, payload, *rnti, sent, rng)
            };
            frames.extend(case.frames.iter().map(known));
        }
        rng.shuffle(&mut frames);
        build.check(&frames, &[(2, 1, 50)]);
    }
}
