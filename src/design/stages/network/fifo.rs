//! The FIFO that stores the frames that are in the network when the sink stalls.

use serde::Serialize;

use super::gates::Term;
use crate::design::stage::Memory;
use crate::design::storage::{self, Storage};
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
    attributes: &'static str,
}

/// Its modules and its memory, for a network of `stages` stages that stores `width` bits of each codeword.
pub(super) fn plan(target: Target, stages: usize, width: usize) -> (Vec<Module>, Vec<Memory>) {
    let in_flight = stages + LATENCY + 1;
    let words = (in_flight + LEAST_ROOM)
        .next_power_of_two()
        .max(LEAST_WORDS);
    let storage = storage::for_fifo(target);
    let variables = FifoModules {
        words,
        room: words - in_flight,
        address_bits: log2(words),
        slice_bits: SLICE_BITS,
        attributes: storage::attributes(target, storage),
    };
    let modules = vec![
        Module::new("fifo", rtl!("stages/fifo").fill(&variables)),
        Module::new("store", rtl!("stages/store").fill(&variables)),
    ];
    let memory = Memory {
        about: "FIFO".to_owned(),
        words,
        width,
        built_from: if storage == Storage::LutRam {
            "LUT RAM"
        } else {
            "an array"
        },
        may_be_block: storage != Storage::LutRam,
        ..Memory::default()
    };
    (modules, vec![memory])
}

/// For each node that is one of `outputs`, a key that sorts it into the FIFO: its index with the bits reversed.
///
/// Bits that share a RAM are placed together. Most XORs join indices that differ in a high bit, as a short block is
/// mostly all frozen or all information, and then needs none. So those indices must be the neighbours.
pub(super) fn ranks(outputs: &[Term], nodes: usize) -> Vec<Option<usize>> {
    let mut ranks = vec![None; nodes];
    for (index, term) in outputs.iter().enumerate() {
        if let Some(node) = term.node {
            ranks[node].get_or_insert(index.reverse_bits());
        }
    }
    ranks
}
