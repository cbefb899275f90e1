//! Keys with no `=`, tables with remarks, and the memory files of Quartus.

use crate::harness::{info, info_of};

const INFO: &str = "--n 8 --info-set";
const SEQUENCE: &str = "--n 8 --k 4 --reliability";
const SET: [usize; 4] = [3, 5, 6, 7];

#[test]
fn a_key_needs_no_equals_sign() {
    for file in [
        "stages 3\nuse 00010111\nlist_size 8",
        "use 00010111",
        "# a code\nN 8\nA 3 5 6 7\nmethod ga\n",
        "Polar code\nn\t8\nbest bits\t3 5 6\n7\nsnr 2.5 dB",
        "n,8,,,\nkeep,3,5,6,7\nseed,1,,,",
        "index_base 1\nkeep 4 6 7 8",
    ] {
        let run = info(INFO, file);
        assert_eq!(run.info_set(), SET, "{file}");
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    }
    let two = "keep 3 5 6 7\ndrop 0 1 2 4";
    info(INFO, two).assert_refused("2 lists fit");
    assert_eq!(
        info("--n 8 --list-name drop --frozen-set", two).info_set(),
        SET
    );
    info(INFO, "n 16\nkeep 3 5 6 7").assert_says("gives N as 16");
    info(INFO, "n 8\nkeep 3 5 6 7x").assert_refused("line 2: `7x` is not a number");
    info(INFO, "Table 1\nO 1 2 4").assert_refused("`O` is not a number");
}

#[test]
fn a_column_of_text_is_ignored_and_named() {
    let rows = |row: fn(usize, usize) -> String| {
        String::from_iter(
            [0, 1, 2, 4, 3, 5, 6, 7]
                .into_iter()
                .enumerate()
                .map(|(rank, index)| row(rank, index) + "\n"),
        )
    };
    for (header, rows, named) in [
        (
            "rank,index,use\n",
            rows(|rank, index| format!("{rank},{index},frozen")),
            "`use`",
        ),
        (
            "",
            rows(|rank, index| format!("{rank};{index};\"in mode 2; or 3, too\"")),
            "column 3",
        ),
        (
            "Code A\nuse\tindex\trank\n",
            rows(|rank, index| format!("data\t{index}\t{rank}")),
            "`use`",
        ),
        (
            "index,note\n",
            rows(|rank, index| format!("{index},{}", if rank == 5 { "moved" } else { "" })),
            "`note`",
        ),
        (
            "rank index note\n",
            rows(|rank, index| format!("{rank}  {index}  not used")),
            "`note`",
        ),
    ] {
        let run = info(SEQUENCE, format!("{header}{rows}"));
        assert_eq!(run.info_set(), SET, "{rows}");
        run.assert_says(&format!("ignored 1 column of text: {named}"));
    }
    for file in [
        "3,weak\n5,good\n6,good\n7,best",
        "3 bad\n5 bad\n6 a good one\n7 best",
        // These are titles, and no table.
        "Polar code design\nTable 1 codes\nRun 2 final\n3 5 6 7",
        "3,\"a \"\"weak\"\" one,\n4\"\n5,good\n6,good\n7,best",
        "3,a 5\" gap\n5,good\n6,a 7\" gap\n7,best",
    ] {
        assert_eq!(info(INFO, file).info_set(), SET, "{file}");
    }
}

#[test]
fn text_that_is_no_column_of_remarks_is_refused() {
    for (file, cause) in [
        (
            "index,note\n3,weak\n5x,good\n6,good\n7,best",
            "line 3: `5x` is not a number",
        ),
        (
            "3,weak\n5,\"good\n6,good\n7,best",
            "line 1: `weak` is not a number",
        ),
        (
            "3,\"too\nweak\"\n5,good\n5,good",
            "line 4: index 5 appears twice",
        ),
        ("3\n5 or\n6\n7", "line 2: `or` is not a number"),
        ("1 to 3\n5 to 7", "line 1: `to` is not a number"),
    ] {
        info(INFO, file).assert_refused(cause);
    }
}

fn mif(radix: &str, content: &str) -> String {
    format!(
        "-- a table\nDEPTH = 8; % of\nwords %\nWIDTH = 3;\nADDRESS_RADIX = {radix};\nDATA_RADIX = {radix};\nCONTENT\nBEGIN\n{content}\nEND;\n"
    )
}

#[test]
fn a_quartus_memory_is_read_by_its_addresses() {
    for file in [
        mif("UNS", "0:0; 1:1; 2:2; 3:4; 4:3; 5:5; 6:6; 7:7;"),
        mif("DEC", "4 : 3 5 6 7; -- the best\n0 : 0 1 2 4;"),
        mif(
            "BIN",
            "[000..111] : 111;\n000 : 000 001 010 100 011 101 110;",
        ),
        "width=4;depth=8;content begin 1:1 2 4 3 5 6 7;end;".to_owned(),
    ] {
        assert_eq!(info_of(SEQUENCE, "f.mif", &file).info_set(), SET, "{file}");
    }
    assert_eq!(
        info_of(INFO, "f.mif", &mif("HEX", "[2..3] : 0 1; [5..7] : 1;")).info_set(),
        SET
    );
    let words = "WIDTH=8; DEPTH=2; CONTENT BEGIN 0 : C0; 1 : FC; END;";
    assert_eq!(
        info_of("--n 16 --mask-word-bits 8 --info-set", "f.mif", words).info_set(),
        [6, 7, 10, 11, 12, 13, 14, 15]
    );
}

#[test]
fn a_damaged_quartus_memory_is_refused_with_its_line() {
    for (file, cause) in [
        (
            mif("UNS", "8 : 1;"),
            "line 9: the address `8` is out of range for DEPTH = 8",
        ),
        (mif("UNS", "0 : 9;"), "line 9: `9` does not fit in 3 bits"),
        (
            mif("UNS", "7 : 1 2;"),
            "line 9: the entry has more values than addresses",
        ),
        (
            mif("UNS", "0 = 1;"),
            "line 9: `=` is where a .mif file must have `:`",
        ),
        (mif("TEN", ""), "line 5: `TEN` is not a radix"),
        (
            mif("UNS", "0 : 1;").replace("END;", ""),
            "the file ends before `END`",
        ),
    ] {
        info_of(SEQUENCE, "f.mif", &file).assert_refused(cause);
    }
}

#[test]
fn advice_on_hexadecimal_names_only_the_options_that_the_file_takes() {
    let file = "00\n1f\n02";
    info("--n 32 --info-set", file).assert_refused("give --radix 16 or --mask-word-bits");
    let run = info("--n 32 --reliability", file);
    run.assert_refused("give --radix 16");
    assert!(!run.stderr.contains("--mask-word-bits"), "{}", run.stderr);
    let run = info("--n 32 --frozen-values", file);
    run.assert_refused("write the values as bits");
    assert!(!run.stderr.contains("--"), "{}", run.stderr);
}
