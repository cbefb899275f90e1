//! `--pattern` in the forms that users have, and code files for codes that drop other indices than the highest.

use crate::harness::{Folder, Run, encodings, info, info_of};

const CODE: &str = "--n 8 --k 2";

#[track_caller]
fn sent(run: &Run) -> Vec<usize> {
    let json: serde_json::Value = run.success().parse().unwrap();
    serde_json::from_value(json["sent_indices"].clone()).unwrap()
}

fn pattern(options: &str, content: &str) -> Run {
    info(&format!("{CODE} {options} --pattern"), content)
}

#[test]
fn a_pattern_may_have_any_form_of_a_code_file() {
    let files = [
        ("p.txt", "7\n6\n0\n3\n3\n5\n"),
        ("p.txt", "# the interleaver\r\n7, 6, 0,\r\n3, 3, 5\r\n"),
        ("p.csv", "position\n7\n6\n0\n3\n3\n5\n"),
        ("p.csv", ",position\n0,7\n1,6\n2,0\n3,3\n4,3\n5,5\n"),
        ("p.csv", "position,row\n7,0\n6,1\n0,2\n3,3\n3,4\n5,5\n"),
        ("p.txt", "7.000000e+00 6.0 0.0 3.0 3.0 5.0"),
        ("p.json", r#"{"n": 8, "pattern": [7, 6, 0, 3, 3, 5]}"#),
        ("p.py", "order = np.array([7, 6, 0, 3, 3, 5])"),
        (
            "p.h",
            "static const uint8_t order[6] = {0x7, 6, 0, 3, 3, 5};",
        ),
        ("p.m", "order = [8 7 1 4 4 6];"),
        ("p.m", "order = [7 6 0 3 3 5] + 1;"),
        (
            "p.coe",
            "memory_initialization_radix=2;\nmemory_initialization_vector=111,110,000,011,011,101;",
        ),
    ];
    for (name, content) in files {
        let run = info_of(&format!("{CODE} --pattern"), name, content);
        assert_eq!(sent(&run), [7, 6, 0, 3, 3, 5], "{content}");
        assert!(!run.stderr.contains("warning"), "{content}: {}", run.stderr);
    }
    for content in encodings("# entrelaçador\n7 6 0 3 3 5\n") {
        assert_eq!(
            sent(&info(&format!("{CODE} --pattern"), content)),
            [7, 6, 0, 3, 3, 5]
        );
    }
}

#[test]
fn a_mask_marks_the_positions_that_are_sent() {
    for content in [
        "00110111",
        "0 0 1 1 0 1 1 1",
        "keep = [0, 0, 1, 1, 0, 1, 1, 1]",
    ] {
        let run = pattern("", content);
        assert_eq!(sent(&run), [2, 3, 5, 6, 7]);
        run.assert_says("a mask in which 1 marks the 5 positions to send");
    }
    pattern("", "0011011").assert_refused("the mask has 7 entries, but the codeword has 8 bits");
    pattern("", "0 0 1 1 0 1 1")
        .assert_refused("the mask has 7 entries, but the codeword has 8 bits");
    pattern("", "00000000").assert_refused("no position to send");
}

#[test]
fn a_position_out_of_range_is_refused_by_its_line() {
    pattern("", "0\n1\n8\n")
        .assert_refused("f.txt, line 3: position 8 is out of range for a codeword of 8 bits");
    pattern("", "# first\n3 9\n").assert_refused("f.txt, line 2: position 9 is out of range");
    pattern("--index-base 1", "4\n0\n").assert_refused("line 2: position 0 is out of range");
    pattern("", "3\n-1\n").assert_refused("line 2");
    pattern("", "3\n4.5\n").assert_refused("line 2");
    pattern("", "0,1,,3\n").assert_refused("line 1: a cell is empty");
    pattern("", "").assert_refused("f.txt");
    // The positions are those of the codeword after puncturing.
    info("--puncture-to 6 --pattern", "0 5\n6\n")
        .assert_refused("line 2: position 6 is out of range for a codeword of 6 bits");
}

#[test]
fn a_pattern_that_could_be_read_in_two_ways_is_not_guessed_in_silence() {
    let run = pattern("", "7 6 5 3");
    assert_eq!(sent(&run), [7, 6, 5, 3]);
    run.assert_says("warning: f.txt: the pattern has neither 0 nor 8");
    for (base, positions) in [(0, [7, 6, 5, 3]), (1, [6, 5, 4, 2])] {
        let run = pattern(&format!("--index-base {base}"), "7 6 5 3");
        assert_eq!(sent(&run), positions);
        assert!(!run.stderr.contains("neither"), "{}", run.stderr);
    }
    pattern("", "0 4\n1 5\n2 6\n3 7\n").assert_refused("or one may hold row numbers");
    pattern("", "row,position\n0,\n1,\n2,\n").assert_refused("in a table of two columns");
    pattern("", "row,position\n,4\n1,5\n2,6\n3,0\n").assert_refused("line 2");
    pattern("", "about 3\n0\n7\n6\n").assert_says("line 1 was skipped as a title, with its 3");
    assert_eq!(
        sent(&pattern("", "0 2 4 6\n1 3 5 7\n")),
        [0, 2, 4, 6, 1, 3, 5, 7]
    );
    pattern("", "row,position\n0,4\n1,5\n2,6\n4,7\n5,0\n")
        .assert_refused("line 5: row number 4 follows 2");
}

#[test]
fn one_file_may_hold_the_set_and_the_pattern() {
    let folder = Folder::with("info = [4 6 7 8];\norder = [8 7 6 4 1];\n");
    let run = folder.run(
        "info --json --n 8 --info-set f.txt --list-name info --pattern f.txt --pattern-name order",
    );
    assert_eq!(
        (run.info_set(), sent(&run)),
        (vec![3, 5, 6, 7], vec![7, 6, 5, 3, 0])
    );
    folder
        .run("info --n 8 --pattern f.txt")
        .assert_refused("choose one with --pattern-name");
}

#[test]
fn the_index_base_of_a_pattern_does_not_disturb_a_set_that_is_a_mask() {
    let folder = Folder::with("00010111");
    std::fs::write(folder.0.path().join("p.txt"), "7 6 5 4 3 2").unwrap();
    let run = folder.run("info --json --n 8 --info-set f.txt --pattern p.txt --index-base 1");
    assert_eq!(
        (run.info_set(), sent(&run)),
        (vec![3, 5, 6, 7], vec![6, 5, 4, 3, 2, 1])
    );
}

#[test]
fn a_pattern_that_loses_the_message_draws_a_warning() {
    // The set is {6, 7}, so every even bit of x is the one message bit, and every odd bit is the other.
    let warns = |options: &str, content: &str| {
        let run = pattern(options, content);
        run.success();
        run.stderr
            .contains("warning: f.txt: the message cannot be recovered")
    };
    for options in ["", "--non-systematic"] {
        assert!(warns(options, "0 2 4 6 0"));
        assert!(!warns(options, "0 3"));
    }
    let run = info("--n 8 --k 2,4 --pattern", "0 3 5");
    run.assert_says("warning: code 1: f.txt: the message cannot be recovered");
    assert!(!run.stderr.contains("code 0"), "{}", run.stderr);
}

#[test]
fn a_set_or_a_sequence_follows_the_indices_that_are_dropped() {
    let reversed = "--codeword-order bit-reversed";
    let sequence = "0 1 2 4 3 5 6 7";
    // In bit-reversed order, shortening to 6 bits drops 3 and 7, and puncturing drops 0 and 4.
    for (options, content, set) in [
        (
            format!("--shorten-to 6 {reversed} --k 3 --reliability"),
            sequence,
            &[4, 5, 6][..],
        ),
        (
            format!("--puncture-to 6 {reversed} --k 5 --reliability"),
            sequence,
            &[2, 3, 5, 6, 7],
        ),
        (
            "--puncture-to 5 --k 5 --reliability".to_owned(),
            sequence,
            &[3, 4, 5, 6, 7],
        ),
        (
            format!("--shorten-to 6 {reversed} --info-set"),
            "00001110",
            &[4, 5, 6],
        ),
        (
            format!("--shorten-to 6 {reversed} --k 3 --frozen-set"),
            "0 1 2",
            &[4, 5, 6],
        ),
        (
            "--puncture-to 6 --frozen-set".to_owned(),
            "0 1 2 4",
            &[3, 5, 6, 7],
        ),
    ] {
        let run = info(&options, content);
        assert_eq!(run.info_set(), set, "{options}");
        assert!(!run.stderr.contains("warning"), "{options}: {}", run.stderr);
    }
    info("--puncture-to 5 --info-set", "2 6 7")
        .assert_refused("has index 2, but puncturing to 5 bits freezes every index below 3");
    info("--puncture-to 6 --info-set", "010111")
        .assert_refused("the mask has 6 entries, but N = 8");
    info(&format!("--shorten-to 6 {reversed} --frozen-set"), "0 1 2")
        .assert_refused("give --k 3 to confirm");
}

#[test]
fn the_library_reads_a_punctured_code_and_its_pattern() {
    use polargen::code_file::CodeFile;
    let (sequence, pattern) = (Folder::with("0 1 2 4 3 5 6 7"), Folder::with("5 0"));
    let file = |folder: &Folder| CodeFile::new(folder.0.path().join("f.txt"));
    let sequence = file(&sequence)
        .k(3)
        .punctured(true)
        .codeword_order(polargen::CodewordOrder::BitReversed);
    let loaded = file(&pattern)
        .read_pattern(sequence.read_reliability(6).unwrap().code)
        .unwrap();
    assert_eq!(
        (loaded.code.info_set(), loaded.code.sent_indices()),
        (vec![5, 6, 7], vec![7, 2])
    );
    assert!(
        matches!(&loaded.warnings[..], [only] if only.contains("cannot be recovered")),
        "{loaded:?}"
    );
}
