//! Runs reference vectors from other encoders through the RTL.

use std::path::Path;

use polargen::Core;

use crate::case::{AxisBeat, TestCase};
use crate::common::{lines_of_bits, reference_data};
use crate::testbench::{Scenario, Testbench};

/// The code of a folder named `<source>-n<N>-k<K>-<sys|nonsys>`.
fn case_of(folder: &Path, n: usize, p: usize) -> TestCase {
    let mut case = TestCase::new(vec![false; n], p);
    case.systematic = folder.to_string_lossy().ends_with("-sys");
    for index in std::fs::read_to_string(folder.join("info.txt"))
        .unwrap()
        .lines()
    {
        case.mask[index.parse::<usize>().unwrap()] = true;
    }
    let values = folder.join("frozen_values.txt");
    if values.exists() {
        let frozen_indices = (0..n).filter(|&index| !case.mask[index]);
        for (index, &value) in frozen_indices.zip(&lines_of_bits(&values)[0]) {
            case.frozen[index] = value;
        }
    }
    case
}

fn check_all(core: Core, width: fn(usize) -> usize) {
    let data = reference_data("vectors");
    let mut checked = 0;
    for entry in std::fs::read_dir(&data).unwrap() {
        let folder = entry.unwrap().path();
        let codewords = lines_of_bits(&folder.join("codewords.txt"));
        let n = codewords[0].len();
        let case = TestCase {
            core,
            ..case_of(&folder, n, width(n))
        };

        let mut beats = Vec::new();
        for mut message in lines_of_bits(&folder.join("messages.txt")) {
            message.resize(case.beats() * case.p, false);
            let words = case.words(&message).into_iter();
            beats.extend(words.map(|data| AxisBeat {
                data,
                ..case.zero_beat()
            }));
        }
        let scenario = Scenario {
            stalls: (1, 1),
            drains: vec![beats.len()],
            beats,
            ..Scenario::default()
        };
        let log = Testbench::new(&case).run(&[scenario]).remove(0);

        let frames = log.beats.chunks(case.rows());
        let frames = frames.map(|frame| case.frame(frame.iter().map(|beat| &beat.data)));
        assert!(frames.eq(codewords), "{}: {case}", folder.display());
        checked += 1;
    }
    assert!(checked > 0, "{} has no vectors", data.display());
}

#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn the_lanes_core_gives_every_reference_codeword() {
    check_all(Core::Lanes, |n| (n / 256).clamp(2, 64));
}

#[cfg(feature = "rust-hdl")]
#[test]
#[ignore = "needs POLARGEN_REFERENCE_DATA"]
fn the_paper_core_gives_every_reference_codeword() {
    check_all(Core::Paper, |_| 2);
}
