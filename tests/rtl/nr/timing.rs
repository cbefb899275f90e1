//! The clocks that the datasheet states, against simulation.

use fastrand::Rng;
use polargen::Target;
use polargen::nr::Channel::{Dci, Uci};

use super::build::{ALL, Build, RTL, episode};
use crate::bench::{Episode, Log};

/// The clock of the first beat of each frame.
fn starts(log: &Log) -> Vec<usize> {
    let is_first = |&beat: &usize| beat == 0 || log.beats[beat - 1].last;
    (0..log.beats.len())
        .filter(is_first)
        .map(|beat| log.out_clocks[beat])
        .collect()
}

/// The four figures of a row of the datasheet's table.
fn measure(
    build: &Build,
    folder: &tempfile::TempDir,
    (channel, a, e): (u8, u16, u16),
) -> [usize; 4] {
    let rng = &mut Rng::with_seed(1);
    let frame = build.frame((channel, a, e), rng);
    // A frame with another A, and the same work after it has come in.
    let other = build.frame(
        (
            if channel == 1 { 0 } else { channel },
            if a == 12 { 13 } else { a - 1 },
            e,
        ),
        rng,
    );
    let beats = frame.beats.len();
    let repeated = Episode {
        words: [0, 0, 0, 3 * beats].map(|beat| (beat, frame.word)).into(),
        drains: vec![3 * beats, 4 * beats],
        ..episode(&vec![frame.clone(); 4], (0, 0, 0))
    };
    let changed = episode(&[frame.clone(), other, frame], (0, 0, 0));
    let logs = build.play(folder, RTL, &[repeated, changed]);
    let (same, other, words) = (starts(&logs[0]), starts(&logs[1]), &logs[0].word_clocks);
    [
        same[2] - same[1],
        other[2] - other[1],
        same[3] - words[3],
        same[0] - words[0],
    ]
}

#[test]
fn the_datasheets_table_is_right_to_the_clock() {
    for (build, longest) in [
        (
            Build {
                target: Target::Ice40,
                ..Build::new(ALL, 2, None)
            },
            2048,
        ),
        (Build::new(&[Uci], 1, Some(32)), 400),
        (
            Build {
                target: Target::Ecp5,
                ..Build::new(&[Dci], 1, None)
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
            let channel = ALL
                .iter()
                .find(|channel| channel.to_string() == cells[1])
                .unwrap();
            let word = (
                *channel as u8,
                cells[2].parse().unwrap(),
                cells[3].parse().unwrap(),
            );
            if word.2 <= longest {
                assert_eq!(
                    measure(&build, &folder, word).map(|clocks| clocks.to_string()),
                    cells[5..9],
                    "{build}: {row}"
                );
                checked += 1;
            }
        }
        assert!(checked >= 2, "{build}");
    }
}

#[test]
fn the_timing_diagram_shows_the_first_and_the_last_beat_of_each_stream() {
    for (build, word) in [
        (Build::new(ALL, 2, None), (0, 40, 432)),
        (Build::new(&[Uci], 1, None), (2, 100, 400)),
        (Build::new(&[Uci], 2, Some(32)), (2, 100, 400)),
    ] {
        let (folder, frame) = (build.folder(), build.frame(word, &mut Rng::with_seed(1)));
        let log = build
            .play(&folder, RTL, &[episode(&[frame], (0, 0, 0))])
            .remove(0);
        let svg =
            std::fs::read_to_string(folder.path().join("doc/polar_encoder_timing.svg")).unwrap();
        // The numbers of the clocks stand in the top row.
        let top_row = svg.lines().filter(|line| line.contains("y=\"24\""));
        let drawn: Vec<usize> = top_row
            .filter_map(|line| line.split(['>', '<']).nth(2)?.parse().ok())
            .collect();
        for clocks in [&log.in_clocks, &log.out_clocks] {
            let [first, last] = [0, clocks.len() - 1].map(|beat| clocks[beat] - log.word_clocks[0]);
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
