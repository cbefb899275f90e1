//! The information set of a block, and its parity-check indices.

use super::Mode;
use super::orders::subblock;
use super::sizes::Sizes;
use crate::code::construct::nr5g;

/// The set, the most reliable first (5.3.1.2).
pub(super) fn ranked(sizes: &Sizes) -> Vec<usize> {
    let barred = barred(sizes);
    let free = nr5g::below(sizes.n()).filter(|&index| !barred[index]);
    free.take(sizes.k + sizes.parity_bits).collect()
}

/// For each index, whether rate matching freezes it in advance (5.4.1.1).
fn barred(sizes: &Sizes) -> Vec<bool> {
    let (n, e) = (sizes.n(), sizes.block_e());
    let (unsent, lowest) = match sizes.mode() {
        Mode::Repetition => (0..0, 0),
        Mode::Shortening => (e..n, 0),
        Mode::Puncturing if 4 * e >= 3 * n => (0..n - e, 3 * n / 4 - e / 2),
        Mode::Puncturing => (0..n - e, 9 * n / 16 - e / 4),
    };
    let mut barred: Vec<bool> = (0..n).map(|index| index < lowest).collect();
    unsent.for_each(|position| barred[subblock(n, position)] = true);
    barred
}

/// The least reliable of `ranked`, ascending. With bits to spare, one is chosen by its weight instead (6.3.1.3.1).
pub(super) fn parity_indices(sizes: &Sizes, ranked: &[usize]) -> Vec<usize> {
    let (best, worst) = ranked.split_at(sizes.k);
    let mut parity = worst.to_vec();
    let lightest = best.iter().min_by_key(|index| index.count_ones());
    if let (Some(first), Some(&lightest)) = (parity.first_mut(), lightest)
        && sizes.block_e() - sizes.k + 3 > 192
    {
        *first = lightest;
    }
    parity.sort_unstable();
    parity
}
