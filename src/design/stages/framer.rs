//! The framer of a stream of words, which counts beats to give every frame a valid length.

use serde::Serialize;

use crate::design::stage::Stage;
use crate::design::stream::{Field, Stream};
use crate::design::verilog::bits_to_count;
use crate::options::Order;
use crate::template::rtl;

/// The lengths that a frame may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ValidLengths {
    /// Only that of the input stream.
    One,
    /// Any power of two up to that.
    PowersOfTwo,
}

#[derive(Serialize)]
struct FramerModule<'a> {
    any_length: bool,
    beats: usize,
    bits: usize,
    /// Whether the count of beats returns to 0 by overflowing.
    wraps: bool,
    fields: &'a [Field],
    resets_late: bool,
}

pub(crate) fn plan(input: &Stream, lengths: ValidLengths, order: Order) -> Option<Stage> {
    let (beats, any_length) = (input.beats(), lengths == ValidLengths::PowersOfTwo);
    if beats == 1 {
        return None;
    }
    let variables = FramerModule {
        any_length,
        beats,
        bits: bits_to_count(beats),
        wraps: beats.is_power_of_two() && !any_length,
        fields: &input.fields,
        // In descending order the pipeline follows, and has the same register for a late reset.
        resets_late: order == Order::Descending,
    };
    let notes = match lengths {
        ValidLengths::PowersOfTwo => vec![
            "A frame ends at `s_axis_tlast`, or after N bits. If its length is not a power of two, it is completed \
             with frozen zeros to the next power of two, encoded as usual, and flagged on `frame_error`."
                .to_owned(),
        ],
        ValidLengths::One => vec![
            format!(
                "A frame ends after {beats} beats or at `s_axis_tlast`, whichever comes first, so \
                 `s_axis_tlast` may be tied low. A frame that is cut short is completed with zeros, \
                 encoded as usual, and flagged on `frame_error`."
            ),
            "If the source drives `s_axis_tlast`, a lost beat corrupts one codeword. An extra beat corrupts its own \
             codeword without a flag, and **produces one extra codeword**: the beat that is left over starts a new \
             frame, which `s_axis_tlast` cuts short and `frame_error` flags. The frame after that is right again."
                .to_owned(),
        ],
    };
    Some(Stage {
        job: "Gives every frame its length".to_owned(),
        caption: "whole frames".to_owned(),
        has_error: true,
        notes,
        ..Stage::new(
            "framer",
            rtl!("stages/framer").fill(&variables),
            input.clone(),
        )
    })
}
