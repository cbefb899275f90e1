//! The FIFO that stores the frames that are in the network when the sink stalls.

use std::collections::BTreeMap;

use serde::Serialize;

use super::gates::Term;
use crate::design::memory::{Memory, Ram};
use crate::design::storage::{self, RamStyle, Storage};
use crate::design::verilog::{Module, log2};
use crate::options::Target;
use crate::template::rtl;

/// The cycles from the last bits of a codeword to that codeword at the output. `has_room` reacts one cycle later.
pub(super) const LATENCY: usize = 2;
/// An unbroken stream keeps one word in the FIFO, and that must not stop it.
const LEAST_ROOM: usize = 2;
/// The words of the smallest LUT RAM.
const LEAST_WORDS: usize = 16;
/// The bits that share one pair of addresses.
const SLICE_BITS: usize = 64;

/// The variables of the FIFO's counter and of its memory.
#[derive(Serialize)]
struct FifoModules {
    words: usize,
    /// The number of stored words at which `has_room` falls.
    room: usize,
    address_bits: usize,
    slice_bits: usize,
    #[serde(flatten)]
    style: RamStyle,
}

/// Its modules and its memory, for a network whose stages finish these numbers of bits of each codeword.
pub(super) fn plan(target: Target, finished: &[usize]) -> (Vec<Module>, Vec<Memory>) {
    let in_flight = finished.len() + LATENCY + 1;
    let words = (in_flight + LEAST_ROOM)
        .next_power_of_two()
        .max(LEAST_WORDS);
    let storage = storage::for_fifo(target);
    let variables = FifoModules {
        words,
        room: words - in_flight,
        address_bits: log2(words),
        slice_bits: SLICE_BITS,
        style: RamStyle::of(target, storage),
    };
    let modules = vec![
        Module::new("fifo", rtl!("stages/fifo").fill(&variables)),
        Module::new("store", rtl!("stages/store").fill(&variables)),
    ];
    let memory = Memory {
        about: "FIFO".to_owned(),
        words,
        width: finished.iter().sum(),
        built_from: if storage == Storage::LutRam {
            "LUT RAM"
        } else {
            "an array"
        },
        may_be_block: storage != Storage::LutRam,
        ..Memory::default()
    };
    let rams = slices(finished, words);
    (modules, vec![memory.held_in(variables.style, rams)])
}

/// The RAMs of all slices, grouped by their width.
fn slices(finished: &[usize], words: usize) -> impl Iterator<Item = Ram> {
    let mut counts = BTreeMap::new();
    for &bits in finished {
        for low in (0..bits).step_by(SLICE_BITS) {
            *counts.entry(SLICE_BITS.min(bits - low)).or_default() += 1;
        }
    }
    counts.into_iter().rev().map(move |(width, count)| Ram {
        has_width_parameter: true,
        ..Ram::new("store", "words", words, width).times(count)
    })
}

/// For each node that is one of `outputs`, a key that sorts it into the FIFO: its index in x, with the bits reversed.
///
/// Bits that share a RAM are placed together. Most XORs join indices that differ in a high bit, as a short block is
/// mostly all frozen or all information, and then needs none. So those indices must be the neighbours.
pub(super) fn ranks(outputs: &[Term], indices: &[usize], nodes: usize) -> Vec<Option<usize>> {
    let mut ranks = vec![None; nodes];
    for (term, index) in outputs.iter().zip(indices) {
        if let Some(node) = term.node {
            ranks[node].get_or_insert(index.reverse_bits());
        }
    }
    ranks
}
