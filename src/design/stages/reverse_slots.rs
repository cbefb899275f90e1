//! The buffers of `ascending` order for the case that a block RAM has room for several frames at no extra cost.
//!
//! The input buffer offers only whole frames, and the output buffer reserves a slot for each frame before that starts.
//! The pipeline between them therefore never stalls inside a frame, and needs neither an enable nor a skid buffer.

use polargen_codes::code::Code;
use serde::Serialize;

use super::reverse::{Position, ReversingBuffer};
use crate::design::datapath::Datapath;
use crate::design::stage::Stage;
use crate::design::storage::{self, Storage};
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{bits_to_count, log2};
use crate::template::rtl;

/// A buffer of fewer words than this is cheaper in flip-flops than in block RAM.
const LEAST_BEATS: usize = 8;
/// No pipeline has a greater latency.
const MOST_LATENCY: usize = 32;
/// The cycles from the last beat of a frame in the output buffer until the pipeline knows of it.
const CREDIT_LATENCY: usize = 3;
/// Even in an unbroken stream one frame waits at times, so the writes are held back only when two are waiting.
const LEAST_WAITING: usize = 2;
/// The input buffer takes three more beats after that, and those must not be a whole frame.
const LEAST_INPUT_BEATS: usize = 4;

#[derive(Serialize)]
struct SlotsModule {
    is_after_core: bool,
    width: usize,
    slots: usize,
    slot_bits: usize,
    /// The number of waiting frames at which `in_ready` falls, and the most that can wait.
    most: usize,
    waiting: usize,
    /// The width of an address within a slot.
    bits: usize,
    in_beats: usize,
    out_beats: usize,
    /// Whether each address returns to its start by overflowing.
    write_wraps: bool,
    read_wraps: bool,
    attributes: &'static str,
}

/// Whether these buffers suit a stream of words of one code, and a core that never holds a row.
pub(crate) fn fit(input: &Stream, datapath: &Datapath) -> bool {
    let words = slots(in_flight(datapath, MOST_LATENCY)) * datapath.rows;
    let width = datapath.p << usize::from(datapath.emit_u);
    input.bits.len() == 1
        && input.beats() >= LEAST_INPUT_BEATS
        && datapath.rows >= LEAST_BEATS
        && storage::has_room_anyway(datapath.target, words, width)
}

pub(crate) fn plan_input(input: &Stream, datapath: &Datapath) -> Option<Stage> {
    let output = Stream {
        handshake: Handshake::DelayedData,
        ..input.clone()
    };
    Some(plan(input, output, datapath, Position::BeforeCore, 1))
}

/// `latency` is that of the pipeline. The words above a shortened length are dropped by never being read.
pub(crate) fn plan_output(
    input: &Stream,
    datapath: &Datapath,
    code: &Code,
    latency: usize,
) -> Option<Stage> {
    let output = Stream {
        handshake: Handshake::AxiStream,
        bits: vec![code.codeword_bits()],
        ..input.clone()
    };
    let written = in_flight(datapath, latency);
    Some(Stage {
        accepts: Handshake::FrameCredit,
        ..plan(input, output, datapath, Position::AfterCore, written)
    })
}

/// The frames that may have started in a pipeline of this latency, and are not yet known to be complete.
fn in_flight(datapath: &Datapath, latency: usize) -> usize {
    (latency + CREDIT_LATENCY).div_ceil(datapath.rows)
}

/// A slot for each frame that waits, for each that is being written, and for the one that is being read.
fn slots(written: usize) -> usize {
    (LEAST_WAITING + written + 1).next_power_of_two()
}

fn plan(
    input: &Stream,
    output: Stream,
    datapath: &Datapath,
    position: Position,
    written: usize,
) -> Stage {
    let (slots, is_after_core) = (slots(written), position == Position::AfterCore);
    let (in_beats, out_beats) = (input.beats(), output.beats());
    let bits = bits_to_count(in_beats);
    let variables = SlotsModule {
        is_after_core,
        width: input.width(),
        slots,
        slot_bits: log2(slots),
        most: slots - written - 1,
        waiting: if is_after_core {
            slots - 1
        } else {
            LEAST_WAITING
        },
        bits,
        in_beats,
        out_beats,
        write_wraps: in_beats == 1 << bits,
        read_wraps: out_beats == 1 << bits,
        attributes: storage::attributes(datapath.target, Storage::BlockRam),
    };
    let buffer = ReversingBuffer {
        body: rtl!("stages/slots").fill(&variables),
        words: slots << bits,
        width: input.width(),
        turnaround: 4,
    };
    buffer.stage(position, input, output)
}
