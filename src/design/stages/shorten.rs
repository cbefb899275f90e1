//! Shortening. The core encodes the whole mother code, whose x is zero from index E up, and the words that lie wholly
//! above E are then dropped. With `aligned` input, those words must first be added.

use polargen_codes::code::Code;
use serde::Serialize;

use super::by_code::ByCode;
use crate::design::stage::{Stage, Takes};
use crate::design::stream::Stream;
use crate::design::verilog::{bits_to_count, hex_where};
use crate::template::rtl;

#[derive(Serialize)]
struct LengthenModule {
    p: usize,
    e: usize,
    /// The whole words of zeros, and the width of their count.
    added: usize,
    bits: usize,
    /// The lanes of the highest input word that lie below E.
    top_lanes: String,
}

#[derive(Serialize)]
struct ShortenModule {
    /// The words to drop from the current frame, and the width of their count.
    dropped: String,
    bits: usize,
    by_code: [ByCode; 1],
}

/// Extends the `aligned` input of a code that is shortened in natural order to the mother length.
pub(crate) fn plan_input(input: &Stream, code: &Code) -> Option<Stage> {
    let (p, e) = (input.data_width(), code.rate_matching().u_bits());
    let (rows, added) = (code.n() / p, code.n() / p - input.beats());
    let variables = LengthenModule {
        p,
        e,
        added,
        bits: bits_to_count(added + 1),
        top_lanes: hex_where(p, |lane| lane <= (e - 1) % p),
    };
    let output = Stream {
        bits: vec![code.n()],
        cycles: (input.cycles[0]..).take(rows).collect(),
        ..input.clone()
    };
    Some(Stage {
        job: format!("Adds the frozen zeros from index {e} up"),
        caption: format!("to {} bits", code.n()),
        takes: Takes::WithOutput { after: added },
        ..Stage::new("lengthen", rtl!("stages/lengthen").fill(&variables), output)
    })
}

pub(crate) fn plan_output(input: &Stream, codes: &[Code]) -> Option<Stage> {
    let mut output = Stream {
        bits: codes
            .iter()
            .map(|code| code.rate_matching().u_bits())
            .collect(),
        ..input.clone()
    };
    let beats = input.beats_by_code().zip(output.beats_by_code());
    let dropped: Vec<usize> = beats.map(|(all, sent)| all - sent).collect();
    let most = dropped.iter().copied().max().filter(|&most| most > 0)?;
    output.cycles.drain(..dropped[0]);
    let bits = bits_to_count(most + 1);
    let dropped = ByCode::number("DROPPED", "words of each frame", bits, dropped.into_iter());
    let variables = ShortenModule {
        dropped: dropped.of("in_dest"),
        bits,
        by_code: [dropped],
    };
    Some(Stage {
        job: "Drops the words above the shortened length".to_owned(),
        caption: "drops zeros".to_owned(),
        ..Stage::new("shorten", rtl!("stages/shorten").fill(&variables), output)
    })
}
