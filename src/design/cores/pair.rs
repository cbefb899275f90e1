//! Two neighbouring layers of the `lanes` core, which store the same signal and so can share their storage.
//!
//! A *level* is a layer counted from the first one that has a bank: level i is the paper's layer i + log2 P, and its
//! bank has 2^i words. The *lead* of a signal is the number of cycles by which it comes before the `s` that it goes into.

use serde::Serialize;

use crate::design::datapath::Datapath;
use crate::design::delay::Delayed;
use crate::design::memory::{Memory, Ram, Usage};
use crate::design::storage::{self, BankLayout, RamStyle, Storage};

/// The terms of t that may be added between two registers. A 4-input LUT adds three, so this is three levels of logic.
/// A pair in a shift register brings three terms, and a pair in RAM brings one.
const TERMS_PER_CYCLE: usize = 9;
/// The registers between a RAM's address and the word that it gives, and the one that keeps its reads off its writes.
const RAM_LEAD: usize = 3;

/// Levels `low + 1` and `low`, or level 1 alone.
pub(super) struct Pair {
    pub(super) low: usize,
    has_high: bool,
    storage: Storage,
    layout: BankLayout,
    /// The lead of the sum that comes from the layers above.
    pub(super) lead: usize,
    /// Whether the sum that goes on to the layers below is registered.
    registers_sum: bool,
}

/// The variables of one pair in the module of the banks.
#[derive(Serialize)]
pub(super) struct PairText {
    /// Its layers.
    low: usize,
    high: Option<usize>,
    built_from: &'static str,
    layout: BankLayout,
    registers: Vec<String>,
    /// In a systematic core, the sum of the layers above while it waits for v.
    early: Option<Delayed>,
    /// What the layers store.
    stored: String,
    /// The parts of its delay line that are not in RAM.
    lines: Vec<Delayed>,
    /// What it hands on to the layers below.
    sum: Delayed,
    /// For a pair in RAM: the words of the lower bank, and the addresses by which the reads are ahead of the writes.
    depth: usize,
    address_bits: usize,
    lead: usize,
    /// Whether a second register follows the one in the RAM.
    has_output_register: bool,
    #[serde(flatten)]
    style: RamStyle,
}

impl PairText {
    pub(super) fn delays(&self) -> impl Iterator<Item = &Delayed> {
        self.early.iter().chain(&self.lines)
    }
}

impl Pair {
    /// Pairs the levels above level 0, and lists them from the bottom. A pair saves the bank of its lower level, so the
    /// pairing starts at the top, and a level that is left over is level 1.
    pub(super) fn all(datapath: &Datapath, solves: bool) -> Vec<Self> {
        let (levels, mut pairs) = (datapath.log_rows, Vec::new());
        let (mut low, mut lead, mut terms) = (1, 1, 0);
        while low < levels {
            let has_high = (levels - low).is_multiple_of(2);
            let storage = storage::for_pair(datapath.target, 1 << low, datapath.p);
            let layout = storage::layout(datapath.target, storage, datapath.p);
            let in_ram = layout != BankLayout::Line;
            // A RAM at the top of a systematic core has nothing to add to its own register.
            let ends_in_register = in_ram && low + 2 == levels && solves;
            let own_terms = if in_ram { 1 } else { 3 };
            let registers_sum = terms + own_terms > TERMS_PER_CYCLE && !ends_in_register;
            terms = own_terms + if registers_sum { 0 } else { terms };
            lead += usize::from(registers_sum);
            pairs.push(Self {
                low,
                has_high,
                storage,
                layout,
                lead,
                registers_sum,
            });
            low += 1 + usize::from(has_high);
        }
        pairs
    }

    pub(super) fn is_in_ram(&self) -> bool {
        self.layout != BankLayout::Line
    }

    /// The lead of each level's select, the lower level first. The outputs of a RAM are gated into a register.
    pub(super) fn select_leads(&self) -> impl Iterator<Item = usize> {
        let low = self.lead + usize::from(self.is_in_ram());
        std::iter::once(low).chain(self.has_high.then_some(self.lead + 1))
    }

    /// The width of the address of its RAMs, if it has any.
    pub(super) fn address_bits(&self) -> Option<usize> {
        match self.layout {
            BankLayout::Line => None,
            BankLayout::Chained | BankLayout::SideBySide => Some(self.low),
            BankLayout::Separate => Some(self.low + 1),
        }
    }

    pub(super) fn memories(&self, datapath: &Datapath) -> Vec<Memory> {
        let (low, high) = (self.low, self.low + 1);
        let groups = match (self.has_high, self.layout) {
            (false, _) => vec![vec![low]],
            (true, BankLayout::Separate) => vec![vec![high], vec![low]],
            (true, _) => vec![vec![low, high]],
        };
        let layers = format!("{}_{}", high + datapath.log_p, low + datapath.log_p);
        let memory = |levels: Vec<usize>| {
            let memory = Memory {
                may_be_block: matches!(self.storage, Storage::BlockRam | Storage::Memory),
                ..memory(datapath, &levels, self.storage.name())
            };
            let ram = Ram::new("banks", &layers, 1 << low, 2 * datapath.p);
            memory.held_in(RamStyle::of(datapath.target, self.storage), [ram])
        };
        groups.into_iter().map(memory).collect()
    }

    pub(super) fn text(&self, datapath: &Datapath, solves: bool) -> PairText {
        let (low, depth) = (self.low + datapath.log_p, 1 << self.low);
        let (high, next) = (low + 1, low + 1 + usize::from(self.has_high));
        // A systematic core starts its sum from 0, and the transform starts it from v.
        let above = match next < datapath.log_n {
            true => Some(format!("t_{next}")),
            false => (!solves).then(|| "v".to_owned()),
        };
        let xor = |terms: [Option<String>; 2]| match Vec::from_iter(terms.into_iter().flatten()) {
            terms if terms.is_empty() => "0".to_owned(),
            terms => terms.join(" ^ "),
        };
        let input = xor([above.clone(), self.has_high.then(|| format!("term_{high}"))]);
        let (early, c) = (format!("early_{low}"), format!("c_{low}"));
        // The registers of the delay line up to and including c.
        let head = if solves { self.lead + 1 } else { 1 };

        let (bank_low, bank_high) = (format!("bank_{low}"), format!("bank_{high}"));
        let mut registers = vec![c.clone()];
        registers.extend(self.has_high.then(|| format!("term_{high}")));
        let (mut lines, style) = (Vec::new(), RamStyle::of(datapath.target, self.storage));
        let terms = match self.layout {
            BankLayout::Line => {
                lines.push(Delayed::word(&bank_low, &c, depth - head));
                lines.extend(
                    self.has_high
                        .then(|| Delayed::word(&bank_high, &bank_low, depth - 1)),
                );
                format!("(term_{high} ^ (read_{low} & {bank_low}))")
            }
            layout => {
                if layout == BankLayout::SideBySide {
                    lines.push(Delayed::word(format!("middle_{high}"), &bank_low, head + 1));
                }
                if !style.is_ram_module {
                    registers.extend([bank_high, bank_low]);
                }
                registers.push(format!("terms_{high}_{low}"));
                format!("terms_{high}_{low}")
            }
        };
        // The lowest pair hands on the first register of its line, and leaves its lower layer's term to level 0.
        let sum = match self.low {
            1 => Delayed::word("t", if solves { &early } else { &c }, 0),
            _ => Delayed::word(
                format!("t_{low}"),
                xor([above, Some(terms)]),
                self.registers_sum.into(),
            ),
        };
        let address_bits = self.address_bits().unwrap_or(0);
        let has_output_register = storage::needs_output_register(datapath.target, self.storage);
        PairText {
            low,
            high: self.has_high.then_some(high),
            built_from: self.storage.name(),
            layout: self.layout,
            registers,
            stored: if solves {
                format!("{early} ^ v")
            } else {
                input.clone()
            },
            early: solves.then(|| Delayed::word(early, input, self.lead)),
            lines,
            sum,
            depth,
            address_bits,
            lead: (head + RAM_LEAD + usize::from(has_output_register)) % (1 << address_bits),
            has_output_register,
            style,
        }
    }
}

/// The bank of one level, or the banks of two levels that share a delay line, the lower one first.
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
        usage: Usage::Banks(layers),
        ..Memory::default()
    }
}
