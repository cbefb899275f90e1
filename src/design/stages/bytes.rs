//! The last stage of a byte stream, which drives `tkeep` and puts the bits of each byte in order.

use polargen_files::frames::BitOrder;
use serde::Serialize;

use super::lengths::{LengthWires, Lengths, last_keep};
use crate::design::stage::Stage;
use crate::design::stream::{Signal, Stream};
use crate::template::rtl;

#[derive(Serialize)]
struct BytesModule {
    bytes: usize,
    msb_first: bool,
    last_keep: String,
}

pub(crate) fn plan(input: &Stream, bit_order: BitOrder, wires: LengthWires) -> Option<Stage> {
    let (bytes, mut lengths) = (input.data_width() / 8, Lengths::default());
    let variables = BytesModule {
        bytes,
        msb_first: bit_order == BitOrder::MsbFirst,
        last_keep: lengths.add(wires.last_keep, last_keep(input), "in_dest"),
    };
    let body = rtl!("stages/bytes").fill(&variables).with(&lengths);
    let mut output = input.clone();
    output.fields.insert(1, Signal::Keep.of(bytes));
    Some(Stage {
        job: "Marks the bytes of each codeword".to_owned(),
        caption: "tkeep".to_owned(),
        sidebands: lengths.sidebands,
        notes: vec![
            "An output packet holds only the bytes of the codeword. The last byte is padded with zeros."
                .to_owned(),
        ],
        ..Stage::new("bytes", body, output)
    })
}
