//! The last stage of a byte stream, which marks the bytes of a codeword and orders their bits.

use polargen_codes::error::Result;
use polargen_files::frames::BitOrder;
use serde_json::json;

use super::lengths::Lengths;
use super::nr::CODED_LAST_KEEP;
use crate::design::Design;
use crate::design::stage::{Field, Stage, Stream};
use crate::design::verilog::ByCode;
use crate::design::verilog::template::rtl;

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let Some(width) = design.hardware.bus_width else {
        return Ok(None);
    };
    let mut lengths = Lengths::new(design, "in_dest");
    let holes = json!({
        "bytes": width / 8,
        "msb_first": design.hardware.bit_order == BitOrder::MsbFirst,
        "words": input.word_fields(),
        "last_keep": lengths.add(&CODED_LAST_KEEP, last_keep(input)),
        "by_code": lengths.by_code,
    });
    let mut output = input.clone();
    output.fields.insert(
        1,
        Field {
            name: "keep",
            width: width / 8,
        },
    );
    Ok(Some(Stage {
        job: "Marks the bytes of each codeword".to_owned(),
        caption: "tkeep".to_owned(),
        sides: lengths.sides,
        notes: vec![
            "An output packet has just the codeword's bytes, and the last is padded with zeros."
                .to_owned(),
        ],
        ..Stage::new("bytes", rtl!("stages/bytes"), holes, output)
    }))
}

pub(super) fn last_keep(stream: &Stream) -> ByCode {
    ByCode::bits(
        "LAST_KEEP",
        "the bytes of a frame's last beat",
        stream.bits.iter().map(|&bits| stream.last_keep(bits)),
    )
}
