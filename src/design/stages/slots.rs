//! The buffers of `ascending` order, where block RAM has room for several frames at no cost.
//!
//! The first offers only whole frames, and the second has a slot for each frame before it starts. So the
//! pipeline between them never waits in mid-frame, and needs no enable and no skid register.

use polargen_codes::code::Code;
use serde_json::json;

use super::reverse::{self, Side};
use crate::design::hardware::{Core, Order};
use crate::design::stage::{Stage, Stream};
use crate::design::storage::{self, Storage};
use crate::design::verilog::template::rtl;
use crate::design::{Design, bits_to_count, log2};

/// Fewer words than these are cheaper in flip-flops than in block RAM.
const LEAST_BEATS: usize = 8;
/// No pipeline has more clocks.
const MOST_DEPTH: usize = 32;
/// From a frame's last beat in the second buffer to the pipeline's knowing of it.
const ROOM_CLOCKS: usize = 3;
/// In an unbroken stream one frame waits at times, so it takes two to hold the writes back.
const LEAST_WAITING: usize = 2;
/// The first buffer takes three more beats after that, which must not be a whole frame.
const LEAST_INPUT_BEATS: usize = 4;

/// Whether the design gets these buffers.
pub(in crate::design) fn suit(design: &Design) -> bool {
    let (code, hardware) = (design.code(), &design.hardware);
    let is_plain = design.order == Order::Ascending
        && matches!(hardware.core, Core::Lanes | Core::TwoPass)
        && !design.several
        && (design.packed || !code.is_shortened());
    let in_bits = if design.packed { code.k() } else { code.n() };
    let words = slots(in_flight(design, MOST_DEPTH)) * design.rows;
    is_plain
        && in_bits.div_ceil(design.p) >= LEAST_INPUT_BEATS
        && design.rows >= LEAST_BEATS
        && storage::has_room_anyway(
            hardware.target,
            words,
            design.p << usize::from(design.emit_u),
        )
}

/// The frames that may have started in a pipeline of this depth, and are not yet known to be whole.
fn in_flight(design: &Design, depth: usize) -> usize {
    (depth + ROOM_CLOCKS).div_ceil(design.rows)
}

/// Slots for those that wait, those that are being written, and the one that is read.
fn slots(written: usize) -> usize {
    (LEAST_WAITING + written + 1).next_power_of_two()
}

pub(super) fn plan(design: &Design, input: &Stream, side: Side) -> Stage {
    let mut output = input.clone();
    let written = match side {
        Side::Input => 1,
        Side::Output => {
            output.bits = design.codes.iter().map(Code::codeword_bits).collect();
            in_flight(design, design.last_stage_clocks())
        }
    };
    let slots = slots(written);
    let (in_beats, out_beats) = (input.beats(), output.beats());
    let bits = bits_to_count(in_beats);
    let holes = json!({
        "catches": side == Side::Output,
        "width": input.width(),
        "slots": slots,
        "slot_bits": log2(slots),
        "most": slots - written - 1,
        "waiting": if side == Side::Output { slots - 1 } else { LEAST_WAITING },
        "bits": bits,
        "in_beats": in_beats,
        "out_beats": out_beats,
        "write_wraps": in_beats == 1 << bits,
        "read_wraps": out_beats == 1 << bits,
        "in_payload": input.payload("in"),
        "out_payload": input.payload("out"),
        "attributes": storage::attributes(design.hardware.target, Storage::BlockRam),
    });
    let buffer = reverse::Buffer {
        template: rtl!("stages/slots"),
        holes,
        words: slots << bits,
        width: input.width(),
        clocks: 4,
    };
    buffer.stage(side, input, output)
}
