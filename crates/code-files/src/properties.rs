//! Property tests: the reader never panics, and it reads back what was written.

use std::io::{Cursor, Read};

use polargen_codes::code::Code;
use polargen_codes::error::Result;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::RngSeed;

use super::{IndexBase, ListFile, ReadOptions, ReliabilityOrder, SetRole};
use crate::export;
use polargen_files::frames::{BeatLayout, BitOrder, Format, MessageLength};
use polargen_files::text::Name;

fn file(name: &str, content: impl Into<Vec<u8>>) -> Result<ListFile> {
    ListFile::new(name.as_ref(), Cursor::new(content.into()))
}

fn at(n: usize) -> ReadOptions<'static> {
    ReadOptions {
        n,
        ..ReadOptions::default()
    }
}

fn set_of(name: &str, text: &str, options: &ReadOptions) -> Vec<usize> {
    let read = file(name, text).and_then(|file| file.set(SetRole::Information, options));
    read.unwrap_or_else(|error| panic!("{error}\n{text}")).value
}

/// Gives one byte at a time, as a slow pipe may.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

/// Reads `content` in every way. Each result is a valid answer or an error of one line.
fn read_in_every_way(name: &str, content: &[u8], options: ReadOptions) {
    fn check<T>(result: Result<T>, is_valid: impl FnOnce(T) -> bool) {
        match result {
            Ok(value) => assert!(is_valid(value)),
            Err(error) => assert!(!error.to_string().contains(char::is_control), "{error}"),
        }
    }
    let n = options.n;
    for role in [SetRole::Information, SetRole::Frozen] {
        let set = file(name, content).and_then(|file| file.set(role, &options));
        check(set, |set| Code::from_info_set(n, set.value).is_ok());
    }
    for order in [None, Some(ReliabilityOrder::MostFirst)] {
        let options = ReadOptions {
            order,
            word_bits: None,
            ..options
        };
        let sequence = file(name, content).and_then(|file| file.sequence(&options));
        check(sequence, |sequence| {
            Code::from_info_set(n, sequence.value).is_ok_and(|code| code.k() == n)
        });
    }
    let values = file(name, content).and_then(|file| file.frozen_values([n; 2], &[]));
    check(values, |values| values.value.len() == n);
    for format in [
        Format::Text,
        Format::Hex(BitOrder::MsbFirst),
        Format::Bytes(BitOrder::LsbFirst),
        Format::Unpacked,
        Format::Number(BitOrder::MsbFirst),
        Format::Beats {
            layout: BeatLayout {
                width: 2,
                is_descending: true,
                bit_order: BitOrder::LsbFirst,
            },
            written_width: 2,
            aligned_bits: None,
        },
    ] {
        let messages = format.read_from(
            Name::of(name),
            Cursor::new(content.to_vec()),
            MessageLength::Fixed(n / 2),
            drop,
        );
        let messages = messages.and_then(Iterator::collect::<Result<Vec<_>>>);
        check(messages, |all| {
            !all.is_empty()
                && all
                    .iter()
                    .all(|run| run.bits == n / 2 && run.bytes.len() % (n / 2).div_ceil(8) == 0)
        });
    }
}

/// Text made of pieces that have a meaning for the reader, which random bytes would seldom form.
fn near_misses() -> impl Strategy<Value = String> {
    let odd = "[ ] { } ( ) = : ; , ' \" # % // ... .' \\ - . e e-32768 e32767 99999999999999999999 \
        A N awgn * rank index Column dtype np.int8( true nan 0x é \u{feff} \u{2028} \u{1b} \r 0,0 1,1 \
        /* */ -- := => <= & + +1 -1 4'hE 'b1 9999999999'h1 x\"E\" \"01\" '1' '{ [3:0] [0:3] downto const \
        #define @0 @1 ff radix=16 a= a[0]= np.array( int %{\n \"\"\" \"k\": mask to_unsigned( \n \t";
    let piece = prop_oneof![
        4 => "[0-4][ ,\n]",
        1 => "[01]{1,8}\n?",
        6 => select(odd.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned),
    ];
    prop::collection::vec(piece, 0..16).prop_map(|pieces| pieces.concat())
}

/// A way to lay out numbers that must not change their meaning.
#[derive(Clone, Debug)]
struct TextStyle {
    title: &'static str,
    brackets: (&'static str, &'static str),
    separator: &'static str,
    line_end: &'static str,
    per_line: usize,
    is_scientific: bool,
    is_utf16: bool,
}

prop_compose! {
    fn styles()(
        title in select(&["", "Größe", "# 1 2 3", "Polar code, N = 64"][..]),
        brackets in select(&[("", ""), ("[", "]"), ("A = [", "];"), ("int a[9] = {", "};")][..]),
        separator in select(&[" ", "\t", ",", ", ", ";"][..]),
        line_end in select(&["\n", "\r\n", "\r", "\n\n", ",\n", " % 7\n", "\u{2028}"][..]),
        per_line in 1..20usize,
        is_scientific: bool,
        is_utf16: bool,
    ) -> TextStyle {
        TextStyle { title, brackets, separator, line_end, per_line, is_scientific, is_utf16 }
    }
}

impl TextStyle {
    fn read(&self, values: &[usize]) -> ListFile {
        let format_value = |&value: &usize| match self.is_scientific {
            true => format!("{:.6e}", value as f64),
            false => value.to_string(),
        };
        let texts: Vec<_> = values.iter().map(format_value).collect();
        let lines: Vec<_> = texts
            .chunks(self.per_line)
            .map(|l| l.join(self.separator))
            .collect();
        let (open, close) = self.brackets;
        let text = format!(
            "\u{feff}{}\n{open}{}{close}",
            self.title,
            lines.join(self.line_end)
        );
        let bytes = match self.is_utf16 {
            true => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            false => text.into_bytes(),
        };
        ListFile::new("f".as_ref(), Trickle(Cursor::new(bytes))).unwrap()
    }
}

fn assert_exports_read_back(n: usize, set: &[usize]) {
    let code = Code::from_info_set(n, set.iter().copied()).unwrap();
    for text in [export::list(&code), export::mask(&code)] {
        assert_eq!(set_of("f", &text, &at(n)), set, "{text}");
    }
    let text = export::aff3ct(&code);
    let mut best = file("f.pc", text.as_str())
        .unwrap()
        .sequence(&at(n))
        .unwrap()
        .value;
    best.truncate(set.len());
    best.sort_unstable();
    assert_eq!(best, set, "{text}");
}

#[test]
fn the_exports_of_every_set_up_to_length_16_read_back() {
    for n in [2, 4, 8, 16] {
        for members in 1..1u32 << n {
            let set: Vec<_> = (0..n).filter(|index| members >> index & 1 == 1).collect();
            assert_exports_read_back(n, &set);
        }
    }
}

#[test]
fn no_constructed_code_draws_a_warning() {
    use polargen_codes::Construction::{Bhattacharyya, De, Ga, Nr5g, Pw};
    for n in (2..=10).map(|log| 1usize << log) {
        for (method, snr) in [
            (Ga, -30.0),
            (Ga, 2.0),
            (Ga, 40.0),
            (De, 1.0),
            (Bhattacharyya, -3.0),
            (Bhattacharyya, 9.0),
            (Pw, 0.0),
            (Nr5g, 0.0),
        ] {
            let step = if method == De { n / 4 } else { (n / 64).max(1) };
            for k in (1..n).step_by(step) {
                let code = Code::construct(n, k, method, snr).unwrap();
                let options = ReadOptions {
                    k: Some(k),
                    ..at(n)
                };
                let set = |text| {
                    file("f", text)
                        .unwrap()
                        .set(SetRole::Information, &options)
                        .unwrap()
                        .warnings
                };
                let sequence = file("f.pc", export::aff3ct(&code))
                    .unwrap()
                    .sequence(&options)
                    .unwrap();
                let warnings = [
                    set(export::list(&code)),
                    set(export::mask(&code)),
                    sequence.warnings,
                ]
                .concat();
                assert_eq!(warnings, [""; 0], "({n}, {k}) {method} at {snr} dB");
            }
        }
    }
}

fn sets_of_128() -> impl Strategy<Value = Vec<usize>> {
    subsequence((0..128).collect::<Vec<_>>(), 1..=128)
}

/// A file name, the text before and after the list, a function that formats an index, and the end of a line.
type SourceStyle = (
    &'static str,
    &'static str,
    &'static str,
    fn(usize) -> String,
    &'static str,
);

const LANGUAGES: [SourceStyle; 10] = [
    (
        "f.h",
        "/* 1 2 3 */\n#define N 128\nstatic const int a[] = {",
        "};",
        |i| format!("{i}u"),
        ", // 9\n",
    ),
    (
        "f.c",
        "#define A { \\\n",
        "}",
        |i| format!("{i:#x}"),
        ", \\\n",
    ),
    (
        "f.cpp",
        "namespace p {\nstd::vector<int> a{",
        "};\n}",
        |i| i.to_string(),
        ", /* 9 */\n",
    ),
    (
        "f.py",
        "\"\"\"1 2 3\n\"\"\"\nimport numpy\na = numpy.array([",
        "], dtype=int) - 1",
        |i| (i + 1).to_string(),
        ",  # 9\n",
    ),
    (
        "f.m",
        "%{\n1 2 3\n%}\na = [",
        "]' + 1;",
        |i| i.to_string(),
        " ... % 9\n",
    ),
    (
        "f.sv",
        "module m;\nlocalparam logic [6:0] A [K] = '{",
        "};\nendmodule",
        |i| format!("7'd{i}"),
        ",\n",
    ),
    (
        "f.vhd",
        "package p is -- 1 2 3\nconstant A : t(0 to K-1) := (",
        ");\nend;",
        |i| format!("\"{i:07b}\""),
        ", -- 9\n",
    ),
    (
        "f.coe",
        "; 1 2 3\nmemory_initialization_radix=16;\nmemory_initialization_vector=",
        ";",
        |i| format!("{i:02X}"),
        ",\n",
    ),
    (
        "f.json",
        "{\"n\": 128, \"tags\": [\"a\"], \"code\": {\"set\": [",
        "]}, \"snr\": 1.5}",
        |i| i.to_string(),
        ",\n",
    ),
    (
        "f.txt",
        "n: 128\nindices: ",
        "\nmethod: ga",
        |i| i.to_string(),
        "\n",
    ),
];

fn in_language(
    (_, open, close, format_value, line_end): SourceStyle,
    values: &[usize],
    per_line: usize,
) -> String {
    let line = |values: &[usize]| {
        values
            .iter()
            .map(|&value| format_value(value))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let lines: Vec<String> = values.chunks(per_line).map(line).collect();
    format!("{open}{}{close}\n", lines.join(line_end))
}

/// The bits of a set, index 0 first.
fn digits(set: &[usize]) -> String {
    (0..128)
        .map(|index| if set.contains(&index) { '1' } else { '0' })
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn no_bytes_make_the_reader_panic(content: Vec<u8>) {
        read_in_every_way("f", &content, at(4));
    }

    #[test]
    fn no_damage_to_an_array_a_memory_or_a_table_makes_the_reader_panic(
        whole in select(vec![
            &b"\x93NUMPY\x01\x00\x3a\x00{'descr': '|u1', 'fortran_order': True, 'shape': (2, 2), }\0\x01\x01\0"[..],
            b"WIDTH=2;DEPTH=4;DATA_RADIX=UNS;CONTENT BEGIN [0..3]:0; 1:1 2;%a% 3:3;--b\nEND;",
            b"rank,index,remark\n0,0,\"a, b\"\n1,1,no\n2,2,yes\n3,3,\n",
            b"n 4\nmask 0 0 1 1\nmethod ga\n",
            b"2\n2\n0 1\n1 0\n",
        ]),
        changes in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), 0x20..0x40u8]), 0..3),
    ) {
        let mut content = whole.to_vec();
        for (place, byte) in changes {
            *place.get_mut(&mut content) = byte;
        }
        read_in_every_way("f", &content, at(4));
    }

    #[test]
    fn no_near_miss_makes_the_reader_panic(
        texts in prop::collection::vec(near_misses(), 10),
        n in select(&[2, 4, 8][..]),
        base in select(&[None, Some(IndexBase::Zero), Some(IndexBase::One)][..]),
        word_bits in select(&[None, None, Some(1), Some(4), Some(32)][..]),
        name in select(&["f", "f.h", "f.py", "f.v", "f.vhd", "f.coe", "f.mem", "f.pc"][..]),
    ) {
        for text in texts {
            read_in_every_way(name, text.as_bytes(), ReadOptions { base, word_bits, ..at(n) });
        }
    }

    #[test]
    fn a_set_is_the_same_in_every_style(set in sets_of_128(), style in styles()) {
        let mask: Vec<_> = (0..128).map(|index| usize::from(set.contains(&index))).collect();
        for values in [&set, &mask] {
            let read = style.read(values).set(SetRole::Information, &at(128));
            prop_assert_eq!(&read.unwrap().value, &set);
        }
    }

    #[test]
    fn a_sequence_is_the_same_in_every_style(
        sequence in Just((0..32).collect::<Vec<usize>>()).prop_shuffle(),
        base in 0..2usize,
        style in styles(),
    ) {
        let values: Vec<_> = sequence.iter().map(|index| index + base).collect();
        let read = style.read(&values).sequence(&ReadOptions { order: Some(ReliabilityOrder::MostFirst), ..at(32) });
        prop_assert_eq!(read.unwrap().value, sequence);
    }

    #[test]
    fn a_list_is_the_same_in_every_language(
        sequence in Just((0..128).collect::<Vec<usize>>()).prop_shuffle(),
        k in 3..100usize,
        language in select(&LANGUAGES[..]),
        per_line in 3..20usize,
    ) {
        let options = ReadOptions { order: Some(ReliabilityOrder::MostFirst), ..at(128) };
        let text = in_language(language, &sequence, per_line);
        let read = file(language.0, text.as_str()).unwrap().sequence(&options);
        prop_assert_eq!(&read.unwrap().value, &sequence);

        let mut set = sequence[..k].to_vec();
        set.sort_unstable();
        prop_assert_eq!(set_of(language.0, &in_language(language, &set, per_line), &at(128)), set);
    }

    #[test]
    fn a_list_inside_a_call_that_is_not_known_is_refused(
        set in subsequence((0..128).collect::<Vec<usize>>(), 3..100),
        call in "(flip|sorted|rev|np\\.roll|bitrev)[a-z]{0,4}",
        shape in select(&["a = F([L]);", "F([L])", "a = np.array(F([L]))", "a = [L]\na = F(a)", "a = F({L}) + 1"][..]),
    ) {
        let list: Vec<String> = set.iter().map(usize::to_string).collect();
        let text = shape.replace('L', &list.join(", ")).replace('F', &call);
        let error = file("f", text).unwrap().set(SetRole::Information, &at(128)).unwrap_err();
        prop_assert!(error.to_string().contains("expression"), "{}", error);
    }

    #[test]
    fn a_vector_is_read_in_the_direction_of_its_range(set in sets_of_128()) {
        let up = digits(&set);
        let down: String = up.chars().rev().collect();
        let [up_hex, down_hex] = [&up, &down].map(|bits| format!("{:032X}", u128::from_str_radix(bits, 2).unwrap()));
        for (name, text) in [
            ("f.v", format!("localparam [127:0] M = 128'h{down_hex};")),
            ("f.v", format!("parameter [0:N-1] M = 128'b{up};")),
            ("f.v", format!("wire [N-1:0] m = {{64'b{}, 64'h{}}};", &down[..64], &down_hex[16..])),
            ("f.vhd", format!("constant M : std_logic_vector(0 to 127) := x\"{up_hex}\";")),
            ("f.vhd", format!("constant M : bit_vector(N-1 downto 0) :=\n\"{}\" &\n\"{}\";", &down[..50], &down[50..])),
        ] {
            prop_assert_eq!(&set_of(name, &text, &at(128)), &set);
        }
    }

    #[test]
    fn a_packed_mask_is_read_at_every_width(set in sets_of_128(), width in select(&[8, 12, 16, 32, 64][..])) {
        let word = |first: usize| -> u64 {
            set.iter().filter(|&&index| index / width == first).map(|index| 1 << (index % width)).sum()
        };
        let words = |format_value: &dyn Fn(u64) -> String| (0..128usize.div_ceil(width)).map(word).map(format_value).collect::<Vec<_>>();
        let nibbles = width / 4;
        for (name, text) in [
            ("f.hh", format!("const uint64_t m[] = {{{}}};", words(&|word| format!("{word:#x}")).join(", "))),
            ("f.mem", words(&|word| format!("{word:0nibbles$x}")).join("\n")),
            ("f.txt", words(&|word| format!("{word:0width$b}")).join("\n")),
        ] {
            prop_assert_eq!(&set_of(name, &text, &ReadOptions { word_bits: Some(width), ..at(128) }), &set);
        }
    }

    #[test]
    fn pairs_give_the_same_sequence_however_many_share_a_line(
        sequence in Just((0..32).collect::<Vec<usize>>()).prop_shuffle(),
        across in 1..9usize,
    ) {
        let rows = 32usize.div_ceil(across);
        let line = |row| (row..32).step_by(rows).map(|rank: usize| format!("{rank} {} ", sequence[rank])).collect::<String>();
        let text = "rank index ".repeat(across) + "\n" + &(0..rows).map(line).collect::<Vec<_>>().join("\n");
        let read = file("f", text).unwrap().sequence(&ReadOptions { order: Some(ReliabilityOrder::MostFirst), ..at(32) });
        prop_assert_eq!(read.unwrap().value, sequence);
    }

    #[test]
    fn the_exports_of_a_longer_set_read_back(set in sets_of_128()) {
        assert_exports_read_back(128, &set);
    }
}
