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
        joined(
            (0..8).map(|row| joined((row..32).step_by(8).map(|w| format!("{w}\t{}", Q[w])), "\t")),
            "\n",
        ),
        joined(
            (0..11).map(|row| joined((row..32).step_by(11).map(|w| format!("{},{w}", Q[w])), ",")),
            "\n",
        ),
        rows(|rank, index| format!("{rank} {index}")).replace('\n', " "),
        rows(|rank, index| format!("{rank}: {index}")),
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
fn content_that_contradicts_the_flag_or_header_draws_a_warning() {
    let run = info(
        "--n 32 --k 3 --reliability-order most-first --reliability",
        joined(Q, " "),
    );
    assert_eq!(run.info_set(), [0, 1, 2]);
    run.assert_says("looks inverted");

    let run = info(OPTIONS, format!("32\nawgn\n*\n{}", joined(Q, " ")));
    assert_eq!(run.info_set(), [0, 1, 2, 3, 4, 5, 6, 8, 9, 16, 17]);
    run.assert_says("looks inverted, but AFF3CT takes the most reliable index first");
}

#[test]
fn ranks_are_not_silently_read_as_indices() {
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

#[test]
fn an_aff3ct_header_settles_the_direction_of_a_file_whose_halves_are_sorted() {
    let rest = (0..32).filter(|index| !SET.contains(index));
    let run = info(
        OPTIONS,
        format!("32\nawgn\n0.8\n{} {}", joined(SET, " "), joined(rest, " ")),
    );
    assert_eq!(run.info_set(), SET);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}

#[test]
fn a_header_that_lacks_a_line_is_refused_by_name() {
    for header in [
        "awgn\n0.61",
        "bec\n*",
        "awgn\n1",
        "4\n0.61",
        "4\n*",
        "4\nawgn",
        "0.61",
        "*",
        "4",
    ] {
        info("--n 4 --reliability", format!("{header}\n3 2 1 0")).assert_refused("header");
    }
}

#[test]
fn a_value_for_each_index_is_refused_by_name() {
    for file in [
        "0.9961\n0.8789\n0.8086\n0.3164\n0.6836\n0.1914\n0.1211\n0.0039",
        "pe = [4.9e-1, 3e-1, 2e-1, 1e-2, 1.5e-1, 1e-3, 1e-4, 1e-9];",
        "-0.1 -1.2 -2 -5.5 -3 -7 -9 -20",
        "4980 3100 2200 160 1500 30 12 0",
        "7 5 5 1 3 0 0 0",
        "index,errors\n0,498\n1,310\n2,220\n3,16\n4,150\n5,3\n6,0\n7,0",
        "0 0.99\n1 0.87\n2 0.8\n3 0.31\n4 0.68\n5 0.19\n6 0.12\n7 0.01",
    ] {
        info("--n 8 --reliability", file).assert_refused("a value for each index");
    }
    let damaged = info("--n 8 --reliability", "0 1 2 4 3 5 5 7");
    assert!(!damaged.stderr.contains("a value for each"), "{damaged:?}");
}

#[test]
fn a_bit_reversed_sequence_draws_a_warning_until_the_option_is_given() {
    let file = joined(
        Q.map(|index| index.reverse_bits() >> (usize::BITS - 5)),
        " ",
    );
    info(OPTIONS, &file).assert_says("give --bit-reversed");
    let run = info(&format!("--bit-reversed {OPTIONS}"), &file);
    assert_eq!(run.info_set(), SET);
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
}
