//! The stages that turn the words of x into the frame that is sent.
//!
//! The codeword order, the length and a pattern all come down to one list of indices of x, which is known when the RTL is
//! made. These stages send that list, and each is left out if the list does not need it:
//!
//! - [`copy`] sends a word of x once more for each further time that one of its bits is in the list.
//! - [`reorder`] stores a frame, and reads its bits in any order.
//! - [`puncture`] drops the first bits of a frame.
//! - [`repeat`] goes round the frame as a circular buffer, so that the other stages need to send only one lap.

mod banks;
mod copy;
mod fifo;
mod puncture;
mod reorder;
mod repeat;
mod routing;
mod switches;
mod table;

use std::ops::Range;

use polargen_codes::code::Code;
use polargen_codes::error::{Result, refuse};

use super::reverse::{self, Position};
use super::shorten;
use crate::design::Design;
use crate::options::{Core, Order};

/// The most bits that the copies of one frame may take in the buffer.
const MOST_STORED_BITS: usize = 1 << 24;

/// What a code sends, up to the point from which it only goes round again.
struct Lap {
    /// The length of x.
    n: usize,
    /// Indices of x. Those that shortening or puncturing drops are still here, because the whole list has a regular
    /// structure that needs no ROM.
    indices: Vec<usize>,
    /// The part of `indices` that is sent.
    sent: Range<usize>,
}

impl Lap {
    fn of(code: &Code) -> Self {
        let (n, rate_matching) = (code.n(), code.rate_matching());
        let is_whole_codeword = |lap: &[usize]| lap.iter().copied().eq(0..rate_matching.e());
        let (indices, sent) = match code.pattern().map(first_lap) {
            Some(lap) if !is_whole_codeword(lap) => {
                (code.sent_indices()[..lap.len()].to_vec(), 0..lap.len())
            }
            _ => {
                let order = rate_matching.codeword_order();
                (
                    (0..n).map(|position| order.index_at(position, n)).collect(),
                    rate_matching.kept(),
                )
            }
        };
        Self { n, indices, sent }
    }

    fn is_in_order(&self) -> bool {
        self.indices.iter().copied().eq(0..self.n)
    }
}

/// One lap of a pattern that goes round a circular buffer, or else the whole pattern.
fn first_lap(pattern: &[usize]) -> &[usize] {
    let second_lap = (1..pattern.len()).find(|&place| pattern[place] == pattern[0]);
    match second_lap {
        Some(start) if pattern.starts_with(&pattern[start..]) => &pattern[..start],
        _ => pattern,
    }
}

/// The lists of all codes of an encoder.
pub(crate) struct Sending<'a> {
    codes: &'a [Code],
    laps: Vec<Lap>,
}

impl<'a> Sending<'a> {
    pub(crate) fn of(codes: &'a [Code]) -> Self {
        Self {
            codes,
            laps: codes.iter().map(Lap::of).collect(),
        }
    }

    /// Whether each lap is simply the first bits of x.
    pub(crate) fn is_prefix(&self) -> bool {
        (self.laps.iter()).all(|lap| lap.is_in_order() && lap.sent.start == 0)
    }

    /// Adds the stages from the core, which gives the highest word of x first, to one lap in the order of the port.
    pub(crate) fn add_lap(&self, design: &mut Design) -> Result<()> {
        let (p, order, target) = (
            design.datapath.p,
            design.settings.order,
            design.settings.target,
        );
        let starts = self.laps.iter().map(|lap| lap.sent.start);
        if self.laps.iter().all(Lap::is_in_order) {
            design.add(|input| shorten::plan_output(input, self.codes));
            design.add(|input| puncture::plan_descending(input, &Vec::from_iter(starts)));
            if order == Order::Ascending {
                design.add(|input| reverse::plan(input, Position::AfterCore, target));
            }
            return Ok(());
        }

        // Codes that differ only in their length or their information set share their tables.
        let mut lists: Vec<&Lap> = Vec::new();
        let mut list_of = |lap| {
            let is_same = |other: &&Lap| is_same_list(lap, other);
            lists.iter().position(is_same).unwrap_or_else(|| {
                lists.push(lap);
                lists.len() - 1
            })
        };
        let list_numbers = Vec::from_iter(self.laps.iter().map(&mut list_of));
        let copies = Vec::from_iter(
            lists
                .iter()
                .map(|lap| copy::Copies::of(&lap.indices, lap.n, p)),
        );
        check_copies(&copies, p, design.settings.core)?;
        let has_narrow_bus = design.input.data_width() < p;
        if has_narrow_bus && copies.iter().any(copy::Copies::has_any) {
            design.add(|input| fifo::plan_rows(input, target));
        }
        design.add(|input| copy::plan(input, &copies, &list_numbers, target));

        let windows = self
            .laps
            .iter()
            .zip(list_numbers)
            .map(|(lap, list)| reorder::Window {
                list,
                sent: lap.sent.clone(),
            });
        let routings = Vec::from_iter(
            copies
                .iter()
                .map(|copies| routing::Routing::new(&copies.sources, copies.words(), p)),
        );
        design
            .add(|input| reorder::plan(input, &routings, &Vec::from_iter(windows), order, target));

        // The buffer reads whole words, so the first of them may start with punctured bits.
        let shifts = Vec::from_iter(starts.map(|start| start % p));
        design.add(|input| match order {
            Order::Ascending => puncture::plan_ascending(input, &shifts),
            Order::Descending => puncture::plan_descending(input, &shifts),
        });
        Ok(())
    }

    /// Adds the stage that makes the whole frame from its first lap.
    pub(crate) fn add_further_laps(&self, design: &mut Design) {
        let lengths = Vec::from_iter(self.codes.iter().map(Code::codeword_bits));
        let target = design.settings.target;
        design.add(|input| repeat::plan(input, &lengths, target));
    }
}

fn is_same_list(one: &Lap, other: &Lap) -> bool {
    one.n == other.n && one.indices == other.indices
}

fn check_copies(copies: &[copy::Copies], p: usize, core: Core) -> Result<()> {
    if core == Core::Paper && copies.iter().any(copy::Copies::has_any) {
        refuse!(
            "--core paper cannot be used with a --pattern that repeats bits other than round a circular buffer, \
             because its cycles per frame would not be fixed; use --core lanes"
        );
    }
    let words = copies.iter().map(copy::Copies::words).max().unwrap_or(0);
    if words * p > MOST_STORED_BITS {
        refuse!(
            "--pattern repeats some bits so often that a frame would take {words} words of memory at --parallel {p}, \
             and the limit is {MOST_STORED_BITS} bits; lower --parallel, or repeat the bits round a circular buffer"
        );
    }
    Ok(())
}

/// The address at which each list starts in a table that has them one after another.
fn starts_in_table(lengths: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut next = 0;
    let start = |length: usize| {
        next += length;
        next - length
    };
    lengths.map(start).collect()
}
