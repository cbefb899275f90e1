//! The buffer that sends the bits of a frame in any fixed order, at a word per cycle.
//!
//! Nothing between its input and its output FIFO ever stalls. A write and a read take equally long to reach the banks,
//! so the control can treat both as if they were done in the cycle in which it starts them.

use std::ops::Range;

use polargen_codes::error::counted;
use serde::Serialize;

use super::banks::Banks;
use super::routing::{Routing, Swaps};
use super::switches::{Level, Switches};
use super::{fifo, starts_in_table};
use crate::design::delay::{self, Delayed};
use crate::design::stage::Stage;
use crate::design::stages::by_code::ByCode;
use crate::design::storage::{self, RamStyle};
use crate::design::stream::{Signal, Stream};
use crate::design::verilog::{bits_to_count, log2};
use crate::options::{Order, Target};
use crate::template::rtl;

/// The words that the output FIFO needs beyond those of the read pipeline, so that it does not run dry after a stall.
const CREDIT_SLACK: usize = 7;
/// The words that a circular buffer needs beyond two frames, to cover the cycles in which it reacts.
const RING_SLACK: usize = 16;
/// The queue of codes stops the writes this many entries before it is full.
const QUEUE_SLACK: usize = 8;
/// A queue of this many codes lets a frame of each code follow the longest frame with no gap.
const LONGEST_QUEUE: usize = 128;

/// The part of a list that one code sends.
pub(super) struct Window {
    /// The number of the list.
    pub(super) list: usize,
    pub(super) sent: Range<usize>,
}

#[derive(Serialize)]
struct ReorderModule<'a> {
    p: usize,
    is_ascending: bool,
    /// The widths of the numbers of the words in the tables.
    write_bits: usize,
    read_bits: usize,
    /// The width of a count of the words that are read.
    beat_bits: usize,
    /// The width of an address in the queue of codes, and in the output FIFO.
    queue_bits: usize,
    fifo_bits: usize,
    banks: &'a Banks,
    /// The widths of the tables of swaps, or 0 for a side that has none.
    write_swaps: usize,
    read_swaps: usize,
    /// The cycles from a write to the inputs of the banks, and from a read to the FIFO.
    to_write_port: usize,
    to_fifo: usize,
    write_signals: Vec<Delayed>,
    read_signals: Vec<Delayed>,
    /// The lanes of the highest word that are not padding, if some are.
    top_lanes: Option<String>,
    by_code: Vec<ByCode>,
}

pub(super) fn plan(
    input: &Stream,
    routings: &[Routing],
    windows: &[Window],
    order: Order,
    target: Target,
) -> Option<Stage> {
    let (p, has_several) = (input.data_width(), windows.len() > 1);
    let dest_bits = input.field(Signal::Dest).map_or(0, |dest| dest.width);
    let slot = 1 << bits_to_count(input.most_beats());
    let banks = match has_several {
        true => {
            let words = (2 * input.most_beats() + RING_SLACK).next_power_of_two();
            Banks::new(routings, p, words, input.least_beats() == slot, target)
        }
        false => Banks::new(routings, p, 2 * slot, true, target),
    };
    let write_side = Switches::new(
        "The swaps before the banks",
        levels(routings, |routing| &routing.write_swaps).collect(),
        p,
        target,
    );
    let read_side = Switches::new(
        "The swaps after the banks",
        levels(routings, |routing| &routing.read_swaps)
            .rev()
            .collect(),
        p,
        target,
    );
    let latencies = |side: &Option<Switches>| {
        side.as_ref()
            .map_or((0, 0), |side| (side.table.latency, side.latency))
    };
    let ((write_table, write_network), (read_table, read_network)) =
        (latencies(&write_side), latencies(&read_side));
    let to_offsets = banks.table.latency + banks.address_latency();
    let to_banks = ((write_table + write_network).max(1) + banks.write_latency()).max(to_offsets);
    let to_write_port = to_banks - banks.write_latency();
    let from_banks = to_banks + banks.read_latency();
    let to_fifo = from_banks + read_network;

    let mut output = Stream {
        bits: windows
            .iter()
            .map(|window| window.sent.end - window.sent.start / p * p)
            .collect(),
        ..input.clone()
    };
    // With several codes, a frame's code passes through a queue and a register before the frame is read.
    let turnaround = 1 + if has_several { fifo::LATENCY } else { 0 };
    let start = input.cycles[input.beats() - 1] + turnaround + to_fifo + fifo::LATENCY;
    output.cycles = (start..).take(output.beats()).collect();

    let write_bits = bits_to_count(routings.iter().map(|routing| routing.input_words).sum());
    let read_bits = bits_to_count(routings.iter().map(|routing| routing.output_words).sum());
    let late = |name: &str, source: &str, cycles: usize, width: usize| {
        Delayed::word(name, source, cycles).of_vector(width)
    };
    let mut write_signals = vec![
        late("word", "in_data", to_write_port - write_network, p),
        late(
            "write_address",
            "write_at",
            to_write_port,
            banks.address_bits,
        ),
    ];
    write_signals.extend(write_side.is_some().then(|| {
        late(
            "write_swaps_row",
            "write_row",
            to_write_port - write_network - write_table,
            write_bits,
        )
    }));
    let mut read_signals = vec![
        late("offsets_row", "read_row", to_banks - to_offsets, read_bits),
        late(
            "base",
            "read_base",
            to_banks - banks.address_latency(),
            banks.base_bits,
        ),
        Delayed::word("sent_last", "read_last", to_fifo).of_width(1),
    ];
    read_signals.extend(has_several.then(|| late("sent_dest", "read_dest", to_fifo, dest_bits)));
    read_signals.extend(read_side.is_some().then(|| {
        late(
            "read_swaps_row",
            "read_row",
            from_banks - read_table,
            read_bits,
        )
    }));

    let beat_bits = bits_to_count(output.most_beats());
    let mut by_code = addressing(routings, windows, order, [write_bits, read_bits]);
    by_code.push(ByCode::number(
        "LAST_BEAT",
        "of those that are read, counted from 0",
        beat_bits,
        output.beats_by_code().map(|beats| beats - 1),
    ));
    if has_several && !banks.is_aligned {
        by_code.push(ByCode::number(
            "STORED_WORDS",
            "of a frame, in the banks",
            banks.base_bits,
            input.beats_by_code(),
        ));
    }
    let top_lanes = output.bits.iter().any(|bits| bits % p > 0).then(|| {
        let lanes = output
            .bits
            .iter()
            .map(|bits| (0..p).map(|lane| lane <= (bits - 1) % p).collect());
        ByCode::bits(
            "TOP_LANES",
            "the lanes of the highest word that are not padding",
            lanes,
        )
    });
    let queue_words = ((1 << banks.address_bits) / input.least_beats() + QUEUE_SLACK)
        .next_power_of_two()
        .min(LONGEST_QUEUE);
    let fifo_words = (to_fifo + CREDIT_SLACK).next_power_of_two();
    let swap_bits = |side: &Option<Switches>| side.as_ref().map_or(0, |side| side.table.width);
    let variables = ReorderModule {
        p,
        is_ascending: order == Order::Ascending,
        write_bits,
        read_bits,
        beat_bits,
        queue_bits: log2(queue_words),
        fifo_bits: log2(fifo_words),
        banks: &banks,
        write_swaps: swap_bits(&write_side),
        read_swaps: swap_bits(&read_side),
        to_write_port,
        to_fifo,
        write_signals,
        read_signals,
        top_lanes: top_lanes.as_ref().map(|lanes| lanes.of("sent_dest")),
        by_code: by_code.into_iter().chain(top_lanes).collect(),
    };

    let fifo_style = RamStyle::of(target, storage::for_fifo(target));
    let mut modules = vec![delay::module(p), fifo::module("reorder_fifo", fifo_style)];
    modules.extend(banks.modules());
    let mut memories = vec![
        banks.memory(),
        fifo::memory("Output FIFO", fifo_words, output.width() + 1),
    ];
    memories.extend(has_several.then(|| fifo::memory("Queue of codes", queue_words, dest_bits)));
    memories.extend(banks.table.memory());
    for (name, side) in [("write", &write_side), ("read", &read_side)] {
        modules.extend(side.iter().flat_map(|side| side.modules(name)));
        memories.extend(side.iter().filter_map(|side| side.table.memory()));
    }
    Some(Stage {
        job: "Stores each frame, and reads its bits in the order of sending".to_owned(),
        caption: format!("{} × {}", 1 << banks.address_bits, counted(p, "bit")),
        modules,
        memories,
        notes: vec![
            "A codeword starts to leave only when all of it is in the reordering buffer."
                .to_owned(),
        ],
        ..Stage::new("reorder", rtl!("sending/reorder").fill(&variables), output)
    })
}

/// The levels of one side, with the words of all lists one after another.
fn levels(
    routings: &[Routing],
    side: fn(&Routing) -> &Swaps,
) -> impl DoubleEndedIterator<Item = Level> {
    (0..side(&routings[0]).len()).map(move |level| Level {
        distance: 1 << level,
        swaps: routings
            .iter()
            .flat_map(|routing| &side(routing)[level])
            .copied()
            .collect(),
    })
}

/// The row of the tables at which each code starts to write, and the one at which it starts to read.
fn addressing(
    routings: &[Routing],
    windows: &[Window],
    order: Order,
    [write_bits, read_bits]: [usize; 2],
) -> Vec<ByCode> {
    let p = routings[0].addresses.len() / routings[0].output_words;
    let writes = starts_in_table(routings.iter().map(|routing| routing.input_words));
    let reads = starts_in_table(routings.iter().map(|routing| routing.output_words));
    let first_read = |window: &Window| {
        reads[window.list]
            + match order {
                Order::Ascending => window.sent.start / p,
                Order::Descending => (window.sent.end - 1) / p,
            }
    };
    vec![
        ByCode::number(
            "FIRST_WRITE",
            "a frame's first row in the table for the writes",
            write_bits,
            windows.iter().map(|window| writes[window.list]),
        ),
        ByCode::number(
            "FIRST_READ",
            "and in the tables for the reads",
            read_bits,
            windows.iter().map(first_read),
        ),
    ]
}
