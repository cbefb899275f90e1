//! Compares the N, rate-matching mode and information set that the hardware derives with the model's, on both sides of
//! every boundary in the standard.

use std::collections::BTreeSet;
use std::path::Path;

use polargen::nr::Channel::{Dci, Pbch, Uci};
use polargen::nr::{Channel, Code};

use super::build::{ALL, NrBuild, word};
use crate::common::{ROOT, succeeds, tool};

/// Every E of one code block at which a rule may give a different result for this K, with its neighbours.
fn boundaries(k: usize) -> BTreeSet<usize> {
    let of_n = (4..=10).flat_map(|log| [1 << log, 9 << (log - 3), 3 << (log - 2)]);
    // These are the smallest E, the two rate thresholds, the parity-check bit that is placed by row weight,
    // segmentation into two code blocks, and the largest E.
    let of_k = [k, k + 3, 16 * k / 7, 16 * k / 9, k + 190, 544, 1088, 8192];
    let near = of_n.chain(of_k).flat_map(|e| e - 2..=e + 2);
    // T and the punctured indices change with every E, and matter most just above the E at which the rate is 7/16.
    near.chain(16 * k / 7..16 * k / 7 + 18).collect()
}

fn words(channel: Channel, step: usize) -> Vec<(Channel, usize, usize)> {
    let mut words = Vec::new();
    for a in (0..=1707)
        .filter(|a| a % step == 0 || [11, 12, 19, 20, 32, 266, 359, 360, 1012, 1013].contains(a))
    {
        let lengths = match channel {
            Dci if a <= 141 => boundaries(a.max(12) + 24),
            Pbch if a.abs_diff(32) <= 1 => (863..=865).collect(),
            Uci if a >= 11 => {
                let whole = boundaries(a + if a < 20 { 6 } else { 11 })
                    .into_iter()
                    .filter(|_| a <= 1013);
                let halves = boundaries(a.div_ceil(2) + 11)
                    .into_iter()
                    .filter(|&e| a >= 1013 || (a >= 359 && e >= 543));
                whole.chain(halves.map(|e| 2 * e + a % 2)).collect()
            }
            _ => BTreeSet::new(),
        };
        words.extend(lengths.into_iter().map(|e| (channel, a, e)));
    }
    words
}

/// What `sim/nr_sets_tb.v` must print.
fn expected(&(channel, a, e): &(Channel, usize, usize)) -> String {
    let Ok(code) = Code::new(channel, a, e) else {
        return "refused".to_owned();
    };
    let mut roles = vec![b'0'; code.n()];
    code.info_set()
        .into_iter()
        .for_each(|index| roles[index] = b'1');
    code.parity_set()
        .iter()
        .for_each(|&index| roles[index] = b'2');
    format!(
        "{} {} {}",
        code.n(),
        code.mode(),
        String::from_utf8(roles).unwrap()
    )
}

/// Tries every `step`-th A, and those at which a rule changes.
fn compare(build: NrBuild, step: usize) {
    let folder = build.folder();
    let words: Vec<_> = build
        .channels
        .iter()
        .flat_map(|&channel| words(channel, step))
        .collect();
    let line = |&(channel, a, e): &(Channel, usize, usize)| {
        format!("{:x}\n", word(channel as u8, a as u16, e as u16))
    };
    std::fs::write(
        folder.path().join("words.txt"),
        words.iter().map(line).collect::<String>(),
    )
    .unwrap();
    let wide = if build.p > 2 {
        format!("-DWIDE={}", build.p)
    } else {
        String::new()
    };
    let verilator = &format!(
        "verilator --binary -Wno-WIDTH {wide} -o sets --top-module nr_sets_tb -f polar_encoder.f"
    );
    succeeds(tool(folder.path(), verilator).arg(Path::new(ROOT).join("sim/nr_sets_tb.v")));
    let printed = succeeds(&mut tool(folder.path(), "obj_dir/sets"));

    let mut lines = printed.lines();
    for word in &words {
        assert_eq!(lines.next(), Some(&*expected(word)), "{build}: {word:?}");
    }
    let refused = printed.matches("refused").count();
    println!(
        "{:?} at P = {}: {} sets and {refused} refusals agree",
        build.channels,
        build.p,
        words.len() - refused
    );
}

#[test]
fn the_hardware_derives_the_same_code_as_the_model_for_some_k() {
    compare(NrBuild::new(ALL, 2, None), 67);
    compare(NrBuild::new(ALL, 16, None), 67);
}

#[test]
#[ignore = "slow; scripts/soak-nr runs it"]
fn the_hardware_derives_the_same_code_as_the_model_for_every_k() {
    for channels in [ALL, &[Dci, Pbch], &[Uci]] {
        compare(NrBuild::new(channels, 1, None), 1);
    }
    for p in [8, 32] {
        compare(NrBuild::new(ALL, p, None), 1);
    }
}
