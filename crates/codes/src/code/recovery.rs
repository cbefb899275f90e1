//! Whether the bits that a code sends determine its message, on a channel with no noise.

use super::Code;
use crate::model::sliced::{FRAMES, SlicedEncoder};

/// Gaussian elimination takes about K²·E / 256 operations on words. This limit on K²·E keeps it to a few seconds.
const MOST_ELIMINATION_WORK: u128 = 1 << 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recovery {
    /// Each message gives different bits.
    Certain,
    /// Some messages give the same bits.
    Impossible,
    /// Successive cancellation fails, and the code is too long to find out whether another decoder would succeed.
    Doubtful,
}

impl Recovery {
    pub fn of(code: &Code) -> Self {
        let rate_matching = code.rate_matching();
        let mut is_sent = vec![false; code.n()];
        for index in code.sent_indices() {
            is_sent[index] = true;
        }
        let distinct = is_sent.iter().filter(|&&sent| sent).count();
        if distinct < code.message_bits() {
            return Self::Impossible;
        }
        let message_set = &code.info_set()[..code.message_bits()];
        if code.is_systematic() && message_set.iter().all(|&index| is_sent[index]) {
            return Self::Certain;
        }
        let is_known = |index: usize| {
            is_sent[index] || (rate_matching.is_shortened() && rate_matching.drops(index))
        };
        if is_decodable(code.mask(), (0..code.n()).map(is_known).collect()) {
            return Self::Certain;
        }
        let work = (code.message_bits() as u128).pow(2) * code.codeword_bits() as u128;
        match work <= MOST_ELIMINATION_WORK {
            true if has_full_rank(code) => Self::Certain,
            true => Self::Impossible,
            false => Self::Doubtful,
        }
    }
}

/// Whether successive cancellation finds every information bit from these bits of x, if the others are erased.
fn is_decodable(mask: &[bool], mut is_known: Vec<bool>) -> bool {
    for half in (0..mask.len().ilog2()).rev().map(|layer| 1 << layer) {
        for block in is_known.chunks_exact_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for (low, high) in low.iter_mut().zip(high) {
                (*low, *high) = (*low && *high, *low || *high);
            }
        }
    }
    mask.iter()
        .zip(is_known)
        .all(|(&info, known)| known || !info)
}

/// Whether the changes that the single message bits make to the sent bits are linearly independent.
fn has_full_rank(code: &Code) -> bool {
    let (mut encoder, k) = (SlicedEncoder::new(code), code.message_bits());
    let of_zeros = encoder.encode(&vec![0; k]).0.to_vec();
    // Each row of the basis has a 1 at its pivot, where all later rows have a 0.
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    for first in (0..k).step_by(FRAMES) {
        let count = FRAMES.min(k - first);
        let mut messages = vec![0; k];
        (0..count).for_each(|frame| messages[first + frame] = 1 << frame);
        let (sent, _) = encoder.encode(&messages);
        for frame in 0..count {
            let mut row = vec![0u64; sent.len().div_ceil(64)];
            for (place, (word, zeros)) in sent.iter().zip(&of_zeros).enumerate() {
                row[place / 64] |= ((word ^ zeros) >> frame & 1) << (place % 64);
            }
            for (pivot, earlier) in &basis {
                if row[pivot / 64] >> (pivot % 64) & 1 == 1 {
                    row.iter_mut()
                        .zip(earlier)
                        .for_each(|(word, other)| *word ^= other);
                }
            }
            let Some(word) = row.iter().position(|&word| word != 0) else {
                return false;
            };
            basis.push((64 * word + row[word].trailing_zeros() as usize, row));
        }
    }
    true
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use fastrand::Rng;

    use super::*;
    use crate::{CodewordOrder, Construction, Crc, RateMatching};

    #[test]
    fn a_message_can_be_recovered_exactly_if_no_two_messages_give_the_same_bits() {
        let (mut rng, mut counts) = (Rng::with_seed(1), [0, 0]);
        for _ in 0..2000 {
            let e = rng.usize(9..=16);
            let cut = [RateMatching::shortened, RateMatching::punctured][rng.usize(..2)];
            let order = [CodewordOrder::Natural, CodewordOrder::BitReversed][rng.usize(..2)];
            let rate_matching = cut(e).unwrap().order(order);
            let k = rng.usize(4..=8);
            let kept = (0..16).filter(|&index| !rate_matching.drops(index));
            let mut code = Code::from_info_set(16, rng.choose_multiple(kept, k))
                .and_then(|code| code.rate_matched(rate_matching))
                .and_then(|code| {
                    code.with_frozen_values(&Vec::from_iter((k..e).map(|_| rng.bool())))
                })
                .unwrap();
            if rng.bool() {
                code = code.non_systematic();
            }
            if rng.bool() {
                code = code
                    .with_crc(Crc::new(0xB).unwrap().init(5).unwrap())
                    .unwrap();
            }
            let pattern = Vec::from_iter((0..rng.usize(1..=e)).map(|_| rng.usize(..e)));
            let code = code.with_pattern(pattern).unwrap();

            let bits = code.message_bits();
            let sent = |value: usize| {
                let message = Vec::from_iter((0..bits).map(|bit| value >> bit & 1 == 1));
                code.encode(&message).unwrap().x().to_vec()
            };
            let are_distinct = (0..1 << bits).map(sent).collect::<HashSet<_>>().len() == 1 << bits;
            let right = [Recovery::Impossible, Recovery::Certain][usize::from(are_distinct)];
            assert_eq!(Recovery::of(&code), right, "{code:?}");
            counts[usize::from(are_distinct)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
    }

    #[test]
    fn a_code_that_is_too_long_for_the_exact_check_is_only_doubted() {
        // Without the upper half of x, the message bits at i and i + N/2 are seen only as their sum.
        let n = 1 << 16;
        let code = Code::construct(n, n / 2, Construction::Pw, 0.0).unwrap();
        let code = code.non_systematic().with_pattern(0..n / 2).unwrap();
        assert_eq!(Recovery::of(&code), Recovery::Doubtful);
    }
}
