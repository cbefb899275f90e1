//! The framer, which gives every frame its length.

use polargen_codes::error::Result;
use serde_json::json;

use crate::design::hardware::Order;
use crate::design::stage::{Stage, Stream};
use crate::design::verilog::template::rtl;
use crate::design::{Design, bits_to_count};

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    let beats = input.beats();
    if beats == 1 || design.stages.iter().any(|stage| stage.has_error) {
        return Ok(None);
    }
    let holes = json!({
        "beats": beats,
        "bits": bits_to_count(beats),
        "wraps": beats.is_power_of_two() && !design.any_length,
        "fields": input.fields,
        // The pipeline has the same register, and its `in_ready` does not depend on `in_last`.
        "resets_late": design.order == Order::Descending,
    });
    let notes = match design.any_length {
        true => vec![
            "A frame ends at `s_axis_tlast`, or after N bits. One that ends at no power of two is \
             completed with frozen zeros to the next, encoded as usual, and flagged on `frame_error`."
                .to_owned(),
        ],
        false => vec![
            format!(
                "A frame ends after {beats} beats or at `s_axis_tlast`, whichever comes first, so \
                 `s_axis_tlast` may be tied low. A frame that is cut short is completed with zeros, \
                 encoded as usual, and flagged on `frame_error`."
            ),
            "If the source drives `s_axis_tlast`, a lost beat spoils one codeword. An extra beat spoils \
             its own codeword unflagged, and **costs one more codeword**: the beat that is left over starts \
             a new frame, which `s_axis_tlast` cuts short and `frame_error` flags. The frame after that is right."
                .to_owned(),
        ],
    };
    Ok(Some(Stage {
        job: "Gives every frame its length".to_owned(),
        caption: "whole frames".to_owned(),
        has_error: true,
        notes,
        ..Stage::new("framer", rtl!("stages/framer"), holes, input.clone())
    }))
}
