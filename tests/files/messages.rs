//! Message files, through `encode`.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::harness::{Folder, Run, encodings};

/// The code of the paper's figure 1. The codewords are worked from x = u·G.
const ENCODE: &str = "encode --n 8 --k 5 --bit-reversed";
const CODEWORDS: &str = "11000000\n01100110\n";

fn encode(content: impl AsRef<[u8]>) -> Run {
    Folder::with(content).run(&format!("{ENCODE} --messages f.txt"))
}

#[test]
fn every_form_of_message_gives_the_same_codewords() {
    for file in [
        "10000\n10110\n",
        "10000\r10110",
        "\n1 0 0 0 0\r\n\r\n1\t0\t1\t1\t0 \r\n",
        "1,0,0,0,0,\n,,,,\n1;0;1;1;0;",
        "# two\n10000 // first\n10110 % second",
        "Test run 1\nK = 5\nb0,b1,b2,b3,b4\n1,0,0,0,0\n1,0,1,1,0",
        "[1, 0, 0, 0, 0]\n[1, 0, 1, 1, 0]",
        "m1 = [1 0 0 0 0];\nm2 = [1;0;1;1;0];",
        "m = 10000\nm = \"10110\"",
        "M = [1 0 0 0 0; 1 0 1 1 0];",
        "M = [\n1 0 0 0 0\n1 0 1 1 0\n];",
        "[[1,0,0,0,0],[1,0,1,1,0]]",
        "array([[1, 0, 0,\n 0, 0],\n [1, 0, 1,\n 1, 0]], dtype=uint8)",
        "1.0e+00 0.0 0 0 0\n1.000000e+00 0.000000e+00 1 1 0",
    ] {
        assert_eq!(encode(file).success(), CODEWORDS, "{file:?}");
    }
    for file in encodings("# é 表\r\n10000\r\n10110\r\n") {
        assert_eq!(encode(file).success(), CODEWORDS);
    }
}

/// Plain lines are read in bulk, and all others by the lexer. With K = N, a codeword is its message.
#[test]
fn plain_lines_may_be_mixed_with_other_forms_in_a_long_file() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (k, end) in [(3, "\n"), (8, "\r"), (21, "\r\n"), (64, "\r\n")] {
        let (mut file, mut codewords) = (String::new(), String::new());
        let lines = 600_000 / (k + end.len());
        for _ in 0..lines {
            let bits: Vec<String> = (0..k).map(|_| rng.u8(..2).to_string()).collect();
            file += &match rng.u16(..500) {
                0 => bits.join(" "),
                1 => format!("{} # remark", bits.concat()),
                2 => format!("m = [{}];", bits.join(", ")),
                _ => bits.concat(),
            };
            file += end;
            codewords += &(bits.concat() + "\n");
        }
        file += &format!("{}2{end}", "1".repeat(k - 1));
        let run =
            Folder::with(file).run(&format!("encode --shorten-to {k} --k {k} --messages f.txt"));
        assert!(run.stdout == codewords, "K = {k}");
        run.assert_refused(&format!("line {}: ", lines + 1));
    }
}

#[test]
fn a_skipped_title_is_named() {
    encode("frames\n10000\n").assert_says("note: f.txt: skipped 1 title line: `frames`");
}

#[test]
fn a_bad_message_is_reported_with_file_line_and_value() {
    for (file, error) in [
        (
            "10000\n1000\n",
            "line 2: the message has 4 bits, but the code takes 5",
        ),
        ("100001", "line 1: the message has 6 bits"),
        ("100\n00\n", "line 1: the message has 3 bits"),
        ("[1 0 0; 0 0]", "line 1: the message has 3 bits"),
        ("[1 0 0\n0 0\n1 0 1\n1 0]", "line 3: the message has 8 bits"),
        ("m = 1000\n10110", "line 1: the message has 4 bits"),
        ("10020", "line 1: `2`, character 4 of `10020`, is not a bit"),
        ("x0000\n10110", "line 1: `x0000` is not a bit"),
        ("1 0 0.5 0 0", "`0.5`"),
        ("1 -1 1 1 1", "line 1: `-1` is not a bit"),
        ("10000\nend\n", "line 2: `end` is not a bit"),
        ("[[1 0 0 0 0]\n", "line 1: `[` is never closed"),
        ("", "line 1: the input is empty"),
        ("title\n", "line 1: there is no message"),
    ] {
        let run = encode(file);
        run.assert_refused("f.txt, line ");
        run.assert_refused(error);
    }
}

#[test]
fn codewords_before_an_error_are_kept() {
    let run = encode("10000\n10110\n2\n10000\n");
    run.assert_refused("line 3");
    assert_eq!(run.stdout, CODEWORDS);
}

#[test]
fn a_file_may_be_longer_than_the_limit_on_one_message() {
    let frame = format!("10000 # {}\n", "padding ".repeat(500));
    assert_eq!(
        encode(frame.repeat(600)).success(),
        "11000000\n".repeat(600)
    );
}

#[test]
fn endless_input_without_a_message_is_refused() {
    for piece in ["1", "\n", "# comment\n"] {
        let run = Folder::new().run_endless(&format!("{ENCODE} --messages -"), piece);
        run.assert_refused("no line with a message ends within");
    }
}

#[test]
fn each_codeword_comes_before_the_next_message_and_a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    let mut child = folder
        .command(ENCODE)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut stdout = BufReader::new(child.stdout.take().unwrap());
    let mut codewords = String::new();
    for message in ["10000\n", "10110\r"] {
        stdin.write_all(message.as_bytes()).unwrap();
        stdout.read_line(&mut codewords).unwrap();
    }
    assert_eq!(codewords, CODEWORDS);
    drop(stdout);
    while stdin.write_all(b"10000\n").is_ok() {}
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!((run.status, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn a_column_of_bits_and_an_aff3ct_source_are_cut_into_messages() {
    for (file, note) in [
        ("1\n0\n0\n0\n0\n1\n0\n1\n1\n0", "one bit per line"),
        (
            "bits\r\n1.0,\r\n0.0,\r\n0\r\n0\r\n0\r\n\r\n# next\r\n1\r\n0\r\n1\r\n1\r\n0\r\n",
            "one bit per line",
        ),
        (
            "2\n\n5\n\n1 0 0 0 0\n1 0 1 1 0\n",
            "AFF3CT source file with 2 messages",
        ),
        (
            "2 5\n1 0 0 0 0 1 0\n1 1 0",
            "AFF3CT source file with 2 messages",
        ),
    ] {
        let run = encode(file);
        assert_eq!(run.success(), CODEWORDS, "{file:?}");
        run.assert_says(note);
    }
    // A count of 1 or 10 also looks like bits.
    assert_eq!(encode("1\n5\n1 0 0 0 0\n").success(), "11000000\n");
    let ten = format!("10\n5\n{}", "1 0 0 0 0\n".repeat(10));
    assert_eq!(encode(ten).success(), "11000000\n".repeat(10));
}

#[test]
fn a_damaged_column_or_aff3ct_source_is_refused() {
    for (file, error) in [
        (
            "1\n0\n0\n0\n0\n1\n",
            "line 6: after 1 whole message, the message has 1 bit",
        ),
        (
            "1\n0\n10110\n",
            "line 3: `10110` has 5 bits, but the lines before it have one each",
        ),
        ("0\n1\n2\n", "line 3: `2` is not a bit"),
        (
            "3\n5\n1 0 0 0 0\n",
            "ends after 1 whole message, but its AFF3CT header states 3",
        ),
        (
            "1\n5\n1 0 0 0 0\n1 0 1 1 0\n",
            "line 4: the AFF3CT header states 1 message, but more follow",
        ),
        (
            "2\n4\n1 0 0 0\n1 0 1 1\n",
            "states messages of 4 bits, but the code takes 5",
        ),
    ] {
        encode(file).assert_refused(error);
    }
}

#[test]
fn a_5g_payload_may_be_a_column_only_with_its_length() {
    let encode = |options: &str, file: &str| {
        Folder::with(file).run(&format!(
            "encode --nr dci --e 108 --messages f.txt {options}"
        ))
    };
    let source = "2\n3\n1 0 1\n0 1 1\n";
    for file in ["1\n0\n1\n0\n1\n1\n", source] {
        assert_eq!(
            encode("--a 3", file).success(),
            encode("", "101\n011\n").success()
        );
    }
    assert_eq!(encode("", "1\n0\n1\n").success().lines().count(), 3);
    encode("", source).assert_refused("for an AFF3CT source file, give the length with --a");
    encode("", "0x6b").assert_refused("together with --a");
}
