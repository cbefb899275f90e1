//! The information set of a code block, and its parity-check indices. The clauses are those of 3GPP TS 38.212.

use super::interleavers::subblock;
use super::sizes::{Mode, Sizes};
use crate::code::construct::nr5g;

/// The information set, most reliable index first (5.3.1.2).
pub(super) fn ranked(sizes: &Sizes) -> Vec<usize> {
    let pre_frozen = pre_frozen(sizes);
    let free = nr5g::below(sizes.n()).filter(|&index| !pre_frozen[index]);
    free.take(sizes.k + sizes.parity_bits).collect()
}

/// For each index, whether it is pre-frozen: rate matching freezes it, however reliable it is (5.4.1.1).
fn pre_frozen(sizes: &Sizes) -> Vec<bool> {
    let (n, e) = (sizes.n(), sizes.block_e());
    let (not_selected, lowest) = match sizes.mode() {
        Mode::Repetition => (0..0, 0),
        Mode::Shortening => (e..n, 0),
        Mode::Puncturing if 4 * e >= 3 * n => (0..n - e, 3 * n / 4 - e / 2),
        Mode::Puncturing => (0..n - e, 9 * n / 16 - e / 4),
    };
    let mut pre_frozen: Vec<bool> = (0..n).map(|index| index < lowest).collect();
    not_selected.for_each(|position| pre_frozen[subblock(n, position)] = true);
    pre_frozen
}

/// The parity-check indices, ascending. They are the least reliable of `ranked` (5.3.1.2), except that if E_r − K + 3 >
/// 192, one of them is the most reliable index of minimum row weight (6.3.1.3.1).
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
