//! Doubts about a set that is valid, but unlike any constructed code.
//!
//! On any channel, an index gets no less reliable when a bit of it is set, or when one of its
//! one-bits moves to a higher place. A constructed set keeps both rules, or very nearly.

use crate::code_file::Wanted;

/// The set with the indices that shortening freezes. They would be in it, so it is judged with them.
pub(super) fn unshortened(wanted: &Wanted, info: &[usize]) -> Vec<usize> {
    let below = info.iter().copied().filter(|&index| index < wanted.e());
    below.chain(wanted.e()..wanted.n).collect()
}

/// How often a set has an index without one that must be at least as reliable.
pub(super) fn disorder(mask: &[bool]) -> usize {
    let top = mask.len().ilog2();
    let breaches = |index: usize| {
        let zeros = (0..top).filter(|bit| index >> bit & 1 == 0);
        let set = zeros.clone().map(|bit| index | 1 << bit);
        let moved = zeros.filter(|&bit| bit > 0 && index >> (bit - 1) & 1 == 1);
        let moved = moved.map(|bit| index ^ 3 << (bit - 1));
        set.chain(moved).filter(|&better| !mask[better]).count()
    };
    (0..mask.len())
        .filter(|&index| mask[index])
        .map(breaches)
        .sum()
}

/// Whether one reading has so much less disorder than another that it must be the right one.
pub(super) fn is_far_better(one: usize, other: usize) -> bool {
    4 * one < other
}

/// The set as a mask, and the same with the bits of each index reversed.
fn masks(n: usize, info: &[usize]) -> [Vec<bool>; 2] {
    let mut masks = [vec![false; n], vec![false; n]];
    for &index in info {
        masks[0][index] = true;
        masks[1][index.reverse_bits() >> (usize::BITS - n.ilog2())] = true;
    }
    masks
}

/// Whether the set keeps the rules, in one of the two orders of an index's bits.
pub(super) fn is_sound(n: usize, info: &[usize]) -> bool {
    masks(n, info).iter().any(|mask| disorder(mask) == 0)
}

/// Whether the message is on the unreliable indices, which have fewer one-bits than the average.
pub(super) fn is_inverted(n: usize, info: &[usize]) -> bool {
    let ones: usize = info.iter().map(|index| index.count_ones() as usize).sum();
    2 * ones < info.len() * n.ilog2() as usize
}

/// A warning if an end of the range is on the wrong side.
pub(super) fn about_ends(n: usize, info: &[usize]) -> Option<String> {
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

pub(super) fn about_bit_order(wanted: &Wanted, info: &[usize]) -> Option<String> {
    if wanted.is_bit_reversed {
        return None;
    }
    let [natural, reversed] = masks(wanted.n, info);
    let as_read = disorder(&natural);
    (as_read > 0 && is_far_better(disorder(&reversed), as_read)).then(|| {
        "the set is far more plausible with the bits of each index reversed; \
         if the file is in that order and your codeword is not, give --bit-reversed"
            .to_owned()
    })
}
