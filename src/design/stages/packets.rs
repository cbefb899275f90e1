//! The framer for byte streams and for frames whose length changes with their code.

use polargen_files::frames::BitOrder;
use serde::Serialize;

use super::by_code::ByCode;
use super::lengths::{LengthWires, Lengths, last_keep};
use crate::design::stage::Stage;
use crate::design::stream::{Signal, Stream};
use crate::design::verilog::bits_to_count;
use crate::template::rtl;

#[derive(Serialize)]
struct PacketsModule {
    width: usize,
    /// The bytes of a beat, or 0 for a stream of words.
    bytes: usize,
    msb_first: bool,
    /// Whether only `in_last` ends a frame.
    needs_last: bool,
    has_id: bool,
    beat_bits: usize,
    last_beat: String,
    last_keep: Option<String>,
    /// The condition that `in_dest` is the number of a code.
    is_known: String,
}

pub(crate) fn plan(input: &Stream, bit_order: BitOrder, wires: LengthWires) -> Option<Stage> {
    let (is_bytes, codes) = (input.has(Signal::Keep), input.bits.len());
    let needs_last = is_bytes || wires.last_beat.is_some();
    // The count of beats is compared with 2, so it has at least two bits.
    let beat_bits = wires
        .last_beat
        .map_or(bits_to_count(input.most_beats()).max(2), |wire| wire.width);
    // Unless the first beat of a frame can be its last, the number of its code is in a register by then.
    let last_code = match input.beats_by_code().any(|beats| beats == 1) {
        true => "out_dest",
        false => "code",
    };
    let last_beats = input.beats_by_code().map(|beats| beats - 1);
    let last_beat = ByCode::number("LAST_BEAT", "counted from 0", beat_bits, last_beats);
    let mut lengths = Lengths::default();
    let variables = PacketsModule {
        width: input.data_width(),
        bytes: if is_bytes { input.data_width() / 8 } else { 0 },
        msb_first: bit_order == BitOrder::MsbFirst,
        needs_last,
        has_id: input.has(Signal::Id),
        beat_bits,
        last_beat: lengths.add(wires.last_beat, last_beat, "in_dest"),
        last_keep: is_bytes.then(|| lengths.add(wires.last_keep, last_keep(input), last_code)),
        is_known: match codes.is_power_of_two() {
            true => "1'b1".to_owned(),
            false => format!("in_dest < {codes}"),
        },
    };
    let body = rtl!("stages/packets").fill(&variables).with(&lengths);

    let mut notes = match is_bytes {
        true => vec![
            "A frame is one packet, and only `s_axis_tlast` ends it. The message is the first bytes of the packet, \
             with no null byte among them. The encoder ignores the rest of the beat that completes the message, and \
             any empty beats after it.",
            "A packet with too few bytes is completed with zeros. If a packet has bytes in further beats, those are \
             dropped. A null byte inside the message, before the packet's last beat, is encoded with whatever \
             `s_axis_tdata` holds there. Each of these errors gives one codeword and one pulse on `frame_error`.",
            "Once a packet has ended, its whole codeword comes out, whatever the source does next.",
        ],
        false if needs_last => vec![
            "Only `s_axis_tlast` ends a payload. The encoder ignores the bits after the payload in the beat that \
             completes it. A payload with too few beats is completed with zeros, and any further beats are dropped. \
             Either error gives one codeword and one pulse on `frame_error`.",
            "Once a payload has ended, its whole codeword comes out, whatever the source does next.",
        ],
        false => vec![
            "A frame ends when it has all the beats of its code or at `s_axis_tlast`, whichever comes first. A frame \
             that is cut short is completed with zeros, encoded as usual, and flagged on `frame_error`. A beat that \
             is left over starts a new frame, and so produces an extra codeword.",
        ],
    };
    notes.extend((codes > 1).then_some(
        "`s_axis_tdest` is sampled on the first beat of a frame, and `m_axis_tdest` holds its value for the whole \
         codeword. A frame whose number has no code is encoded with code 0, comes out with the number 0, and is \
         flagged on `frame_error`.",
    ));
    let mut output = input.clone();
    output.fields.retain(|field| field.signal != Signal::Keep);
    Some(Stage {
        job: "Gives every frame the length of its code".to_owned(),
        caption: "whole frames".to_owned(),
        has_error: true,
        sidebands: lengths.sidebands,
        notes: notes.into_iter().map(String::from).collect(),
        ..Stage::new("packets", body, output)
    })
}
