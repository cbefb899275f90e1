//! The FIFO that catches what the network has in flight when the sink stalls.

use serde_json::json;

use super::gates::Term;
use crate::design::stage::Memory;
use crate::design::storage::{self, Storage};
use crate::design::verilog::Module;
use crate::design::verilog::template::rtl;
use crate::design::{Design, log2};

/// From the last bits of a codeword to that codeword on the output. It shows on `has_room` a clock after that.
pub(super) const CLOCKS: usize = 2;
/// An unbroken stream keeps one word here, which must not make it stop.
const LEAST_ROOM: usize = 2;
/// The words of the smallest LUT RAM.
const LEAST_WORDS: usize = 16;
/// The bits that share one pair of addresses.
const SLICE: usize = 64;

/// Its modules and its memory, for a network of so many stages that stores `width` bits of each codeword.
pub(super) fn plan(design: &Design, stages: usize, width: usize) -> ([Module; 2], Memory) {
    let late = stages + CLOCKS + 1;
    let words = (late + LEAST_ROOM).next_power_of_two().max(LEAST_WORDS);
    let storage = storage::for_fifo(design.hardware.target);
    let attributes = storage::attributes(design.hardware.target, storage);
    let modules = [
        Module::new(
            "fifo",
            rtl!("stages/fifo"),
            json!({ "words": words, "room": words - late }),
        ),
        Module::new(
            "store",
            rtl!("stages/store"),
            json!({ "bits": log2(words), "slice": SLICE, "attributes": attributes }),
        ),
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
    (modules, memory)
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
