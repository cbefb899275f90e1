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
    /// In natural order, moving a one-bit of an index up by one place gives a more reliable index, whatever the noise.
    /// In bit-reversed order, moving it down does. So a set that contains exactly one of two such indices shows which
    /// order it was designed for, and the majority of those pairs decides. Shortened indices are not counted, because
    /// they are frozen however reliable they are.
    pub fn for_code(code: &Code) -> Self {
        let mask = &code.mask()[..code.codeword_bits()];
        let mut lead_of_natural = 0;
        for bit in (1..code.n().ilog2()).map(|place| 1 << (place - 1)) {
            let lower_indices = (0..mask.len() - bit).filter(|index| index & (3 * bit) == bit);
            for lower in lower_indices {
                lead_of_natural += i64::from(mask[lower + bit]) - i64::from(mask[lower]);
            }
        }
        if lead_of_natural < 0 {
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
                    let recipe = Recipe::new(e, k, false).unwrap();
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
}
