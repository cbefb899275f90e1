//! `--format` and `--bit-order`, through `encode`.

use crate::harness::{Folder, Run};

/// At K = N a systematic codeword is its message, and u is not.
const ALL: &str = "encode --n 16 --k 16 --messages f.txt";
/// The code of the paper's figure 1, in which 10000 and 10110 give 11000000 and 01100110.
const FIGURE: &str = "encode --n 8 --k 5 --bit-reversed --messages f.txt";

fn encode(options: &str, content: impl AsRef<[u8]>) -> (Vec<u8>, Run) {
    let mut output = Folder::with(content).run_raw(options);
    (std::mem::take(&mut output.stdout), output.into())
}

#[test]
fn packed_frames_follow_the_bit_order() {
    for (options, messages, codewords) in [
        ("--format bytes", &b"\x01\x0d"[..], &b"\x03\x66"[..]),
        (
            "--format bytes --bit-order msb-first",
            b"\x80\xb0",
            b"\xc0\x66",
        ),
        (
            "--format unpacked",
            b"\x01\0\0\0\0\x01\0\x01\x01\0",
            b"\x01\x01\0\0\0\0\0\0\0\x01\x01\0\0\x01\x01\0",
        ),
        ("--format number", b"1\n0x0000D // second\n", b"03\n66\n"),
        (
            "--format number --bit-order msb-first",
            b"0X10,\r\n\r\n5'h16",
            b"c0\n66\n",
        ),
        ("--format hex", b"01\n0D\n", b"03\n66\n"),
        (
            "--format hex --bit-order msb-first",
            b"# two\r\n0x80\r\n\r\nb0",
            b"c0\n66\n",
        ),
    ] {
        let (bytes, run) = encode(&format!("{FIGURE} {options}"), messages);
        assert_eq!(
            (&bytes[..], run.stderr.as_str()),
            (codewords, ""),
            "{options}"
        );
    }
}

#[test]
fn byte_0_comes_first_however_the_line_is_written() {
    // x = e_8 is u = e_0 + e_8, and e_8 is bit 0 of byte 1.
    for line in [
        "0001",
        "00 01",
        "0x00, 0x1,",
        "{0x00, 0x01},",
        "00:01",
        "\"0001\"",
    ] {
        assert_eq!(
            encode(&format!("{ALL} --format hex --emit u"), line).0,
            b"0101\n",
            "{line}"
        );
    }
}

#[test]
fn a_short_codeword_is_padded_with_zeros() {
    let options = "encode --n 4 --k 1 --messages f.txt --format hex";
    assert_eq!(encode(options, "01").0, b"0f\n");
    assert_eq!(
        encode(&format!("{options} --bit-order msb-first"), "80").0,
        b"f0\n"
    );
}

#[test]
fn a_number_is_aligned_on_the_right_at_any_length() {
    let options = "encode --shorten-to 10 --k 10 --messages f.txt --format number";
    assert_eq!(encode(options, "0x6B").0, b"06b\n");
    // x = e_0 is u = e_0.
    assert_eq!(encode(&format!("{options} --emit u"), "1").0, b"001\n");
    assert_eq!(
        encode(&format!("{options} --emit u --bit-order msb-first"), "200").0,
        b"200\n"
    );
}

#[test]
fn a_wrong_packed_file_is_refused_and_earlier_codewords_stand() {
    for (format, file, kept, cause) in [
        (
            "hex",
            "0001\n01",
            &b"0001\n"[..],
            "line 2: the message has 1 byte, but its 16 bits take 2",
        ),
        ("hex", "001", b"", "line 1: `001` is not whole bytes"),
        ("hex", "00g1", b"", "line 1: `00g1` is not hexadecimal"),
        ("hex", "\n", b"", "the input is empty"),
        (
            "bytes",
            "xyz",
            b"xy",
            "after 1 whole message, the message has 1 byte",
        ),
        (
            "unpacked",
            "\0\x01\x02",
            b"",
            "the byte at offset 2 is 0x02",
        ),
        (
            "unpacked",
            "\0\x01",
            b"",
            "the message has 2 bits, but the code takes 16",
        ),
        ("unpacked", "", b"", "the input is empty"),
        (
            "number",
            "b\n1ffff",
            b"000b\n",
            "line 2: `1ffff` does not fit in the 16 bits",
        ),
        ("number", "00 01", b"", "is not one hexadecimal number"),
        ("number", "-1", b"", "`-1` is not a hexadecimal number"),
        ("bytes", "", b"", "the input is empty"),
    ] {
        let (bytes, run) = encode(&format!("{ALL} --format {format}"), file);
        run.assert_refused(cause);
        assert_eq!(bytes, kept);
    }
    encode(&format!("{ALL} --bit-order msb-first"), "")
        .1
        .assert_refused("--bit-order cannot be used with a format");
}

#[test]
fn a_likely_mix_up_draws_one_warning() {
    let (bytes, run) = encode(&format!("{FIGURE} --format hex"), "81\n8d");
    assert_eq!(bytes, b"03\n66\n");
    assert_eq!(run.stderr.matches("has a 1 after its 5 bits").count(), 1);
    encode(&format!("{ALL} --format bytes"), "0101\n1100\n")
        .1
        .assert_says("looks like text");
    let (bytes, run) = encode(&format!("{ALL} --format bytes"), [0, 1].repeat(8));
    assert_eq!(bytes, [0, 1].repeat(8));
    run.assert_says("--format unpacked");
}

#[test]
fn packed_messages_given_as_text_are_refused_with_the_option() {
    for file in [
        &b"c43e\n3ec4\n"[..],
        b"3ec4",
        b"1001\n",
        b"beef\n0000000011111111\n",
        b"0xc4 0x3e",
        b"C4 3E",
        b"\xc4\x3e\x01\x02",
        b"\x3e\xc4\x99\xaa",
        b"hi",
        b"0x6b",
        b"\x00\x01\x01\x00",
    ] {
        encode(ALL, file).1.assert_refused("--format");
    }
}
