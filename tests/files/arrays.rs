//! NumPy files as messages and as code files, and other programs' binary files. `fixtures/arrays.py` wrote the arrays.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::common::ROOT;
use crate::harness::{Folder, Run, info};

/// The code of the paper's figure 1, in which 10000 and 10110 give these codewords.
const ENCODE: &str = "encode --n 8 --k 5 --bit-reversed";
const CODEWORDS: &str = "11000000\n01100110\n";
const SET: [usize; 8] = [6, 7, 10, 11, 12, 13, 14, 15];

fn path(name: &str) -> PathBuf {
    Path::new(ROOT).join(format!("tests/files/fixtures/{name}.npy"))
}

fn array(name: &str) -> Vec<u8> {
    fs::read(path(name)).unwrap()
}

fn encode(options: &str, content: impl AsRef<[u8]>) -> Run {
    Folder::with(content).run(&format!("{options} --messages f.txt"))
}

#[test]
fn every_type_shape_and_order_gives_the_same_codewords() {
    for kind in [
        "bool",
        "i2-big",
        "f2",
        "f4-big",
        "f8-fortran",
        "vector",
        "column",
        "version-3",
    ] {
        let run = encode(ENCODE, array(&format!("messages-{kind}")));
        assert_eq!(
            (run.success(), run.stderr.as_str()),
            (CODEWORDS, ""),
            "{kind}"
        );
    }
    assert_eq!(
        encode(ENCODE, array("messages-3d-fortran")).success(),
        format!("{CODEWORDS}01100110\n11000000\n")
    );
}

#[test]
fn an_array_may_come_from_standard_input() {
    let file = File::open(path("messages-f8-fortran")).unwrap();
    let output = Folder::new().command(ENCODE).stdin(file).output();
    assert_eq!(Run::from(output.unwrap()).success(), CODEWORDS);
}

#[test]
fn the_format_of_an_array_is_that_of_its_codewords_but_raw_bytes_stay_raw() {
    let run = encode(&format!("{ENCODE} --format hex"), array("messages-bool"));
    assert_eq!(run.success(), "03\n66\n");

    // At K = N a systematic codeword is its message.
    let folder = Folder::with(array("messages-bool"));
    let output = folder.run_raw("encode --n 8 --k 8 --format bytes --messages f.txt");
    assert_eq!(output.stdout, array("messages-bool"));
    assert!(
        String::from_utf8_lossy(&output.stderr).starts_with("warning: f.txt: this is a NumPy file")
    );
}

#[test]
fn each_row_of_an_array_is_a_5g_payload() {
    let nr = "encode --nr dci --e 108";
    let sent = encode(nr, "10000\n10110\n");
    assert_eq!(
        encode(nr, array("messages-f8-fortran")).success(),
        sent.success()
    );
    let with_length = format!("{nr} --a 5");
    assert_eq!(
        encode(&with_length, array("messages-vector")).success(),
        sent.success()
    );
    encode("encode --nr uci --e 108", array("messages-bool")).assert_refused("only from A = 12");
}

#[test]
fn an_array_that_holds_no_messages_is_refused_with_the_cause() {
    let whole = array("messages-bool");
    for (content, cause) in [
        (
            array("bad-transposed"),
            "shape (5, 2) seems to have a message of 5 bits in each column",
        ),
        (
            array("bad-bipolar"),
            "has -1 at [0, 1], but a bit is 0 or 1",
        ),
        (array("bad-complex"), "the type `<c8`"),
        (array("bad-structured"), "a structured type"),
        (
            array("set-mask"),
            "has 16 bits, which is not a whole number of messages of 5 bits",
        ),
        (
            array("sequence-pairs"),
            "has rows of 2 bits, but the code takes 5",
        ),
        (whole[..whole.len() - 1].to_vec(), "ends after 9 elements"),
        (whole[..40].to_vec(), "header is incomplete"),
        (whole.repeat(2), "is followed by more data"),
        (
            b"\x93NUMPY\x02\x00\xff\xff\xff\xff{".to_vec(),
            "header is damaged",
        ),
    ] {
        encode(ENCODE, content).assert_refused(cause);
    }
}

#[test]
fn every_code_file_may_be_an_array() {
    for name in ["set-i8", "set-f2-row", "set-mask"] {
        assert_eq!(
            info("--n 16 --info-set", array(name)).info_set(),
            SET,
            "{name}"
        );
    }
    let frozen = info("--n 16 --frozen-set", array("set-mask"));
    assert_eq!(frozen.info_set(), [0, 1, 2, 3, 4, 5, 8, 9]);
    let words = info("--n 64 --mask-word-bits 64 --info-set", array("set-words"));
    assert_eq!(words.info_set(), Vec::from_iter(56..64));
    let sequence = info("--n 8 --k 4 --reliability", array("sequence-pairs"));
    assert_eq!(sequence.info_set(), [3, 5, 6, 7]);

    let folder = Folder::with("0000");
    let options = "encode --n 8 --k 4 --non-systematic --emit u --messages f.txt --frozen-values";
    let output = folder.command(options).arg(path("values")).output();
    assert_eq!(Run::from(output.unwrap()).success(), "10101000\n");
}

#[test]
fn an_array_that_holds_no_code_is_refused_with_the_cause() {
    info("--n 8 --info-set", array("set-i8")).assert_refused("line 3: index 10 is out of range");
    info("--n 16 --info-set", array("messages-bool")).assert_refused("neither a list nor a table");
    info("--n 16 --radix 16 --info-set", array("set-i8")).assert_refused("remove --radix");
}

#[test]
fn another_programs_file_is_named_with_the_way_to_export_it() {
    let archive = |first: &str| [b"PK\x03\x04", &[0; 26][..], first.as_bytes()].concat();
    for (content, kind, way) in [
        (
            include_bytes!("fixtures/set.npz").to_vec(),
            "NumPy .npz",
            "np.save",
        ),
        (
            b"MATLAB 5.0 MAT-file, Platform: GLNXA64\0\x01IM".to_vec(),
            "MATLAB",
            "writematrix",
        ),
        (
            b"MATLAB 7.3 MAT-file, Platform: PCWIN64\0\x02IM".to_vec(),
            "MATLAB",
            "writematrix",
        ),
        (archive("[Content_Types].xml"), "Excel", "CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".to_vec(), "Excel", "CSV"),
        (archive("set.txt"), "ZIP", "extract"),
    ] {
        for run in [
            info("--n 16 --info-set", &content),
            encode(ENCODE, &content),
        ] {
            run.assert_refused(kind);
            run.assert_refused(way);
        }
    }
}
