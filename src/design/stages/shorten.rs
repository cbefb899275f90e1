//! Shortening. The core runs the whole mother code, whose x is zero from E up, and those words are
//! dropped. With `aligned` input, they are first added.

use polargen_codes::error::Result;
use serde_json::json;

use crate::design::stage::{Stage, Stream, Takes};
use crate::design::verilog::template::rtl;
use crate::design::verilog::{ByCode, hex_where};
use crate::design::{Design, bits_to_count};

pub(super) fn plan_input(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let (code, p) = (design.code(), design.p);
    if design.packed || design.is_unrolled || !code.is_shortened() {
        return Ok(None);
    }
    let (e, added) = (code.codeword_bits(), design.rows - input.beats());
    let holes = json!({
        "e": e,
        "added": added,
        "bits": bits_to_count(added + 1),
        "top_lanes": hex_where(p, |lane| lane <= (e - 1) % p),
    });
    let output = Stream {
        bits: vec![code.n()],
        clocks: (input.clocks[0]..).take(design.rows).collect(),
        ..input.clone()
    };
    Ok(Some(Stage {
        job: format!("Adds the frozen zeros from index {e} up"),
        caption: format!("to {} bits", code.n()),
        takes: Takes::WithOutput { after: added },
        ..Stage::new("lengthen", rtl!("stages/lengthen"), holes, output)
    }))
}

pub(super) fn plan_output(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let mut output = Stream {
        bits: design
            .codes
            .iter()
            .map(|code| code.codeword_bits())
            .collect(),
        ..input.clone()
    };
    let dropped: Vec<usize> = input
        .beats_by_code()
        .zip(output.beats_by_code())
        .map(|(all, sent)| all - sent)
        .collect();
    let most = dropped.iter().copied().max().unwrap_or(0);
    // The buffer after a pipeline that runs free drops them itself.
    if most == 0 || design.runs_free {
        return Ok(None);
    }
    output.clocks.drain(..dropped[0]);
    let bits = bits_to_count(most + 1);
    let dropped = ByCode::number("DROPPED", "words of each frame", bits, dropped.into_iter());
    let holes = json!({
        "bits": bits,
        "dropped": dropped.of("in_dest"),
        "by_code": [dropped],
        "in_payload": input.payload("in"),
        "out_payload": input.payload("out"),
    });
    Ok(Some(Stage {
        job: "Drops the words above the shortened length".to_owned(),
        caption: "drops zeros".to_owned(),
        ..Stage::new("shorten", rtl!("stages/shorten"), holes, output)
    }))
}
