//! Checks that a sequence is a permutation, and detects its direction.

use polargen_codes::error::Result;

use super::table::{Entry, Table};
use crate::options::{IndexBase, ReliabilityOrder};

/// The indices of a file, made 0-based, in the file's own direction.
pub(super) struct Sequence {
    pub(super) indices: Vec<usize>,
    /// The number that the file gives to index 0.
    pub(super) base: usize,
    pub(super) layout: &'static str,
}

/// Counts how a sequence orders the pairs of indices that differ in one bit. Whatever the noise, the index with the bit
/// set is at least as reliable, so a real sequence has nearly all pairs in the same order.
pub(super) struct PairVotes {
    rising: usize,
    falling: usize,
}

impl PairVotes {
    /// Counts over a permutation of 0..len. Its inverse gives the place of each index.
    pub(super) fn of(sequence: &[usize]) -> Self {
        let place = inverse(sequence);
        let (mut rising, mut falling) = (0, 0);
        for index in 1..place.len() {
            let mut bits = index;
            while bits != 0 {
                let lowest = 1 << bits.trailing_zeros();
                bits ^= lowest;
                let rises = place[index] > place[index ^ lowest];
                rising += usize::from(rises);
                falling += usize::from(!rises);
            }
        }
        Self { rising, falling }
    }

    pub(super) fn minority(&self) -> usize {
        self.rising.min(self.falling)
    }

    /// The direction, if more than three pairs in four agree on it.
    pub(super) fn order(&self) -> Option<ReliabilityOrder> {
        if self.rising > 3 * self.falling {
            Some(ReliabilityOrder::LeastFirst)
        } else if self.falling > 3 * self.rising {
            Some(ReliabilityOrder::MostFirst)
        } else {
            None
        }
    }
}

pub(super) fn inverse(permutation: &[usize]) -> Vec<usize> {
    let mut inverse = vec![0; permutation.len()];
    for (place, &value) in permutation.iter().enumerate() {
        inverse[value] = place;
    }
    inverse
}

/// Checks that `entries` hold each number of a range exactly once. Gives them 0-based, and the base that they had.
pub(super) fn permutation(
    table: &Table,
    entries: &[Entry],
    given: Option<IndexBase>,
    noun: &str,
) -> Result<(Vec<usize>, usize)> {
    table.check_distinct(entries, noun)?;
    let zero = entries.iter().find(|entry| entry.value == 0);
    let top = entries.iter().fold(entries[0], |top, &entry| {
        std::cmp::max_by_key(top, entry, |entry| entry.value)
    });
    // Only a code length at the top proves base 1. Otherwise the 0 has gone missing.
    let ends_at_length = top.value > 1 && top.value.is_power_of_two();
    let base = match (given, zero) {
        (Some(IndexBase::One), Some(zero)) => {
            let reason = format!("{noun} 0 is out of range with --index-base 1");
            return Err(table.error(*zero, reason));
        }
        (Some(base), _) => base as usize,
        (None, zero) => usize::from(zero.is_none() && ends_at_length),
    };

    let mut present = vec![false; entries.len()];
    for entry in entries {
        if let Some(slot) = present.get_mut(entry.value - base) {
            *slot = true;
        }
    }
    if let Some(gap) = present.iter().position(|&present| !present) {
        let reason = format!(
            "the sequence has {noun} {} but lacks {}; it must hold every {noun} once",
            top.value,
            gap + base
        );
        return Err(table.error(top, reason));
    }
    if given.is_none() && base == 0 && ends_at_length {
        let reason = format!(
            "the sequence has both {noun} 0 and {}; remove the stray one, \
                 or give --index-base 0 if both are meant",
            top.value
        );
        return Err(table.error(top, reason));
    }
    Ok((entries.iter().map(|e| e.value - base).collect(), base))
}
