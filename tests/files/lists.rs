//! Text that may change a list's meaning, and files with several lists.

use crate::harness::{Folder, info, info_of};

const INFO: &str = "--n 8 --info-set";
const SET: [usize; 4] = [3, 5, 6, 7];

#[test]
fn an_expression_before_around_or_after_a_list_is_refused_and_named() {
    for (file, named) in [
        ("keep = bitrevorder([0 0 0 1 0 1 1 1]);", "bitrevorder"),
        ("keep = ...\n  fliplr( ...\n  [1 1 1 0 1 0 0 0]);", "fliplr"),
        ("fliplr([1 1 1 0 1 0 0 0])", "fliplr"),
        ("keep = ~[1 1 1 0 1 0 0 0];", "~["),
        ("~[1 1 1 0 1 0 0 0]", "~["),
        ("keep = 1 - [1 1 1 0 1 0 0 0];", "1 - ["),
        ("keep = 7 -\n [0 1 2 4];", "7 -"),
        ("7 - [0 1 2 4]", "7 - ["),
        ("keep = [0 1 2 4]\n  + 3;", "+ 3"),
        ("keep = [1 2 3] * 2;", "* 2"),
        ("keep = [0, 1, 2, 4][::-1]", "[::-1]"),
        ("keep = np.array([11, 13, 14, 15]) % 8", "% 8"),
        ("keep = np.array([6, 10, 12, 14]) // 2", "// 2"),
        (
            "keep = np.flip(np.array([1, 1, 1, 0, 1, 0, 0, 0]))",
            "np.flip",
        ),
        ("keep = np.array([1, 1, 1, 0, 1, 0, 0, 0]) == 0", "== 0"),
        ("keep = [1 1 1 0 1 0 0 0] ~= 1", "~= 1"),
        ("keep = [7 - i for i in [0, 1, 2, 4]]", "7 - i"),
        ("keep = sorted([0, 1, 2, 4])", "sorted"),
        ("keep = setdiff(0:7, [0 1 2 4]);", "setdiff"),
        ("keep = [3 5:7];", "5:7"),
        ("keep = [3, 5, 6, 4 + 3]", "4 + 3"),
        ("keep = [3, 5] + [6, 7, 1]", "+ ["),
        ("keep = [0 0 0 1 0 1 1 1] + 1", "adds 1"),
        ("keep([1 2 3 5]) = 0;", "keep(["),
        ("keep[::-1] = [1, 1, 1, 0, 1, 0, 0, 0]", "keep[::-1]"),
        (
            "keep = [1 1 1 0 1 0 0 0];\nkeep = fliplr(keep);",
            "fliplr(keep)",
        ),
        (
            "keep = [1, 1, 1, 0, 1, 0, 0, 0]\nkeep.reverse()",
            "keep.reverse()",
        ),
        ("keep = [3, 5, 6]\nkeep += [7]", "keep += [7]"),
        ("keep = [3 5 6 1]; keep(4) = 7;", "keep(4) = 7"),
        (
            "int f[] = {0, 1, 2, 4};\nstd::reverse(f, f + 4);",
            "std::reverse",
        ),
        (
            "frozen = [0 1 2 4];\nkeep = setdiff(0:7, frozen);",
            "setdiff",
        ),
        ("localparam W = 3;\nlocalparam [7:0] M = ~8'h17;", "~8'h17"),
        (
            "constant M : bit_vector(7 downto 0) := not x\"17\";",
            "not x",
        ),
    ] {
        let run = info(INFO, file);
        assert_eq!(run.status, Some(1), "{file}: {run:?}");
        run.assert_refused("expression");
        run.assert_refused(named);
    }
    info_of(INFO, "f.py", "keep = [3, 5, 6, 7] % n").assert_refused("expression");
    let branches = "int a[] = {3, 5,\n#if LONG\n6,\n#endif\n7};";
    info_of(INFO, "f.h", branches).assert_refused("line 2: `#if` is not a number");
}

#[test]
fn several_lists_that_fit_are_named_and_the_option_chooses() {
    for (file, wanted, other) in [
        ("A = [3 5 6 7]\nB = [5 6 7]", "A", "B"),
        ("B = [6 7], A = [3 5 6 7]", "A", "B"),
        (
            "{\"frozen\": [0, 1, 2, 4], \"info\": [3, 5, 6, 7]}",
            "info",
            "frozen",
        ),
        (
            "info bits:\n3 5 6 7\nfrozen bits:\n0 1 2 4",
            "info_bits",
            "frozen_bits",
        ),
        (
            "#if HALF\nint a[] = {3, 5, 6, 7};\n#else\nint a[] = {5, 6, 7};\n#endif",
            "a@1",
            "a@2",
        ),
        (
            "[{\"k\": 3, \"set\": [5, 6, 7]}, {\"k\": 4, \"set\": [3, 5, 6, 7]}]",
            "set@2",
            "set@1",
        ),
        ("[6 7]\n[3 5 6 7]", "list@2", "list@1"),
        ("A = [3 5 6 7]\nB = fliplr([1 2 3])", "A", "B"),
    ] {
        let run = info(INFO, file);
        for words in [
            "--list-name",
            &format!("`{wanted}` (line"),
            &format!("`{other}` (line"),
        ] {
            run.assert_refused(words);
        }
        assert_eq!(
            info(&format!("--list-name {wanted} {INFO}"), file).info_set(),
            SET,
            "{file}"
        );
    }
    info(&format!("--list-name C {INFO}"), "A = [3 5 6 7]")
        .assert_refused("no list is called `C`; the file has `A`");
}

#[test]
fn the_only_list_that_fits_is_taken_unless_it_draws_a_warning() {
    let file = "const int a8[] = {3, 5, 6, 7};\nconst int a16[] = {11, 13, 14, 15};\nconst int b8[] = {5, 6, 7};";
    let run = info("--k 4 --n 8 --info-set", file);
    assert_eq!(run.info_set(), SET);
    run.assert_says("from the list `a8`; ignored `a16` (line 2), `b8` (line 3)");
    info(INFO, "crc = [0, 1, 3]\ninfo = [3, 5, 5, 7]").assert_refused("only `crc` fits");
    info(INFO, "a = [3, 5, 5, 7]\nb = [9, 9, 9]").assert_refused("index 5 appears twice");
}

#[test]
fn a_named_list_is_taken_as_written_but_never_after_a_change() {
    let named = format!("--list-name A {INFO}");
    assert_eq!(
        info(&named, "A = [3 5 6 7];\nF = setdiff(0:7, A);").info_set(),
        SET
    );
    info(&named, "A = [3 5 6 7];\nA = 7 - A;").assert_refused("`A` is changed after it is written");
}

#[test]
fn one_file_may_give_the_set_and_the_frozen_values() {
    let folder =
        Folder::with("{\"set\": [3, 5, 6, 7], \"u\": [1, 0, 1, 1], \"other\": [0, 0, 0, 0]}");
    std::fs::write(folder.0.path().join("m"), "0000").unwrap();
    let options =
        "--n 8 --non-systematic --emit u --messages m --info-set f.txt --frozen-values f.txt";
    let run = folder.run(&format!("encode {options} --list-name set --list-name u"));
    assert_eq!(run.success(), "10101000\n");
}

#[test]
fn an_expression_on_another_variable_does_not_block_the_list_that_fits() {
    for (name, others) in [
        ("f.m", "snr = [0:0.5:3];\ntaps = [0.5 1 0.5] * 2;"),
        ("f.m", "rates = [0.25 0.5 0.75];\nrates = rates * 2;"),
        (
            "f.py",
            "sizes = [64, 128, 256]\nlogs = np.log2(sizes)\nshape = [16, width, 9]",
        ),
        (
            "f.c",
            "int gains[] = {10, 20, 30};\nscale(gains, 3);\nflags[2] = 1;",
        ),
        (
            "f.v",
            "parameter IDLE = 2'b00,\n  BUSY = 2'b01;\nassign state = go ? BUSY : IDLE;",
        ),
    ] {
        let file = format!("{others}\nkeep = [3, 5, 6, 7];\n");
        let run = info_of(INFO, name, &file);
        assert_eq!(run.info_set(), SET, "{file}");
        run.assert_says("from the list `keep`; ignored");
    }
    // These could give the code, as their numbers fit it.
    for others in [
        "mask = ~[1 1 1 0 1 0 0 0];",
        "drop = [0 1 2 4];\nx = setdiff(0:7, drop);",
    ] {
        let file = format!("{others}\nkeep = [4, 5, 6, 7];\n");
        info_of("--n 8 --k 4 --info-set", "f.m", &file).assert_refused("expression");
    }
}
