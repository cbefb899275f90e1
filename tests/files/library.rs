//! `polargen::code_file`, against known sets and against what the command line does with the same files.

use polargen::code_file::{CodeFile, IndexBase, LoadedCode, Radix, ReliabilityOrder};
use polargen::{Bundle, Code, Error, Hardware};

use crate::common::{ROOT, tree};
use crate::harness::{Folder, Run};

type Read = fn(CodeFile) -> polargen::Result<LoadedCode>;

/// Gives one file to `gen`, after the last of `options`, and to the library. Both get the same absolute path.
fn both(options: &str, content: &str, read: Read) -> (Folder, Run, polargen::Result<LoadedCode>) {
    let folder = Folder::with(content);
    let path = folder.0.path().join("f.txt");
    let mut command = folder.command(&format!("gen --out command {options}"));
    let run = command.arg(&path).output().unwrap().into();
    (folder, run, read(CodeFile::new(path)))
}

fn lines_after<'a>(prefix: &str, run: &'a Run) -> Vec<&'a str> {
    let lines = run.stderr.lines();
    lines.filter_map(|line| line.strip_prefix(prefix)).collect()
}

#[test]
fn each_option_gives_the_bundle_the_notes_and_the_warnings_of_gen() {
    const SEQUENCE: &str = "0 1 2 4 3 5 6 7";
    // Each case ends with the expected information set and the number of warnings.
    #[rustfmt::skip]
    let cases: [(&str, &str, Read, &[usize], usize); 13] = [
        ("--n 8 --info-set", "3 5 6 7", |file| file.read_info_set(8), &[3, 5, 6, 7], 0),
        ("--n 8 --frozen-set", "11101000", |file| file.read_frozen_set(8), &[3, 5, 6, 7], 0),
        // This set is inverted, and it is also a good code if it is read as one packed word. Each draws a warning.
        ("--n 8 --info-set", "11101000", |file| file.read_info_set(8), &[0, 1, 2, 4], 2),
        ("--n 8 --reliability", SEQUENCE, |file| file.read_reliability(8), &[3, 5, 6, 7], 0),
        ("--shorten-to 6 --k 2 --reliability", SEQUENCE, |file| file.k(2).read_reliability(6), &[3, 5], 0),
        ("--shorten-to 6 --info-set", "3 4 5", |file| file.read_info_set(6), &[3, 4, 5], 0),
        ("--n 8 --index-base 1 --frozen-set", "1 2 3 5",
            |file| file.index_base(IndexBase::One).read_frozen_set(8), &[3, 5, 6, 7], 0),
        ("--n 8 --reliability-order most-first --reliability", SEQUENCE,
            |file| file.reliability_order(ReliabilityOrder::MostFirst).read_reliability(8), &[0, 1, 2, 4], 1),
        ("--n 16 --radix 16 --info-set", "b d e f",
            |file| file.radix(Radix::Hexadecimal).read_info_set(16), &[11, 13, 14, 15], 0),
        ("--n 8 --list-name b --info-set", "a = [3, 5, 6, 7]\nb = [5, 6, 7]",
            |file| file.list_name("b").read_info_set(8), &[5, 6, 7], 0),
        ("--n 8 --mask-word-bits 8 --info-set", "0xE8",
            |file| file.mask_word_bits(8).read_info_set(8), &[3, 5, 6, 7], 0),
        ("--n 8 --bit-reversed --info-set", "3 4 5 6 7",
            |file| file.bit_reversed(true).read_info_set(8), &[1, 3, 5, 6, 7], 0),
        ("--n 8 --frozen-values", "1 0 1 1",
            |file| file.read_frozen_values(Code::construct(8, 4, polargen::Construction::Ga, 2.0)?), &[3, 5, 6, 7], 0),
    ];
    for (options, content, read, info_set, warnings) in cases {
        let (folder, run, loaded) = both(options, content, read);
        run.success();
        let loaded = loaded.unwrap();
        assert_eq!(loaded.code.info_set(), info_set, "{options}");
        assert_eq!(loaded.warnings.len(), warnings, "{options}: {loaded:?}");
        assert_eq!(loaded.warnings, lines_after("warning: ", &run), "{options}");
        assert_eq!(loaded.notes, lines_after("note: ", &run), "{options}");

        let [command, library] = ["command", "library"].map(|name| folder.0.path().join(name));
        let bundle = Bundle::generate(&loaded.code, &Hardware::default()).unwrap();
        bundle.write(&library).unwrap();
        assert!(
            tree(&library) == tree(&command),
            "{options} gives another bundle"
        );
    }
}

#[test]
fn a_wrong_file_gives_the_error_of_gen() {
    #[rustfmt::skip]
    let cases: [(&str, &str, Read, &str); 5] = [
        ("--n 8 --info-set", "3 5\n6 9", |file| file.read_info_set(8), "line 2: index 9 is out of range"),
        ("--n 8 --frozen-set", "1 2 3 5", |file| file.read_frozen_set(8), "--index-base"),
        ("--n 8 --k 3 --info-set", "3 5 6 7", |file| file.k(3).read_info_set(8), "but --k is 3"),
        ("--n 8 --k 9 --reliability", "", |file| file.k(9).read_reliability(8), "--k 9 is out of range"),
        // The file is read with a warning before shortening fails, and the error must not lose that.
        ("--shorten-to 7 --info-set", "0 1 2 7", |file| file.read_info_set(7), "looks inverted"),
    ];
    for (options, content, read, words) in cases {
        let (_folder, run, loaded) = both(options, content, read);
        run.assert_refused(words);
        assert_eq!(
            [loaded.unwrap_err().to_string()],
            lines_after("error: ", &run)[..]
        );
    }
}

#[test]
fn an_option_that_is_out_of_range_or_does_not_apply_is_an_error() {
    let file = || CodeFile::new("absent");
    let (order, uncoded) = (
        ReliabilityOrder::MostFirst,
        Code::from_info_set(2, [0, 1]).unwrap(),
    );
    for (result, words) in [
        (file().read_info_set(0), "0 is out of range"),
        (file().read_reliability(usize::MAX), "is out of range"),
        (file().k(0).read_frozen_set(8), "--k 0 is out of range"),
        (
            file().mask_word_bits(0).read_info_set(8),
            "--mask-word-bits 0 is out of range",
        ),
        (
            file().mask_word_bits(8).read_reliability(8),
            "--mask-word-bits cannot be used",
        ),
        (
            file().reliability_order(order).read_info_set(8),
            "--reliability-order cannot be used",
        ),
        (file().read_frozen_values(uncoded), "no index is frozen"),
    ] {
        let error = result.unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert!(matches!(file().read_info_set(8), Err(Error::Io { .. })));
}

/// `fixtures/arrays.py` has the values.
#[test]
fn numpy_arrays_give_a_sequence_and_then_frozen_values() {
    let fixture = |name: &str| CodeFile::new(format!("{ROOT}/tests/files/fixtures/{name}.npy"));
    let code = fixture("sequence-pairs").read_reliability(8).unwrap().code;
    let code = fixture("values").read_frozen_values(code).unwrap().code;
    assert_eq!(code.info_set(), [3, 5, 6, 7]);
    assert_eq!(code.frozen_values(), [true, false, true, true]);
}
