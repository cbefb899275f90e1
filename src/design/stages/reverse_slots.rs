//! The buffers of `ascending` order for the case that a block RAM has room for several frames at no extra cost.
//!
//! The input buffer offers only whole frames, and the output buffer reserves a slot for each frame before that starts.
//! The pipeline between them therefore never stalls inside a frame, and needs neither an enable nor a skid buffer. The
//! input buffer does the same for a CRC stage before it.

use polargen_codes::code::Code;
use serde::Serialize;

use super::by_code::ByCode;
use super::crc;
use super::reverse::{self, Position, ReversingBuffer};
use crate::design::datapath::Datapath;
use crate::design::stage::Stage;
use crate::design::storage::{self, RamStyle, Storage};
use crate::design::stream::{Handshake, Stream};
use crate::design::verilog::{bits_to_count, log2};
use crate::options::Target;
use crate::template::rtl;

/// A buffer of fewer words than this is cheaper in flip-flops than in block RAM.
const LEAST_ROWS: usize = 8;
/// No pipeline has a greater latency.
const MOST_LATENCY: usize = 32;
/// The cycles from the last beat of a frame in a buffer until the stage before it knows of that.
const CREDIT_LATENCY: usize = 3;
/// Even in an unbroken stream one frame waits at times, so the writes are held back only when two are waiting.
const LEAST_WAITING: usize = 2;
/// The input buffer takes three more beats after that, and those must not be a whole frame.
const LEAST_INPUT_BEATS: usize = 4;

#[derive(Serialize)]
struct SlotsModule {
    is_after_core: bool,
    /// Whether the stage before it runs free.
    takes_every_beat: bool,
    drops_words: bool,
    /// The fields that are stored in the RAM, and their width.
    out_words: String,
    width: usize,
    slots: usize,
    slot_bits: usize,
    /// The number of waiting frames at which `in_ready` falls, and the most that can wait.
    most: usize,
    waiting: usize,
    /// The width of an address within a slot.
    bits: usize,
    /// The beats of the longest frame at the input.
    in_beats: usize,
    /// The position of a frame's first beat, if that differs between the codes.
    first_address: Option<String>,
    /// Whether each address returns to its start by overflowing.
    write_wraps: bool,
    read_wraps: bool,
    by_code: Vec<ByCode>,
}

/// Whether these buffers suit the codes, given a core that never holds a row. `messages` is the stream before any CRC.
pub(crate) fn fit(messages: &Stream, datapath: &Datapath, codes: &[Code]) -> bool {
    let check_bits = codes[0].crc().map_or(0, |crc| crc.degree());
    let input = Stream {
        bits: messages.bits.iter().map(|bits| bits + check_bits).collect(),
        ..messages.clone()
    };
    let coded = |bits: fn(&Code) -> usize| Stream {
        fields: datapath.coded_fields(messages),
        bits: codes.iter().map(bits).collect(),
        ..messages.clone()
    };
    let in_slots = [
        memory_shape(&input, input_latency(check_bits > 0)),
        memory_shape(&coded(Code::n), MOST_LATENCY),
    ];
    let otherwise = [&input, &coded(|code| code.rate_matching().u_bits())]
        .map(|stream| reverse::memory_shape(stream, datapath.target));
    let blocks = |shapes: [_; 2]| shapes.map(storage::ice40_blocks).iter().sum::<usize>();
    // Other families put a short buffer in LUT RAM, where every word costs area.
    datapath.target == Target::Ice40
        && !datapath.any_length
        && datapath.rows >= LEAST_ROWS
        && input.least_beats() >= LEAST_INPUT_BEATS
        && blocks(in_slots) <= blocks(otherwise)
}

pub(crate) fn plan_input(input: &Stream, datapath: &Datapath) -> Option<Stage> {
    let output = Stream {
        handshake: Handshake::DelayedData,
        ..input.clone()
    };
    let latency = input_latency(input.handshake == Handshake::FrameCredit);
    Some(plan(input, output, datapath, Position::BeforeCore, latency))
}

/// `latency` is that of the pipeline. The words above a shortened length are dropped by never being read.
pub(crate) fn plan_output(
    input: &Stream,
    datapath: &Datapath,
    codes: &[Code],
    latency: usize,
) -> Option<Stage> {
    let output = Stream {
        handshake: Handshake::AxiStream,
        bits: codes
            .iter()
            .map(|code| code.rate_matching().u_bits())
            .collect(),
        ..input.clone()
    };
    Some(plan(input, output, datapath, Position::AfterCore, latency))
}

/// The latency of what runs free before the input buffer. The CRC stage passes `ready` on through a register.
fn input_latency(has_crc: bool) -> usize {
    if has_crc { crc::LATENCY + 1 } else { 0 }
}

/// The frames that may have started in a stage of this latency before the buffer, and are not yet known to be complete.
fn in_flight(input: &Stream, latency: usize) -> usize {
    (latency + CREDIT_LATENCY).div_ceil(input.least_beats())
}

/// A slot for each frame that waits, for each that is in flight, and for the one that is being read.
fn slots(input: &Stream, latency: usize) -> usize {
    (LEAST_WAITING + in_flight(input, latency) + 1).next_power_of_two()
}

/// The words and the width of the RAM. The code of each slot is kept in registers.
fn memory_shape(input: &Stream, latency: usize) -> (usize, usize) {
    let words = slots(input, latency) * input.most_beats().next_power_of_two();
    (words, input.without_tags().width())
}

fn plan(
    input: &Stream,
    output: Stream,
    datapath: &Datapath,
    position: Position,
    latency: usize,
) -> Stage {
    let (slots, (words, width)) = (slots(input, latency), memory_shape(input, latency));
    let takes_every_beat = input.handshake == Handshake::FrameCredit;
    let bits = bits_to_count(input.most_beats());
    let by_code = |name, about, stream: &Stream, less: usize| {
        ByCode::number(
            name,
            about,
            bits,
            stream.beats_by_code().map(|beats| beats - less),
        )
    };
    let closing = by_code("LAST_BUT_ONE", "of the beats that are read", &output, 2);
    let first_address = (input.least_beats() < input.most_beats())
        .then(|| by_code("LAST_BEAT", "counted from 0", input, 1));
    let variables = SlotsModule {
        is_after_core: position == Position::AfterCore,
        takes_every_beat,
        drops_words: output.least_beats() < input.least_beats(),
        out_words: output.without_tags().payload("out"),
        width,
        slots,
        slot_bits: log2(slots),
        most: slots - in_flight(input, latency) - 1,
        waiting: if takes_every_beat {
            slots - 1
        } else {
            LEAST_WAITING
        },
        bits,
        in_beats: input.most_beats(),
        first_address: first_address.as_ref().map(|address| address.of("code")),
        write_wraps: input.least_beats() == 1 << bits,
        read_wraps: output.least_beats() == 1 << bits,
        by_code: std::iter::once(closing).chain(first_address).collect(),
    };
    let buffer = ReversingBuffer {
        body: rtl!("stages/slots").fill(&variables),
        array: "slots",
        style: RamStyle::of(datapath.target, Storage::BlockRam),
        words,
        width,
        // Beats that come with a handshake pass through a register first, and those that leave with one wait for the RAM.
        turnaround: 3 + usize::from(!takes_every_beat) + usize::from(variables.is_after_core),
    };
    Stage {
        accepts: input.handshake,
        ..buffer.stage(position, input, output)
    }
}
