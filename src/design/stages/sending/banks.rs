//! The memory of the reordering buffer. Banks that are always read at the same address share a RAM.

use std::collections::{BTreeMap, HashMap};

use polargen_codes::error::counted;
use serde::Serialize;

use super::routing::Routing;
use super::table::{Part, Table};
use crate::design::memory::{Memory, Ram, Usage};
use crate::design::stages::rom::columns;
use crate::design::storage::{self, RamStyle, Storage};
use crate::design::verilog::{Module, bits_to_count, log2, slices_of};
use crate::options::Target;
use crate::template::rtl;

#[derive(Serialize)]
struct RamInstance {
    width: usize,
    /// The lines of the concatenations that it takes and gives.
    written: Vec<String>,
    fetched: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Banks {
    words: usize,
    pub(super) address_bits: usize,
    /// The width of an address within a frame, and that of a frame's base address.
    pub(super) offset_bits: usize,
    pub(super) base_bits: usize,
    /// Whether every frame starts at a multiple of 2^`offset_bits`. Its base then has only the bits above those, and
    /// no adder is needed.
    pub(super) is_aligned: bool,
    has_output_register: bool,
    /// If each RAM is one bit wide, the address bits that choose among the bits that share one of its words, or else 0.
    folded_bits: usize,
    rams: Vec<RamInstance>,
    #[serde(flatten)]
    style: RamStyle,
    #[serde(skip)]
    pub(super) table: Table,
}

impl Banks {
    /// `words` is the depth of each bank, which is a power of two.
    pub(super) fn new(
        routings: &[Routing],
        p: usize,
        words: usize,
        is_aligned: bool,
        target: Target,
    ) -> Self {
        let addresses = Vec::from_iter(
            routings
                .iter()
                .flat_map(|routing| &routing.addresses)
                .copied(),
        );
        let offset_bits = bits_to_count(
            routings
                .iter()
                .map(|routing| routing.input_words)
                .max()
                .unwrap_or(1),
        );
        let (mut rams, mut parts) = (Vec::<Vec<usize>>::new(), Vec::new());
        let mut ram_with: HashMap<Vec<usize>, usize> = HashMap::new();
        for bank in 0..p {
            let offsets = addresses[bank..].iter().step_by(p).copied().collect();
            let ram = *ram_with.entry(offsets).or_insert_with_key(|offsets| {
                parts.push(Part {
                    about: format!("for RAM {}", rams.len()),
                    columns: columns(offsets, offset_bits),
                });
                rams.push(Vec::new());
                rams.len() - 1
            });
            rams[ram].push(bank);
        }
        let instance = |banks: &Vec<usize>| {
            let of = |vector| slices_of(banks.iter().map(|&bank| (vector, bank)).collect());
            RamInstance {
                width: banks.len(),
                written: of("to_banks"),
                fetched: of("from_banks"),
            }
        };
        // A frame must own whole words of a folded RAM, because each write rewrites a word.
        let may_fold = is_aligned && rams.len() == p;
        let folded =
            storage::for_one_bit_bank(target, words, 1 << offset_bits).filter(|_| may_fold);
        Self {
            words,
            folded_bits: folded.map_or(0, log2),
            address_bits: log2(words),
            offset_bits,
            base_bits: log2(words) - if is_aligned { offset_bits } else { 0 },
            is_aligned,
            has_output_register: folded.is_some()
                || storage::buffer_needs_output_register(target, words),
            rams: rams.iter().map(instance).collect(),
            style: folded.map_or(RamStyle::of_buffer(target), |_| {
                RamStyle::of(target, Storage::LutRam)
            }),
            table: Table::new(
                "The read addresses of the banks",
                addresses.len() / p,
                &parts,
                target,
            ),
        }
    }

    /// The cycles from a write at the inputs to the write itself.
    pub(super) fn write_latency(&self) -> usize {
        usize::from(self.folded_bits > 0)
    }

    /// The cycles from the offsets to the read itself.
    pub(super) fn address_latency(&self) -> usize {
        usize::from(!self.is_aligned)
    }

    /// The cycles from a read to its bits.
    pub(super) fn read_latency(&self) -> usize {
        1 + usize::from(self.has_output_register)
    }

    pub(super) fn modules(&self) -> [Module; 2] {
        [
            Module::new("reorder_bank", rtl!("sending/bank").fill(self)),
            self.table.module("reorder_offsets"),
        ]
    }

    pub(super) fn memory(&self) -> Memory {
        let mut counts = BTreeMap::new();
        for ram in &self.rams {
            *counts.entry(ram.width).or_default() += 1;
        }
        let rams = counts.into_iter().rev().map(|(width, count)| Ram {
            has_width_parameter: true,
            ..Ram::new("reorder_bank", "bank", self.words, width).times(count)
        });
        let memory = Memory {
            about: format!("Reordering buffer, in {}", counted(self.rams.len(), "RAM")),
            words: self.words,
            width: self.rams.iter().map(|ram| ram.width).sum(),
            built_from: "an array",
            may_be_block: true,
            usage: Usage::Sending,
            ..Memory::default()
        };
        memory.held_in(self.style, rams)
    }
}
