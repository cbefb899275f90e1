//! Warnings about a set that is valid, but unlike any constructed code.
//!
//! Whatever the noise, an index becomes no less reliable when a bit of it is set, or when one of its one-bits moves to
//! a higher place. This is the partial order of polar codes, and a constructed set obeys it exactly or very nearly.

use polargen_codes::RateMatching;
use polargen_codes::bits::reversed_index;

use crate::options::ReadOptions;

/// Adds the shortened indices to the set. They are the most reliable ones, so the set is judged as if it had them.
pub(super) fn unshortened(options: &ReadOptions, info: &[usize]) -> Vec<usize> {
    let is_shortened = options
        .rate_matching
        .is_some_and(RateMatching::is_shortened);
    let kept = info.iter().copied().filter(|&index| !options.drops(index));
    kept.chain((0..options.n).filter(|&index| is_shortened && options.drops(index)))
        .collect()
}

/// Counts the violations of the partial order: the set has an index, but lacks one that is at least as reliable.
pub(super) fn violations(mask: &[bool]) -> usize {
    let top = mask.len().ilog2();
    let violations_at = |index: usize| {
        let zeros = (0..top).filter(|bit| index >> bit & 1 == 0);
        let set = zeros.clone().map(|bit| index | 1 << bit);
        let moved = zeros.filter(|&bit| bit > 0 && index >> (bit - 1) & 1 == 1);
        let moved = moved.map(|bit| index ^ 3 << (bit - 1));
        set.chain(moved).filter(|&better| !mask[better]).count()
    };
    (0..mask.len())
        .filter(|&index| mask[index])
        .map(violations_at)
        .sum()
}

/// Whether one interpretation has so many fewer violations than another that it must be the right one.
pub(super) fn is_far_better(one: usize, other: usize) -> bool {
    4 * one < other
}

/// The set as a mask, and the same with the bits of each index reversed.
fn masks(n: usize, info: &[usize]) -> [Vec<bool>; 2] {
    let mut masks = [vec![false; n], vec![false; n]];
    for &index in info {
        masks[0][index] = true;
        masks[1][reversed_index(index, n)] = true;
    }
    masks
}

/// Whether the set obeys the partial order, either as it is or with the bits of each index reversed.
pub(super) fn is_plausible(n: usize, info: &[usize]) -> bool {
    masks(n, info).iter().any(|mask| violations(mask) == 0)
}

/// Whether the message is on the unreliable indices, which have fewer one-bits than the average.
pub(super) fn is_inverted(n: usize, info: &[usize]) -> bool {
    let ones: usize = info.iter().map(|index| index.count_ones() as usize).sum();
    2 * ones < info.len() * n.ilog2() as usize
}

/// Warns if the most reliable index is frozen, or if the least reliable one is not.
pub(super) fn ends_warning(n: usize, info: &[usize]) -> Option<String> {
    if !info.contains(&(n - 1)) {
        Some(format!(
            "index {}, the most reliable, is frozen; check --n, --k, and that the file is whole",
            n - 1
        ))
    } else if info.len() < n && info.contains(&0) {
        Some("index 0, the least reliable, carries a message bit".to_owned())
    } else {
        None
    }
}

pub(super) fn bit_order_warning(options: &ReadOptions, info: &[usize]) -> Option<String> {
    if options.is_bit_reversed {
        return None;
    }
    let [natural, reversed] = masks(options.n, info);
    let as_read = violations(&natural);
    (as_read > 0 && is_far_better(violations(&reversed), as_read)).then(|| {
        "the set is far more plausible with the bits of each index reversed; \
         if the file is in that order and your codeword is not, give --bit-reversed"
            .to_owned()
    })
}
