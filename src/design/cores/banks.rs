//! The banks of the `lanes` core: the counter phi, and how early each layer is selected. [`super::pair`] defines the
//! terms *level* and *lead*.

use serde::Serialize;

use super::pair::{self, Pair, PairText};
use crate::design::datapath::Datapath;
use crate::design::delay::Delayed;
use crate::design::memory::Memory;
use crate::design::verilog::{Module, hex_where};
use crate::template::rtl;

/// How the selects get ahead of the rows, so that the banks can be read early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReadAhead {
    /// All frames have one length, so the counter simply runs ahead.
    CounterLeads,
    /// A frame may end at any time, so its rows wait in registers.
    RowsWait,
    /// The rows enter at the top layer, after a butterfly of this latency, and travel with t.
    FeedForward { butterfly_latency: usize },
}

pub(super) struct Banks {
    /// The cycles from a row at the core's input to its `s`.
    pub(super) row_latency: usize,
    pub(super) module: Module,
    pub(super) needs_delay_module: bool,
    /// From the top layer down.
    pub(super) memories: Vec<Memory>,
}

#[derive(Serialize)]
struct BanksModule {
    solves: bool,
    is_skewed: bool,
    /// For the transform, the cycles from v to x.
    latency: usize,
    /// The rows by which phi is ahead of v, and the condition on which it starts again.
    ahead: usize,
    restart: &'static str,
    /// The lowest layer whose b is simply a bit of phi, and the layers below it.
    plain_from: usize,
    early_bits: Vec<EarlyBit>,
    /// The counter that addresses the RAMs, and the top bit of `slot` if it is that one.
    counter: &'static str,
    slot_top: Option<usize>,
    address_note: &'static str,
    /// Both from the top layer down.
    selects: Vec<Select>,
    pairs: Vec<PairText>,
    /// What the bank of level 0 stores.
    lowest_input: String,
}

/// b of one of the lowest layers, which cannot be a plain bit of a counter that runs ahead.
#[derive(Serialize)]
struct EarlyBit {
    layer: usize,
    /// b for each value of the counter's bits up to this layer.
    pattern: String,
    length: usize,
    /// Whether the pattern alone would read the bank in idle cycles.
    needs_valid: bool,
}

#[derive(Serialize)]
struct Select {
    layer: usize,
    delayed: Option<Delayed>,
    /// The condition on which the layer's bank is read.
    reads: String,
}

impl Select {
    /// `wait` is the number of cycles by which b comes too early.
    fn new(layer: usize, wait: usize, is_skewed: bool) -> Self {
        let delay = |name: &str, source| Some(Delayed::word(name, source, wait).of_width(1));
        let (b, late_b, late_read) = (
            format!("b[{layer}]"),
            format!("b_{layer}_late"),
            format!("read_{layer}_late"),
        );
        let (delayed, reads) = match (wait, is_skewed) {
            (0, _) => (None, format!("!{b}")),
            (_, false) => (delay(&late_b, b), format!("!{late_b}")),
            (_, true) => (delay(&late_read, format!("!{b}")), late_read),
        };
        Self {
            layer,
            delayed,
            reads,
        }
    }
}

/// A core with one row has no banks. `is_skewed` says whether the lanes run as a wavefront.
pub(super) fn plan(datapath: &Datapath, read_ahead: ReadAhead, is_skewed: bool) -> Option<Banks> {
    let (levels, log_p) = (datapath.log_rows, datapath.log_p);
    let solves = !matches!(read_ahead, ReadAhead::FeedForward { .. });
    let mut pairs = Pair::all(datapath, solves);
    let leads = Vec::from_iter(std::iter::once(1).chain(pairs.iter().flat_map(Pair::select_leads)));
    let longest = leads.iter().copied().max().filter(|_| levels > 0)?;
    let latency = pairs.last().map_or(1, |top| top.lead);
    let (ahead, row_latency) = match read_ahead {
        ReadAhead::CounterLeads => (longest, 0),
        ReadAhead::RowsWait => (0, longest),
        ReadAhead::FeedForward { butterfly_latency } => (0, butterfly_latency + latency),
    };
    pairs.reverse();

    // Between frames the counter stops `ahead` rows into the next frame. A delayed copy of one of its bits is right
    // only if that bit is still 1 there.
    let early_bit = |level: usize| EarlyBit {
        layer: level + log_p,
        pattern: hex_where(2 << level, |phi| {
            (phi + ahead - leads[level]) >> level & 1 == 1
        }),
        length: 2 << level,
        needs_valid: leads[level] >= 1 << level,
    };
    let early_bits = Vec::from_iter(
        (0..levels)
            .take_while(|level| 1 << level <= ahead)
            .map(early_bit),
    );
    let wait = |level: usize| {
        if level < early_bits.len() {
            0
        } else {
            ahead + row_latency - leads[level]
        }
    };
    let selects = (0..levels)
        .rev()
        .map(|level| Select::new(level + log_p, wait(level), is_skewed));

    // A RAM is addressed two cycles before its select. After a frame's last row, phi moves once more and then stops.
    // So phi can be the address, unless the lanes or the selects are too late for that.
    let address_bits = pairs.iter().find_map(Pair::address_bits);
    let is_late = |pair: &Pair| pair.is_in_ram() && wait(pair.low) > ahead + 3;
    let slot_bits = address_bits.filter(|_| is_skewed || pairs.iter().any(is_late));

    let own = format!("read_{log_p} & {}", if solves { "u" } else { "x" });
    let variables = BanksModule {
        solves,
        is_skewed,
        latency,
        ahead,
        restart: if datapath.any_length {
            "rst || (in_valid && in_last)"
        } else {
            "rst"
        },
        plain_from: log_p + early_bits.len(),
        counter: if slot_bits.is_some() { "slot" } else { "phi" },
        slot_top: slot_bits.map(|bits| bits - 1 + log_p),
        address_note: match (address_bits, slot_bits) {
            (None, _) => "These banks are all shift registers, which need no address.",
            (_, None) => "They address a bank that is in RAM. A shift register needs no address.",
            _ => "A bank in RAM takes them from `slot`, and a shift register needs none.",
        },
        selects: selects.collect(),
        pairs: pairs
            .iter()
            .map(|pair| pair.text(datapath, solves))
            .collect(),
        lowest_input: match (pairs.is_empty(), solves) {
            (false, _) => format!("(read_{0} & bank_{0}) ^ ({own})", log_p + 1),
            (true, false) => format!("v ^ ({own})"),
            (true, true) => own,
        },
        early_bits,
    };
    let of_selects = variables.selects.iter().flat_map(|select| &select.delayed);
    let mut delays = variables
        .pairs
        .iter()
        .flat_map(PairText::delays)
        .chain(of_selects);
    let memories = pairs.iter().flat_map(|pair| pair.memories(datapath));
    Some(Banks {
        row_latency,
        module: Module::new("banks", rtl!("cores/banks").fill(&variables).with(datapath)),
        needs_delay_module: delays.any(Delayed::needs_module),
        memories: memories
            .chain([pair::memory(datapath, &[0], "flip-flops")])
            .collect(),
    })
}
