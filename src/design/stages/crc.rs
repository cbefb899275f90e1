//! The CRC, at the full width and for any length of message.

use polargen_codes::code::Code;
use polargen_codes::code::crc::Crc;
use polargen_codes::error::{Result, counted};
use serde_json::json;

use crate::design::stage::{Stage, Stream, Takes};
use crate::design::verilog::template::rtl;
use crate::design::verilog::{ByCode, hex_where, lines_of};
use crate::design::{Design, bits_to_count, log2};

/// From a word on the input to that word on the output.
const CLOCKS: usize = 4;

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    // The unrolled network has the CRC in it.
    let Some(crc) = design.code().crc().filter(|_| !design.is_unrolled) else {
        return Ok(None);
    };
    let (p, degree, codes) = (design.p, crc.degree(), design.codes.iter());
    let used = |code: &Code| (code.message_bits() - 1) % p + 1;
    let extra = |code: &Code| (used(code) + degree).div_ceil(p) - 1;
    let most_extra = codes.clone().map(extra).max().unwrap_or(0);
    let (extra_bits, tail_bits) = (bits_to_count(most_extra + 1), (1 + most_extra) * p);
    let constant = |code: &Code| crc.of_zeros(code.message_bits()).collect();

    let used = ByCode::number(
        "USED",
        "message bits in the last word",
        log2(p) + 1,
        codes.clone().map(used),
    );
    let added = ByCode::number(
        "EXTRA",
        "words that the CRC adds",
        extra_bits,
        codes.clone().map(extra),
    );
    let constant = ByCode::bits(
        "CONSTANT",
        "the CRC of a message of zeros",
        codes.clone().map(constant),
    );
    let widened = |value: String, width: usize| match tail_bits - width {
        0 => value,
        zeros => format!("{{{zeros}'d0, {value}}}"),
    };
    let holes = json!({
        "polynomial": crc.to_string(),
        "degree": degree,
        "tail_bits": tail_bits,
        "extra_bits": extra_bits,
        "by_code": [used, added, constant],
        "from_word": table(crc, p, |lane| crc.advance(0, (0..p).map(|other| other == lane))),
        "from_remainder": table(crc, degree, |bit| crc.advance(1 << (degree - 1 - bit), vec![false; p])),
        "used_0": used.of("in_dest"),
        "used_3": used.of("code_3"),
        "extra_0": added.of("in_dest"),
        "widened_check": widened(format!("remainder_3 ^ {}", constant.of("code_3")), degree),
        "widened_word": widened("word_3".to_owned(), p),
    });

    let last = input.clocks[input.beats() - 1];
    let slots = input
        .clocks
        .iter()
        .copied()
        .chain(last + 1..=last + extra(design.code()));
    let output = Stream {
        bits: codes.map(Code::k).collect(),
        clocks: slots.map(|clock| clock + CLOCKS).collect(),
        ..input.clone()
    };
    Ok(Some(Stage {
        job: format!("Appends the CRC of {crc}"),
        caption: counted(degree, "bit"),
        takes: Takes::At(input.clocks.clone()),
        ..Stage::new("crc", rtl!("stages/crc"), holes, output)
    }))
}

/// The rows of a matrix as lines of literals, the highest row first. Row i gives the i-th check bit to
/// leave, and `column(j)` is the register that input j alone would make.
fn table(crc: Crc, inputs: usize, column: impl Fn(usize) -> u64) -> Vec<String> {
    let columns: Vec<u64> = (0..inputs).map(column).collect();
    let row = |power: usize| hex_where(inputs, |input| columns[input] >> power & 1 == 1);
    lines_of((0..crc.degree()).map(row))
}
