//! The tables that steer a stage, with an entry for each word of a frame.
//!
//! A bit of the entry that is an XOR of bits of the word's number is computed, and only the others are stored. So a
//! regular order, such as bit reversal, has no ROM at any length.

use std::collections::HashMap;

use serde::Serialize;

use crate::design::memory::Memory;
use crate::design::stages::rom::{Column, Rom};
use crate::design::verilog::{Module, bits_to_count, lines_of};
use crate::options::Target;
use crate::template::rtl;

/// Some adjacent bits of the entry, with what they are for.
pub(super) struct Part {
    pub(super) about: String,
    /// The lowest bit first.
    pub(super) columns: Vec<Column>,
}

/// Where a bit of the entry comes from.
#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Zero,
    Computed(usize),
    Stored(usize),
}

#[derive(Serialize)]
struct PartText {
    about: String,
    high: usize,
    low: usize,
    lines: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Table {
    about: &'static str,
    row_bits: usize,
    pub(super) width: usize,
    pub(super) latency: usize,
    /// The value of each computed bit, the highest first, and their number.
    computed: Vec<String>,
    computed_bits: usize,
    rom: Rom,
    parts: Vec<PartText>,
}

impl Table {
    /// `about` is the subject of a sentence, such as "The read addresses of the banks".
    pub(super) fn new(about: &'static str, rows: usize, parts: &[Part], target: Target) -> Self {
        let (mut sums, mut stored) = (Vec::new(), Vec::new());
        let mut origins: HashMap<Column, Origin> = HashMap::new();
        // A column and its inverse share their origin, which is the one of the two that starts with 0.
        let mut bit = |column: &Column| {
            let is_inverted = column[0];
            let plain = Vec::from_iter(column.iter().map(|&value| value != is_inverted));
            let origin =
                origins
                    .entry(plain)
                    .or_insert_with_key(|plain| match xor_of_row_bits(plain) {
                        Some(0) => Origin::Zero,
                        Some(mask) => {
                            sums.push(mask);
                            Origin::Computed(sums.len() - 1)
                        }
                        None => {
                            stored.push(plain.clone());
                            Origin::Stored(stored.len() - 1)
                        }
                    });
            (*origin, is_inverted)
        };
        let mut width = 0;
        let text = |part: &Part| {
            let bits = Vec::from_iter(part.columns.iter().map(&mut bit));
            width += bits.len();
            PartText {
                about: part.about.clone(),
                high: width - 1,
                low: width - bits.len(),
                lines: lines_of(bits.chunk_by(|one, next| one == next).rev().map(run_text)),
            }
        };
        let parts = parts.iter().map(text).collect();
        let row_bits = bits_to_count(rows);
        let sum_text = |mask: &usize| {
            let bits = (0..row_bits).filter(|bit| mask >> bit & 1 == 1);
            Vec::from_iter(bits.map(|bit| format!("row[{bit}]"))).join(" ^ ")
        };
        Self {
            about,
            row_bits,
            width,
            // A register follows the ROM, because a block RAM leaves no time for logic.
            latency: if stored.is_empty() {
                usize::from(!sums.is_empty())
            } else {
                2
            },
            computed: lines_of(sums.iter().rev().map(sum_text)),
            computed_bits: sums.len(),
            rom: Rom::new(&Vec::from_iter(&stored), rows, target),
            parts,
        }
    }

    pub(super) fn module(&self, suffix: &str) -> Module {
        Module::new(suffix, rtl!("sending/table").fill(self))
    }

    pub(super) fn memory(&self) -> Option<Memory> {
        let rom = &self.rom;
        (rom.width > 0)
            .then(|| Memory::table(self.about.to_owned(), rom.rows, rom.width, &rom.shape))
    }
}

/// The bits of the row's number whose XOR gives this column, if there are such bits.
fn xor_of_row_bits(column: &[bool]) -> Option<usize> {
    let powers = (0..bits_to_count(column.len())).map(|bit| 1 << bit);
    let mask: usize = powers.filter(|&row| column.get(row) == Some(&true)).sum();
    let agrees = |(row, &value): (usize, &bool)| ((row & mask).count_ones() % 2 == 1) == value;
    column.iter().enumerate().all(agrees).then_some(mask)
}

/// Some equal bits as an item of a concatenation.
fn run_text(run: &[(Origin, bool)]) -> String {
    let (origin, is_inverted) = run[0];
    let not = if is_inverted { "!" } else { "" };
    let bit = match origin {
        Origin::Zero => format!("1'b{}", u8::from(is_inverted)),
        Origin::Computed(place) => format!("{not}computed[{place}]"),
        Origin::Stored(place) => format!("{not}stored[{place}]"),
    };
    match run.len() {
        1 => bit,
        count => format!("{{{count}{{{bit}}}}}"),
    }
}
