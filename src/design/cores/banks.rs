//! The banks of the `lanes` core: how layers pair up, and how early each is read.
//!
//! A signal's *lead* is the number of clocks by which it comes before the `s` that it goes into.
//!
//! A *level* is a layer counted from the first that has a bank: level i is the paper's layer i + log2 P,
//! and its bank has 2^i words.

use serde::Serialize;

use crate::design::datapath::Datapath;
use crate::design::stage::{Memory, Usage};
use crate::design::storage::{self, BankLayout, Storage};
use crate::design::verilog::{Module, connection, hex_where};
use crate::options::Target;
use crate::template::rtl;

/// The terms of t that may pile up between two registers. A 4-input LUT adds three, so this is
/// three levels of logic. A pair in a shift register brings three terms, and one in memory one.
const TERMS_PER_CLOCK: usize = 9;

/// How the selects of the early reads get ahead of the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ReadAhead {
    /// All frames have one length, so the counter simply runs ahead.
    CounterLeads,
    /// A frame may end at any time, so its rows wait in registers.
    RowsWait,
    /// The rows enter at the top layer and travel with t.
    FeedForward { butterfly_latency: usize },
}

pub(super) struct Banks {
    /// Clocks from a row on the core's input to its `s`.
    pub(super) row_latency: usize,
    pub(super) modules: Vec<Module>,
    /// From the top layer down.
    pub(super) memories: Vec<Memory>,
}

/// b of one of the lowest layers, which is no plain bit of a counter that is ahead.
#[derive(Serialize)]
struct EarlyBit {
    layer: usize,
    /// b for each value of the counter's bits up to this layer.
    pattern: String,
    length: usize,
    /// Whether the pattern would read during idle slots.
    needs_valid: bool,
}

/// Levels `low + 1` and `low`, or level 1 alone.
struct Pair {
    low: usize,
    has_high: bool,
    kind: PairKind,
    /// The lead of the sum that comes from above.
    early: usize,
    /// 1 if the sum that goes on is registered.
    t_clocks: usize,
}

/// One way to build a pair. Each kind in use becomes a module.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct PairKind {
    module: &'static str,
    about: &'static str,
    in_memory: bool,
    /// The lowest pair lends its first register to the core, as t.
    is_bottom: bool,
    layout: BankLayout,
    attributes: &'static str,
}

#[derive(Serialize)]
struct PairInstance {
    module: &'static str,
    layer: usize,
    instance: String,
    parameters: Vec<String>,
    connections: Vec<String>,
}

#[derive(Serialize)]
struct BanksModule {
    solves: bool,
    is_skewed: bool,
    ahead: usize,
    plain_from: usize,
    early_bits: Vec<EarlyBit>,
    slot_top: Option<usize>,
    low_wait: usize,
    pairs: Vec<PairInstance>,
}

#[derive(Serialize)]
struct PairModule<'a> {
    solves: bool,
    is_skewed: bool,
    kind: &'a PairKind,
    default_layer: usize,
    a: &'a str,
    a_about: &'a str,
}

impl Pair {
    /// The lead of each level's select, the lower first. A memory's outputs are gated into a register.
    fn leads(&self) -> impl Iterator<Item = usize> {
        let low = self.early + usize::from(self.kind.in_memory);
        std::iter::once(low).chain(self.has_high.then_some(self.early + 1))
    }

    /// The highest level in the address of its memories, if it has any.
    fn address_top(&self) -> Option<usize> {
        match self.kind.layout {
            BankLayout::Line => None,
            BankLayout::Chained | BankLayout::SideBySide => Some(self.low - 1),
            BankLayout::Separate => Some(self.low),
        }
    }

    fn memories(&self, datapath: &Datapath) -> Vec<Memory> {
        let (low, high) = (self.low, self.low + 1);
        let groups = match (self.has_high, self.kind.layout) {
            (false, _) => vec![vec![low]],
            (true, BankLayout::Separate) => vec![vec![high], vec![low]],
            (true, _) => vec![vec![low, high]],
        };
        let may_be_block = ["pair_bram", "pair_ram"].contains(&self.kind.module);
        let memory = |levels: Vec<usize>| Memory {
            may_be_block,
            ..memory(datapath, &levels, self.kind.about)
        };
        groups.into_iter().map(memory).collect()
    }

    /// Its instance in the module of the banks. `waits` has the clocks that each level's b comes too soon.
    fn instance(
        &self,
        datapath: &Datapath,
        solves: bool,
        counter: &str,
        waits: &[usize],
    ) -> PairInstance {
        let layer = self.low + datapath.log_p;
        let top = layer + usize::from(self.has_high);
        let mut parameters = vec![connection("LAYER", layer)];
        parameters.extend(solves.then(|| connection("T_LEAD", self.early)));
        parameters.extend((!self.kind.is_bottom).then(|| connection("T_CLOCKS", self.t_clocks)));
        parameters.extend(
            self.has_high
                .then(|| connection("HIGH_WAIT", waits[self.low + 1])),
        );
        parameters.push(connection("LOW_WAIT", waits[self.low]));

        let (b, instance) = match self.has_high {
            true => (format!("b[{top}:{layer}]"), format!("banks_{top}_{layer}")),
            false => (format!("{{1'b1, b[{layer}]}}"), format!("bank_{layer}")),
        };
        let mut connections = vec![connection("b", b)];
        let port = if counter == "phi" { "a" } else { counter };
        let address =
            |top: usize| connection(port, format!("{counter}[{}:LOW]", top + datapath.log_p));
        connections.extend(self.address_top().map(address));
        connections.extend(solves.then(|| connection("v", "v")));
        connections.push(connection("t_above", format!("t_{}", top + 1)));
        match self.kind.is_bottom {
            true => connections.extend([connection("t", "t"), connection("low", "from_next")]),
            false => connections.push(connection("t", format!("t_{layer}"))),
        }
        PairInstance {
            module: self.kind.module,
            layer,
            instance,
            parameters,
            connections,
        }
    }
}

/// The bank of one level, or those of two that share a line, the lower first.
pub(super) fn memory(datapath: &Datapath, levels: &[usize], built_from: &'static str) -> Memory {
    let layers: Vec<usize> = levels.iter().map(|level| level + datapath.log_p).collect();
    Memory {
        about: match layers[..] {
            [low, high] => format!("Banks of layers {high} and {low}, in one delay line"),
            _ => format!("Bank of layer {}", layers[0]),
        },
        words: 1 << levels[levels.len() - 1],
        width: datapath.p,
        built_from,
        may_be_block: false,
        usage: Usage::Banks(layers),
    }
}

/// Plans the banks of a core with several rows. `is_skewed` says whether its lanes run as a wavefront.
pub(super) fn plan(datapath: &Datapath, read_ahead: ReadAhead, is_skewed: bool) -> Option<Banks> {
    if datapath.rows == 1 {
        return None;
    }
    let (levels, log_p) = (datapath.log_rows, datapath.log_p);
    let solves = !matches!(read_ahead, ReadAhead::FeedForward { .. });
    let mut pairs = pairs(levels, datapath.p, datapath.target, !solves);
    let leads: Vec<usize> = std::iter::once(1)
        .chain(pairs.iter().flat_map(Pair::leads))
        .collect();
    let longest = leads.iter().copied().max().unwrap_or(1);
    let (ahead, row_latency) = match read_ahead {
        ReadAhead::CounterLeads => (longest, 0),
        ReadAhead::RowsWait => (0, longest),
        ReadAhead::FeedForward { butterfly_latency } => (
            0,
            butterfly_latency + pairs.last().map_or(1, |top| top.early),
        ),
    };
    pairs.reverse();

    // Between frames the counter rests `ahead` rows into the next one. A delayed copy of a bit is
    // right only if that bit is still 1 there.
    let early_bit = |level: usize| EarlyBit {
        layer: level + log_p,
        pattern: hex_where(2 << level, |phi| {
            (phi + ahead - leads[level]) >> level & 1 == 1
        }),
        length: 2 << level,
        needs_valid: leads[level] >= 1 << level,
    };
    let early_bits: Vec<EarlyBit> = (0..levels)
        .take_while(|level| 1 << level <= ahead)
        .map(early_bit)
        .collect();
    let wait = |level: usize| {
        if level < early_bits.len() {
            0
        } else {
            ahead + row_latency - leads[level]
        }
    };
    let waits: Vec<usize> = (0..levels).map(wait).collect();

    // A memory is addressed two clocks before its select. After a frame's last row, phi moves once more
    // and then rests. So it can be the address unless the lanes or the selects are too late for that.
    let mut in_memory = pairs.iter().filter(|pair| pair.kind.in_memory);
    let needs_slot = is_skewed || in_memory.any(|pair| waits[pair.low] > ahead + 3);
    let (counter, a, a_about) = match needs_slot {
        true => (
            "slot",
            "slot",
            "the place in the banks, which goes down by 1 a clock",
        ),
        false => ("phi", "a", "the bits of phi below b: the place in the bank"),
    };
    let slot_top = pairs
        .iter()
        .find_map(Pair::address_top)
        .filter(|_| needs_slot);

    let instances: Vec<_> = pairs
        .iter()
        .map(|pair| pair.instance(datapath, solves, counter, &waits))
        .collect();
    let variables = BanksModule {
        solves,
        is_skewed,
        ahead,
        plain_from: log_p + early_bits.len(),
        early_bits,
        slot_top: slot_top.map(|top| top + log_p),
        low_wait: waits[0],
        pairs: instances,
    };
    let mut modules = vec![Module::new(
        "banks",
        rtl!("cores/banks").fill(&variables).with(datapath),
    )];
    for alike in pairs.chunk_by(|one, next| one.kind.module == next.kind.module) {
        let Pair { kind, low, .. } = &alike[0];
        let variables = PairModule {
            solves,
            is_skewed,
            kind,
            default_layer: low + log_p,
            a,
            a_about,
        };
        modules.push(Module::new(
            kind.module,
            rtl!("cores/pair").fill(&variables).with(datapath),
        ));
    }

    let memories = pairs.iter().flat_map(|pair| pair.memories(datapath));
    Some(Banks {
        row_latency,
        modules,
        memories: memories
            .chain([memory(datapath, &[0], "flip-flops")])
            .collect(),
    })
}

/// Pairs the levels above level 0, and lists them from the bottom. A pair saves the bank of its
/// lower level, so the pairing starts at the top, and an odd level out is level 1.
fn pairs(levels: usize, p: usize, target: Target, feeds_forward: bool) -> Vec<Pair> {
    let mut pairs = Vec::new();
    let (mut low, mut early, mut terms) = (1, 1, 0);
    while low < levels {
        let has_high = (levels - low).is_multiple_of(2);
        let storage = storage::for_pair(target, 1 << low, p);
        let kind = kind(target, storage, p, pairs.is_empty());
        // A memory at the top of a systematic core has nothing to add to its own register.
        let ends_in_register = kind.in_memory && low + 2 == levels && !feeds_forward;
        let own_terms = if kind.in_memory { 1 } else { 3 };
        let t_clocks = usize::from(terms + own_terms > TERMS_PER_CLOCK && !ends_in_register);
        terms = own_terms + if t_clocks == 0 { terms } else { 0 };
        early += t_clocks;
        pairs.push(Pair {
            low,
            has_high,
            early,
            t_clocks,
            kind,
        });
        low += 1 + usize::from(has_high);
    }
    pairs
}

fn kind(target: Target, storage: Storage, p: usize, is_bottom: bool) -> PairKind {
    let (module, about) = match storage {
        Storage::FlipFlops if is_bottom => ("pair_bottom", "flip-flops"),
        Storage::FlipFlops => ("pair_ff", "flip-flops"),
        Storage::ShiftLuts => ("pair_srl", "shift-register LUTs"),
        Storage::LutRam => ("pair_lutram", "LUT RAM"),
        Storage::BlockRam => ("pair_bram", "block RAM"),
        Storage::Memory => ("pair_ram", "RAM"),
    };
    let layout = storage::layout(target, storage, p);
    PairKind {
        module,
        about,
        is_bottom,
        in_memory: layout != BankLayout::Line,
        layout,
        attributes: storage::attributes(target, storage),
    }
}
