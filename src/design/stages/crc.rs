//! The stage that appends the CRC, at the full width and for any length of message.

use polargen_codes::code::Code;
use polargen_codes::code::crc::Crc;
use polargen_codes::error::counted;
use serde::Serialize;

use super::by_code::ByCode;
use crate::design::stage::{Stage, Takes};
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{bits_to_count, hex_where, lines_of, log2};
use crate::template::rtl;

/// The cycles from a word at the input to that word at the output.
pub(super) const LATENCY: usize = 5;

#[derive(Serialize)]
struct CrcModule {
    /// Whether it has no enable, because the next stage takes every word.
    runs_free: bool,
    p: usize,
    polynomial: String,
    degree: usize,
    /// The bits of the whole words that hold a message's last word and its CRC.
    tail_bits: usize,
    /// The width of the count of words that the CRC adds.
    extra_bits: usize,
    #[serde(flatten)]
    matrices: CrcMatrices,
    /// The constants of the frame's code, for the pipeline stage that their suffix names.
    used_1: String,
    used_4: String,
    extra_0: String,
    /// The check bits and the last word, each extended to `tail_bits`.
    widened_check: String,
    widened_word: String,
    by_code: [ByCode; 3],
}

/// The matrices that give the next remainder from a word and from the remainder so far, as lines of literals.
#[derive(Serialize)]
pub(super) struct CrcMatrices {
    from_word: Vec<String>,
    from_remainder: Vec<String>,
}

impl CrcMatrices {
    pub(super) fn new(crc: Crc, p: usize) -> Self {
        let degree = crc.degree();
        Self {
            from_word: matrix(crc, p, |lane| {
                crc.advance(0, (0..p).map(|other| other == lane))
            }),
            from_remainder: matrix(crc, degree, |bit| {
                crc.advance(1 << (degree - 1 - bit), vec![false; p])
            }),
        }
    }
}

/// `handshake` is the one that the next stage takes.
pub(crate) fn plan(input: &Stream, codes: &[Code], handshake: Handshake) -> Option<Stage> {
    let crc = codes[0].crc()?;
    let (p, degree) = (input.data_width(), crc.degree());
    let used = |code: &Code| (code.message_bits() - 1) % p + 1;
    let extra = |code: &Code| (used(code) + degree).div_ceil(p) - 1;
    let most_extra = codes.iter().map(extra).max().unwrap_or(0);
    let (extra_bits, tail_bits) = (bits_to_count(most_extra + 1), (1 + most_extra) * p);
    let of_zeros = |code: &Code| crc.of_zeros(code.message_bits()).collect();

    let used = ByCode::number(
        "USED",
        "message bits in the last word",
        log2(p) + 1,
        codes.iter().map(used),
    );
    let added = ByCode::number(
        "EXTRA",
        "words that the CRC adds",
        extra_bits,
        codes.iter().map(extra),
    );
    let constant = ByCode::bits(
        "CONSTANT",
        "the CRC of a message of zeros",
        codes.iter().map(of_zeros),
    );
    let widened = |value: String, width: usize| match tail_bits - width {
        0 => value,
        zeros => format!("{{{zeros}'d0, {value}}}"),
    };
    let variables = CrcModule {
        runs_free: handshake == Handshake::FrameCredit,
        p,
        polynomial: crc.to_string(),
        degree,
        tail_bits,
        extra_bits,
        matrices: CrcMatrices::new(crc, p),
        used_1: used.of("code_1"),
        used_4: used.of("code_4"),
        extra_0: added.of("in_dest"),
        widened_check: widened(format!("remainder_4 ^ {}", constant.of("code_4")), degree),
        widened_word: widened("word_4".to_owned(), p),
        by_code: [used, added, constant],
    };

    let last = input.cycles[input.beats() - 1];
    let slots = input
        .cycles
        .iter()
        .copied()
        .chain(last + 1..=last + extra(&codes[0]));
    let output = Stream {
        handshake,
        bits: codes.iter().map(Code::k).collect(),
        cycles: slots.map(|cycle| cycle + LATENCY).collect(),
        ..input.clone()
    };
    Some(Stage {
        job: format!("Appends the CRC of {crc}"),
        caption: counted(degree, "bit"),
        takes: Takes::At(input.cycles.clone()),
        ..Stage::new("crc", rtl!("stages/crc").fill(&variables), output)
    })
}

/// The rows of a matrix as lines of literals, the highest row first. Row i gives the i-th check bit that is sent, and
/// `column(j)` is the remainder that input j alone would give.
fn matrix(crc: Crc, inputs: usize, column: impl Fn(usize) -> u64) -> Vec<String> {
    let columns: Vec<u64> = (0..inputs).map(column).collect();
    let row = |power: usize| hex_where(inputs, |input| columns[input] >> power & 1 == 1);
    lines_of((0..crc.degree()).map(row))
}
