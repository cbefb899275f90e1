//! Compares the cycle counts in the datasheet with simulation.

use fastrand::Rng;
use polargen::Target;
use polargen::nr::Channel::{Dci, Mib, Pbch, Psbch, Sci1, Sci2, Uci};

use super::build::{ALL, EVERY, NrBuild, RTL, scenario};
use crate::testbench::{Scenario, SimLog};

/// The cycle of the first output beat of each frame.
pub fn starts(log: &SimLog) -> Vec<usize> {
    let is_first = |&beat: &usize| beat == 0 || log.beats[beat - 1].last;
    (0..log.beats.len())
        .filter(is_first)
        .map(|beat| log.out_cycles[beat])
        .collect()
}

/// Measures the four figures of one row of the datasheet's table.
fn measure(
    build: &NrBuild,
    folder: &tempfile::TempDir,
    (channel, a, e): (u8, u16, u16),
) -> [usize; 4] {
    let rng = &mut Rng::with_seed(1);
    let frame = build.frame((channel, a, e), rng);
    // This frame has a different A, but takes the same time once it has been received.
    let other = build.frame(
        (
            if matches!(channel, 1 | 3 | 4) {
                0
            } else {
                channel
            },
            if a == 12 { 13 } else { a - 1 },
            e,
        ),
        rng,
    );
    let beats = frame.beats.len();
    let repeated = Scenario {
        control_words: [0, 0, 0, 3 * beats].map(|beat| (beat, frame.word)).into(),
        drains: vec![3 * beats, 4 * beats],
        ..scenario(&vec![frame.clone(); 4], (0, 0, 0))
    };
    let changed = scenario(&[frame.clone(), other, frame], (0, 0, 0));
    let logs = build.simulate(folder, RTL, &[repeated, changed]);
    let (same, other, words) = (starts(&logs[0]), starts(&logs[1]), &logs[0].control_cycles);
    [
        same[2] - same[1],
        other[2] - other[1],
        same[3] - words[3],
        same[0] - words[0],
    ]
}

#[test]
fn the_timing_table_of_a_narrow_datasheet_is_a_close_upper_bound() {
    for (build, longest) in [
        (
            NrBuild {
                target: Target::Ice40,
                ..NrBuild::new(ALL, 2, None)
            },
            2048,
        ),
        (NrBuild::new(&[Uci], 1, Some(32)), 400),
        (NrBuild::new(&[Dci, Mib, Sci2], 2, None).scrambled(), 864),
        (
            NrBuild {
                target: Target::Ecp5,
                ..NrBuild::new(&[Dci], 1, None)
            },
            216,
        ),
    ] {
        let folder = build.folder();
        let page = std::fs::read_to_string(folder.path().join("README.md")).unwrap();
        let rows = page
            .split_once("Latency, changed |\n")
            .unwrap()
            .1
            .lines()
            .skip(1)
            .take_while(|line| !line.is_empty());
        let mut checked = 0;
        for row in rows {
            let cells: Vec<&str> = row.split('|').map(str::trim).collect();
            let channel = EVERY
                .iter()
                .find(|channel| channel.to_string() == cells[1])
                .unwrap();
            let word = (
                *channel as u8,
                cells[2].parse().unwrap(),
                cells[3].parse().unwrap(),
            );
            if word.2 <= longest {
                for (measured, stated) in
                    measure(&build, &folder, word).into_iter().zip(&cells[5..9])
                {
                    let stated: usize = stated.parse().unwrap();
                    assert!(
                        (stated * 2 / 3..=stated).contains(&measured),
                        "{build}: {measured} for {row}"
                    );
                }
                checked += 1;
            }
        }
        assert!(checked >= 2, "{build}");
    }
}

#[test]
fn the_timing_diagram_shows_the_first_and_the_last_beat_of_each_stream() {
    for (build, word) in [
        (NrBuild::new(ALL, 2, None), (0, 40, 432)),
        (NrBuild::new(&[Uci], 1, None), (2, 100, 400)),
        (NrBuild::new(&[Uci], 2, Some(32)), (2, 100, 400)),
        (NrBuild::new(ALL, 4, Some(32)), (0, 40, 432)),
        (NrBuild::new(&[Dci], 32, None), (0, 40, 432)),
        (NrBuild::new(&[Pbch, Uci], 16, Some(8)), (1, 32, 864)),
        (NrBuild::new(&[Uci], 8, None), (2, 100, 400)),
        (NrBuild::new(&[Uci], 32, Some(16)), (2, 100, 400)),
        (NrBuild::new(&[Mib], 1, None), (3, 24, 864)),
        (NrBuild::new(&[Mib], 2, Some(8)).scrambled(), (3, 24, 864)),
        (NrBuild::new(&[Mib, Sci1], 4, Some(16)), (3, 24, 864)),
        (NrBuild::new(&[Mib], 16, None).scrambled(), (3, 24, 864)),
        (NrBuild::new(&[Mib], 32, Some(8)), (3, 24, 864)),
        (NrBuild::new(&[Psbch], 8, None), (4, 32, 1782)),
        (NrBuild::new(&[Sci1], 8, None).scrambled(), (5, 30, 540)),
        (NrBuild::new(&[Sci2], 2, None), (6, 35, 288)),
        (NrBuild::new(&[Sci2], 16, None).scrambled(), (6, 35, 288)),
    ] {
        let (folder, frame) = (build.folder(), build.frame(word, &mut Rng::with_seed(1)));
        let log = build
            .simulate(&folder, RTL, &[scenario(&[frame], (0, 0, 0))])
            .remove(0);
        let svg =
            std::fs::read_to_string(folder.path().join("doc/polar_encoder_timing.svg")).unwrap();
        // The cycle numbers are in the top row.
        let top_row = svg.lines().filter(|line| line.contains("y=\"24\""));
        let drawn: Vec<usize> = top_row
            .filter_map(|line| line.split(['>', '<']).nth(2)?.parse().ok())
            .collect();
        for cycles in [&log.in_cycles, &log.out_cycles] {
            let [first, last] =
                [0, cycles.len() - 1].map(|beat| cycles[beat] - log.control_cycles[0]);
            assert!(
                drawn.contains(&(first - 1)) && !drawn.contains(&(first - 2)),
                "{build}: {first}, {drawn:?}"
            );
            assert!(
                drawn.contains(&(last + 1)) && !drawn.contains(&(last + 2)),
                "{build}: {last}, {drawn:?}"
            );
        }
    }
}
