//! The framer of byte streams, of several codes and of 5G NR, where a frame's length depends on more than a count.

use polargen_codes::error::Result;
use polargen_files::frames::BitOrder;
use serde_json::json;

use super::bytes::last_keep;
use super::lengths::Lengths;
use super::nr::{LAST_BEAT, LAST_KEEP};
use crate::design::stage::{Stage, Stream};
use crate::design::verilog::ByCode;
use crate::design::verilog::template::rtl;
use crate::design::{Design, bits_to_count};

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let (is_bytes, codes) = (design.hardware.bus_width.is_some(), design.codes.len());
    let needs_last = design.needs_last();
    if !needs_last && !design.several {
        return Ok(None);
    }
    let mut lengths = Lengths::new(design, "code");
    let bits = bits_to_count(input.most_beats());
    let last_beats = input.beats_by_code().map(|beats| beats - 1);
    let last_beat = ByCode::number("LAST_BEAT", "counted from 0", bits, last_beats);
    let holes = json!({
        "is_bytes": is_bytes,
        "needs_last": needs_last,
        "bytes": input.data_width() / 8,
        "msb_first": design.hardware.bit_order == BitOrder::MsbFirst,
        "last_beat": lengths.add(&LAST_BEAT, last_beat),
        "last_keep": is_bytes.then(|| lengths.add(&LAST_KEEP, last_keep(input))),
        "by_code": lengths.by_code,
        "is_known": if codes.is_power_of_two() { "1'b1".to_owned() } else { format!("in_dest < {codes}") },
    });

    let mut notes = match is_bytes {
        true => vec![
            "A frame is one packet, and only `s_axis_tlast` ends it. The message is its first bytes, with no null \
             byte among them. The rest of the beat that completes the message is ignored, and so are empty beats \
             after it.",
            "A packet with too few bytes is completed with zeros, and one with bytes in further beats has them \
             dropped. A null byte inside the message, before the packet's last beat, is encoded with whatever \
             `s_axis_tdata` holds there. Each of these gives one codeword, and one pulse on `frame_error`.",
            "Once a packet has ended, its whole codeword comes out, whatever the source does next.",
        ],
        false if needs_last => vec![
            "Only `s_axis_tlast` ends a payload. Bits after the payload in the beat that completes it are ignored. A payload \
             with too few beats is completed with zeros, and one with further beats has them dropped. Either way \
             there is one codeword, and one pulse on `frame_error`.",
            "Once a payload has ended, its whole codeword comes out, whatever the source does next.",
        ],
        false => vec![
            "A frame ends after its code's beats or at `s_axis_tlast`, whichever comes first. One that is cut \
             short is completed with zeros, encoded as usual, and flagged on `frame_error`. A beat that is left \
             over starts a new frame, and so costs an extra codeword.",
        ],
    };
    notes.extend(design.several.then_some(
        "`s_axis_tdest` counts on a frame's first beat, and `m_axis_tdest` holds it for the whole codeword. \
         A number with no code is encoded with code 0, comes out as 0, and is flagged on `frame_error`.",
    ));
    let mut output = input.clone();
    output.fields.retain(|field| field.name != "keep");
    Ok(Some(Stage {
        job: "Gives every frame the length of its code".to_owned(),
        caption: "whole frames".to_owned(),
        has_error: true,
        sides: lengths.sides,
        notes: notes.into_iter().map(String::from).collect(),
        ..Stage::new("packets", rtl!("stages/packets"), holes, output)
    }))
}
