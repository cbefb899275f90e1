//! `--info-set`, `--frozen-set` and `--frozen-values`.

use crate::harness::{Folder, encodings, info, joined};

const INFO: &str = "--n 8 --info-set";
const FROZEN: &str = "--n 8 --frozen-set";
const SET: [usize; 4] = [3, 5, 6, 7];

#[track_caller]
fn assert_all_give_the_set(options: &str, files: &[&str]) {
    for file in files {
        let run = info(options, file);
        assert_eq!(run.status, Some(0), "{file:?}: {}", run.stderr);
        assert_eq!(run.info_set(), SET, "{file:?}");
        assert!(!run.stderr.contains("warning"), "{file:?}: {}", run.stderr);
    }
}

#[test]
fn separators_and_line_ends_make_no_difference() {
    assert_all_give_the_set(
        INFO,
        &[
            "3 5 6 7",
            "3\t5\t6\t7\t",
            "3,5,6,7,",
            "3; 5; 6; 7;\n",
            "7 3 6 5",
            "3 5\n6 7\n",
            "3\r\n5\r\n\r\n6\r\n7\r\n",
            "3\r5\r6\r7",
            "\n\n3\n  \n5,\n,\n6\n7\n\u{1a}",
            "3 # a\u{85}5 # b\u{2028}6\u{a0}7",
            "\"3\",\"5\",'6','7'",
        ],
    );
}

#[test]
fn pasted_literals_are_read() {
    assert_all_give_the_set(
        INFO,
        &[
            "[3, 5, 6, 7]",
            "{3, 5, 6, 7}",
            "(3, 5,\n 6, 7,)",
            "A = [4 6 7 8];",
            "A=[4;6;7;8]';",
            "A = [3 ...\n 5 6 ...\n 7].';",
            "A = [\n3,\n5,\n6,\n7\n]",
            "A = 3, 5,\n6, 7",
            "indices: 3 5 6 7",
            "Code: (8,4)\nA <- c(4, 6, 7, 8)",
            "const int A[4] = {3, 5, 6, 7};",
            "static const uint16_t A[4] =\n{\n 3, 5, 6, 7\n};",
            "array([3, 5, 6, 7], dtype=int32)",
            "A = np.array([3., 5.,\n 6., 7.])",
            "[[3]\n [5]\n [6]\n [7]]",
            "[np.int64(3), np.int64(5), np.int64(6), np.int64(7)]",
            "{\"info\": [3, 5, 6, 7]}",
            "A =\n\n  Columns 1 through 3\n\n  4  6  7\n\n  Column 4\n\n  8\n",
            "```text\n3 5 6 7\n```",
            "3.000000e+00\n5.0\n0.6E1\n700e-2",
            "N = 8\nK = 4\nA = [3 5 6 7]",
        ],
    );
    assert_eq!(info(INFO, "array([6, 7])").info_set(), [6, 7]);
    assert_eq!(info(INFO, "A = 7").info_set(), [7]);
    assert_eq!(info(INFO, "A = [6, 7]").info_set(), [6, 7]);
    assert_eq!(info(INFO, "A = [4 6 7];").info_set(), [4, 6, 7]);
}

#[test]
fn comments_titles_and_row_numbers_are_not_entries() {
    assert_all_give_the_set(
        INFO,
        &[
            "# 1 2\n3 % 4\n5 // 0\n6#1\n7",
            "index\n3\n5\n6\n7",
            "Information set, N = 8, K = 4\n3 5 6 7",
            "5G polar code (8, 4)\n-----\n3 5 6 7",
            "(8,4) polar code\n3 5 6 7",
            "Polar code: (8,4)\n3\n5\n6\n7",
            "Export 2024-03-01\nsep=;\n3;5;6;7",
            ",index\n0,3\n1,5\n2,6\n3,7",
            "1 3\n2 5\n3 6\n4 7",
        ],
    );
    let no_repeats = info("--n 16 --info-set", "0,13\n1,14\n2,15\n");
    assert_eq!(no_repeats.info_set(), [13, 14, 15]);
}

#[test]
fn every_encoding_gives_the_same_set() {
    for file in encodings("Größe\r\n3 // ±°\r\n5\r\n6\r\n7")
        .into_iter()
        .take(7)
    {
        assert_eq!(info(INFO, file).info_set(), SET);
    }
    for file in encodings("% 情報 表\n3 5 # é 表\n6 7\n") {
        assert_eq!(info(INFO, file).info_set(), SET);
    }
}

#[test]
fn a_mask_marks_the_members_of_the_named_set() {
    assert_all_give_the_set(
        INFO,
        &[
            "00010111",
            "0001 0111",
            "0001\n0111\n",
            "0,0,0,1,0,1,1,1",
            "mask = [0 0 0 1 0 1 1 1];",
            "mask = 00010111",
            "0.0 0.0 0.0 1.0 0.0 1.0 1.0 1.0",
            "[False, False, False, True, False, True, True, True]",
            "0,0\n1,0\n2,0\n3,1\n4,0\n5,1\n6,1\n7,1",
        ],
    );
    assert_all_give_the_set(FROZEN, &["11101000", "1\n1\n1\n0\n1\n0\n0\n0", "0 1 2 4"]);
    assert_eq!(info("--n 16 --info-set", "10 11").info_set(), [10, 11]);
}

#[test]
fn the_note_says_how_the_file_was_read() {
    info(INFO, "set\n4 6 7 8").assert_says(
        "note: read f.txt as a 1-based list of 4 information indices, so K = 4; skipped 1 title line: `set`",
    );
    info(FROZEN, "11101000").assert_says("as a mask of 4 frozen indices");
}

#[test]
fn an_ambiguous_file_is_refused_until_a_flag_settles_it() {
    info(FROZEN, "1 2 3 5").assert_refused("--index-base");
    assert_eq!(
        info("--index-base 1 --n 8 --frozen-set", "1 2 3 5").info_set(),
        SET
    );
    assert_eq!(
        info("--index-base 0 --n 8 --frozen-set", "1 2 3 5").info_set(),
        [0, 4, 6, 7]
    );

    info("--n 2 --info-set", "0 1").assert_refused("--k 1 for a mask, or --index-base 0");
    assert_eq!(info("--n 2 --k 1 --info-set", "0 1").info_set(), [1]);
    assert_eq!(
        info("--n 2 --index-base 0 --info-set", "0 1").info_set(),
        [0, 1]
    );
}

#[test]
fn an_implausible_set_draws_a_warning() {
    for (options, file, words) in [
        (INFO, "0 1 2 4", "looks inverted"),
        (INFO, "0 1 2 3 4 5 6 7", "the list has every index"),
        (INFO, "3,,6,7", "line 1 has an empty cell"),
        (INFO, "4\n3 5 6 7", "the 4 on line 1 was read as an index"),
        (
            INFO,
            "8 4\n3\n5\n6\n7",
            "the 8 on line 1 was read as an index",
        ),
        (FROZEN, "3 5 6 7", "looks inverted"),
        (FROZEN, "00010111", "looks inverted"),
        (INFO, "3 5 6", "index 7, the most reliable, is frozen"),
        (INFO, "0\n3\n5\n6\n7", "index 0, the least reliable"),
        (
            INFO,
            "about 5\n3\n6\n7",
            "line 1 was skipped as a title, with its 5",
        ),
    ] {
        let run = info(options, file);
        run.success();
        run.assert_says("warning: f.txt: ");
        run.assert_says(words);
    }
}

#[test]
fn an_error_is_reported_with_file_line_and_value() {
    for (file, error) in [
        (
            "3\n5\n3\n",
            "line 3: index 3 appears twice; it is also on line 1",
        ),
        (
            "3\r\n\r\n9\r\n",
            "line 3: index 9 is out of range for N = 8",
        ),
        ("0\r8\r", "line 2: index 8 is out of range"),
        ("3\n-1\n", "line 2: `-1` is negative"),
        ("3\n5.5\n", "line 2: `5.5` is not a whole number"),
        (
            "3.00000000000000000001",
            "line 1: `3.00000000000000000001` is not a whole",
        ),
        ("3 1e99", "line 1: `1e99` is out of range"),
        ("", "line 1: the file is empty"),
        ("# nothing\n", "line 1: the file is empty"),
        ("N = 8\n", "line 1: the file holds no list"),
        ("NaN\n5\n", "line 1: `NaN` is not a number"),
        ("3\n#N/A\n6", "line 2: `#N/A` is a spreadsheet's error"),
        ("l3\n5\n6", "line 1: `l3` is not a number"),
        ("x 3 5 6\n7", "line 1: `x` is not a number"),
        ("3\nfive\n6", "line 2: `five` is not a number"),
        ("3:5\n6 7", "line 1: `3:5` is not a number"),
        ("A = 3:7", "line 1: `A = 3:7` is an expression"),
        (
            "A = [4 6 7] - 2",
            "line 1: `A = [4 6 7] - 2` is an expression",
        ),
        (
            "[1 2 3 ... 5 6 7]",
            "line 1: `...` stands for entries left out",
        ),
        ("A = [3 5\n6", "line 1: `[` is never closed"),
        ("[1] 3 5 6", "line 1: `[1] 3 5 6` is an expression"),
        (
            "A = [3 5]\n6 7",
            "line 2: `6` follows the list's closing bracket",
        ),
        ("3\n/* 5\n6 7", "line 2: `/*` is never closed"),
        ("0xe8, 0xff", "line 1: index 232 is out of range"),
        ("7\n1,002", "line 2: `1` and `002` look like one number"),
        (
            "0,\n1,5\n2,6\n3,7",
            "line 1: the row that starts with 0 has 1 entry",
        ),
        ("0,4\n1,5\n3,7", "line 3: row number 3 follows 1"),
        ("0001011", "line 1: the mask has 7 entries, but N = 8"),
        ("00000000", "line 1: with 0 information indices"),
        (
            "0,3\n1,5\n2,6\n3,\n",
            "line 4: the row that starts with 3 has 1 entry",
        ),
        (
            "0 1 2 4 3 5 6 7",
            "line 1: the file lists all 8 indices, as a sequence does",
        ),
        (
            "8\nawgn\n*\n7 6 5 3 4 2 1 0",
            "line 1: 8 starts the header of an AFF3CT",
        ),
        ("AB\u{3}\u{4}", "line 1: byte 0x03 is not text"),
    ] {
        info(INFO, file).assert_refused(&format!("f.txt, {error}"));
    }
    info(INFO, "y\n".repeat(40) + "3 5 6 7").assert_refused("follows 32 lines of text");
    info("--k 5 --n 8 --info-set", "3\n5\n6\n7").assert_refused(
        "f.txt, line 4: the file ends with 4 information indices, so K = 4, but --k is 5",
    );
    info("--k 3 --n 8 --frozen-set", "5 6 7").assert_refused("is this file for --info-set?");
}

#[test]
fn frozen_values_take_the_same_forms() {
    let encode = |values: &str| {
        let folder = Folder::with(values);
        std::fs::write(folder.0.path().join("m"), "0000").unwrap();
        folder.run("encode --n 8 --non-systematic --emit u --messages m --frozen-values f.txt")
    };
    // The frozen indices of the (8, 4) code are 0, 1, 2 and 4.
    for values in [
        "1011",
        "# u\r\n1\r\n0\r\n1\r\n1",
        "v = [1, 0, 1, 1];",
        "values\n1.0 0.0 1.0 1.0",
    ] {
        assert_eq!(encode(values).success(), "10101000\n", "{values:?}");
    }
    encode("101").assert_refused(
        "f.txt, line 1: the file ends with 3 frozen values, but the code has N - K = 4",
    );
    encode("1 0\n2 1").assert_refused("f.txt, line 2: `2` is not a bit");
}

#[test]
fn a_mask_of_the_greatest_length_is_read() {
    let n = 1 << 20;
    let mask = joined((0..n).map(|index| u8::from(index >= n - 3)), "");
    let run = info(&format!("--n {n} --info-set"), mask);
    assert_eq!(run.info_set(), [n - 3, n - 2, n - 1]);
}

#[cfg(unix)]
#[test]
fn endless_input_is_refused() {
    let folder = Folder::new();
    folder
        .run("info --n 8 --info-set /dev/zero")
        .assert_refused("is not text");
    for (piece, words) in [
        ("1\n", "4194304 lines"),
        ("1 ", "line 1: the text exceeds 64 MiB"),
        ("# comment ", "line 1: the text exceeds 64 MiB"),
        ("\n", "4194304 lines"),
    ] {
        folder
            .run_endless("info --n 8 --info-set /dev/stdin", piece)
            .assert_refused(words);
    }
}
