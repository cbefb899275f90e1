//! Chooses the order in which the decoder decides the bits of u.
//!
//! Reversing the bits of every index permutes u and x alike, so a set and its reversal are the same code. But
//! successive cancellation only works well in the order that the set was designed for.

use std::fmt;

use serde::Serialize;

use crate::Code;
use crate::bits::reversed_index;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum DecodingOrder {
    /// Indices 0, 1, 2, 3 and so on.
    Natural,
    /// Indices 0, N/2, N/4, 3N/4 and so on.
    BitReversed,
}

impl DecodingOrder {
    /// The order that suits the information set, wherever that came from.
    ///
    /// Puncturing changes the ranking of the indices, so that [`lead_of_natural`] can mislead. A punctured code is
    /// therefore decoded in natural order, unless its set was reversed.
    pub fn for_code(code: &Code) -> Self {
        let is_reversed = match code.rate_matching().is_punctured() {
            true => code.is_bit_reversed(),
            false => lead_of_natural(code) < 0,
        };
        if is_reversed {
            Self::BitReversed
        } else {
            Self::Natural
        }
    }

    /// Moves N items from the order of their indices to this order, or back.
    pub(super) fn permute<T>(self, items: &mut [T]) {
        if self == Self::Natural {
            return;
        }
        for index in 0..items.len() {
            let reversed = reversed_index(index, items.len());
            if index < reversed {
                items.swap(index, reversed);
            }
        }
    }
}

/// Counts the pairs of indices that speak for the natural order, less those that speak against it.
///
/// In natural order, moving a one-bit of an index up by one place gives a more reliable index, whatever the noise. In
/// bit-reversed order, moving it down does. So a set that contains exactly one of two such indices shows which order it
/// was designed for. Shortened indices are not counted, because they are frozen however reliable they are.
fn lead_of_natural(code: &Code) -> i64 {
    let (mask, rate_matching) = (code.mask(), code.rate_matching());
    let mut lead = 0;
    for bit in (1..code.n().ilog2()).map(|place| 1 << (place - 1)) {
        let is_kept =
            |&lower: &usize| !rate_matching.drops(lower) && !rate_matching.drops(lower + bit);
        let lower_indices = (0..mask.len()).filter(|index| index & (3 * bit) == bit);
        for lower in lower_indices.filter(is_kept) {
            lead += i64::from(mask[lower + bit]) - i64::from(mask[lower]);
        }
    }
    lead
}

impl fmt::Display for DecodingOrder {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Natural => "natural",
            Self::BitReversed => "bit-reversed",
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Construction::{Bhattacharyya, De, Ga, Nr5g, Pw};
    use crate::code::construct::Recipe;
    use crate::{CodewordOrder, RateMatching};

    #[test]
    fn every_construction_is_decoded_in_the_order_that_it_was_designed_for() {
        let mut designs = vec![(Pw, 0.0), (Nr5g, 0.0), (De, 2.0)];
        for snr in [-30.0, -5.0, 2.0, 10.0, 40.0] {
            designs.extend([(Ga, snr), (Bhattacharyya, snr)]);
        }
        let mut reversed_sets = 0;
        for (method, snr) in designs {
            let longest = if method == De { 16 } else { 1024 };
            let lengths = (2..=33).chain([64, 65, 100, 128, 320, 513, 1000, 1024]);
            for e in lengths.filter(|&e| e <= longest) {
                for k in (1..=e).step_by(1 + e / 40) {
                    let recipe =
                        Recipe::new(RateMatching::shortened(e).unwrap(), k, false).unwrap();
                    let code = recipe.construct(method, snr, &mut |_, _| ()).unwrap();
                    let case = format!("({e}, {k}) by {method} at {snr} dB");
                    let order = DecodingOrder::for_code(&code);
                    assert_eq!(order, DecodingOrder::Natural, "{case}");

                    let reversed = code.clone().bit_reversed();
                    if !code.is_shortened() && reversed.mask() != code.mask() {
                        let order = DecodingOrder::for_code(&reversed);
                        assert_eq!(order, DecodingOrder::BitReversed, "{case}");
                        reversed_sets += 1;
                    }
                }
            }
        }
        assert!(reversed_sets > 1000, "{reversed_sets}");
    }

    #[test]
    fn a_rate_matched_code_is_decoded_in_the_order_that_it_was_designed_for() {
        let cuts = [RateMatching::shortened, RateMatching::punctured];
        let orders = [CodewordOrder::Natural, CodewordOrder::BitReversed];
        let mut wrong = Vec::new();
        for (method, snr) in [(Pw, 0.0), (Ga, -5.0), (Ga, 2.0), (Bhattacharyya, 10.0)] {
            for e in (3..=33).chain([65, 100, 320, 513, 1000]) {
                let each = cuts.map(|cut| orders.map(|order| cut(e).unwrap().order(order)));
                for rate_matching in each.concat() {
                    for k in (1..=e).step_by(1 + e / 20) {
                        let code =
                            Code::construct_rate_matched(rate_matching, k, method, snr).unwrap();
                        if DecodingOrder::for_code(&code) != DecodingOrder::Natural {
                            wrong.push(format!(
                                "K = {k} by {method} at {snr} dB, {rate_matching:?}"
                            ));
                        }
                    }
                }
            }
        }
        assert_eq!(wrong, [""; 0]);
    }
}
