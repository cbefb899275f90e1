//! `--reliability`.

use crate::harness::{info, joined};

/// The first 32 indices of 3GPP TS 38.212, table 5.3.1.2-1, least reliable first.
const Q: [usize; 32] = [
    0, 1, 2, 4, 8, 16, 3, 5, 9, 6, 17, 10, 18, 12, 20, 24, 7, 11, 19, 13, 14, 21, 26, 25, 22, 28,
    15, 23, 27, 29, 30, 31,
];
const OPTIONS: &str = "--n 32 --k 11 --reliability";
const SET: [usize; 11] = [15, 21, 22, 23, 25, 26, 27, 28, 29, 30, 31];

fn rows(row: impl Fn(usize, usize) -> String) -> String {
    joined(
        Q.iter().enumerate().map(|(rank, &index)| row(rank, index)),
        "\n",
    )
}

/// Rows of `index,rank`, sorted by index.
fn by_index() -> String {
    rows(|index, _| format!("{index},{}", Q.iter().position(|&q| q == index).unwrap()))
}

#[test]
fn every_layout_and_direction_gives_the_same_set() {
    let falling = joined(Q.iter().rev(), " ");
    for file in [
        joined(Q, ","),
        falling.clone(),
        format!("Q = [{}];", joined(Q.map(|index| index + 1), " ")),
        format!("32\nawgn\n0.5\n{falling} "),
        format!("32\r\nbec\r\n*\r\n{falling}"),
        joined(Q.chunks(2).map(|pair| joined(pair, " ")), "\n"),
        rows(|rank, index| format!("{rank};{index}")),
        rows(|rank, index| format!("{},{index}", 32 - rank)),
        rows(|rank, index| format!("{}\t{}", rank + 1, index + 1)),
        rows(|rank, index| format!("{index},{rank}")),
        format!(
            "rank,index\n{}",
            rows(|rank, index| format!("{rank},{index}"))
        ),
        format!(
            "[{}]",
            rows(|rank, index| format!("({rank}, {index}),")).replace('\n', " ")
        ),
        format!("Bit index,Rank\n{}", by_index()),
    ] {
        let run = info(OPTIONS, &file);
        assert_eq!(run.info_set(), SET, "{file}");
        assert!(!run.stderr.contains("warning"), "{file}: {}", run.stderr);
    }
}

#[test]
fn entries_past_n_are_dropped_and_k_defaults_to_half() {
    for file in [joined(Q, " "), joined(Q.map(|index| index + 1), " ")] {
        let run = info("--n 8 --reliability", file);
        assert_eq!(run.info_set(), [3, 5, 6, 7]);
        run.assert_says("least reliable first, and dropped the 24 past N = 8");
    }
}

#[test]
fn a_sequence_with_no_direction_needs_the_flag() {
    let file = "0 3 5 6 1 2 4 7";
    info("--n 8 --reliability", file).assert_refused("--reliability-order");
    let with = |order| {
        info(
            &format!("--n 8 --reliability-order {order} --reliability"),
            file,
        )
    };
    assert_eq!(with("most-first").info_set(), [0, 3, 5, 6]);
    assert_eq!(with("least-first").info_set(), [1, 2, 4, 7]);
}

#[test]
fn content_that_speaks_against_the_flag_or_header_draws_a_warning() {
    let run = info(
        "--n 32 --k 3 --reliability-order most-first --reliability",
        joined(Q, " "),
    );
    assert_eq!(run.info_set(), [0, 1, 2]);
    run.assert_says("looks inverted");

    let run = info(OPTIONS, format!("32\nawgn\n*\n{}", joined(Q, " ")));
    assert_eq!(run.info_set(), SET);
    run.assert_says("AFF3CT takes the most reliable index first");
}

#[test]
fn ranks_are_not_taken_for_indices_in_silence() {
    info(OPTIONS, by_index()).assert_refused("add the header `rank,index` or `index,rank`");
    info(OPTIONS, joined(0..32, "\n")).assert_says("is a column missing?");
    let ranks = (0..32).map(|index| Q.iter().position(|&q| q == index).unwrap());
    info(OPTIONS, joined(ranks, " ")).assert_says("look like the rank of each index");
}

#[test]
fn a_broken_sequence_is_refused() {
    for (file, error) in [
        (
            "0\n1\n2\n4\n5\n6\n7",
            "line 7: the sequence has index 7 but lacks 3",
        ),
        (
            "1 2 3 4 5 6 7",
            "line 1: the sequence has index 7 but lacks 0",
        ),
        (
            "0 1 2 3 4 5 6 7 8",
            "line 1: the sequence has both index 0 and 8",
        ),
        ("0\n1\n2\n2", "line 4: index 2 appears twice"),
        (
            "0\n1",
            "line 2: the sequence ends after 2 indices, too few for N = 4",
        ),
        (
            "8\nawgn\n*\n3 2 1 0",
            "line 1: the header says 8 indices, but 4 follow",
        ),
        (
            "4\nawgn\n3 2 1 0",
            "line 3: the third line of an AFF3CT header",
        ),
        (
            "0,0\n1,1\n2,\n3,3",
            "line 3: the row that starts with 2 has 1 entry",
        ),
        ("0,0\n1,1\n1,2\n3,3", "line 3: rank 1 appears twice"),
        ("0.1 0.4 0.6 0.9", "line 1: `0.1` is not a whole number"),
        ("0111", "line 1: the file holds only the digits 0 and 1"),
    ] {
        info("--n 4 --reliability", file).assert_refused(&format!("f.txt, {error}"));
    }
}
