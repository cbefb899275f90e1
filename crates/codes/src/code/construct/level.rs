//! A scale of reliability that neither overflows nor saturates in twenty polarization steps.

use std::f64::consts::LN_2;

use super::polarize::BitChannel;

/// Below this level, 1 − z equals −ln z to the last bit.
const NEARLY_USELESS: f64 = -40.0;

/// ln(−ln z), for a measure z of unreliability between 0 and 1. Higher is more reliable.
///
/// A double cannot tell most z of a long code from 0 or 1. This scale resolves both ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level(pub(super) f64);

impl Level {
    pub(super) fn of(z: f64) -> Self {
        Self(libm::log(-libm::log(z)))
    }

    /// The worse child, which has 1 − (1 − z)². The formula is chosen to keep its precision.
    pub(super) fn worse(self) -> Self {
        if self.0 < NEARLY_USELESS {
            return Self(2.0 * self.0);
        }
        let minus_ln_z = libm::exp(self.0);
        let complement = -libm::expm1(-minus_ln_z);
        Self(libm::log(if minus_ln_z < 1.0 {
            -libm::log1p(-complement * complement)
        } else {
            minus_ln_z - libm::log1p(complement)
        }))
    }

    /// The worse child of two different channels, which has 1 − (1 − z)(1 − z').
    pub(super) fn worse_with(self, other: Self) -> Self {
        let (low, high) = (self.0.min(other.0), self.0.max(other.0));
        let ln_complement = |level: f64| match level < NEARLY_USELESS {
            true => level,
            false => libm::log(-libm::expm1(-libm::exp(level))),
        };
        let ln_product = ln_complement(low) + ln_complement(high);
        if ln_product < NEARLY_USELESS {
            return Self(ln_product);
        }
        let minus_ln_z = libm::exp(low);
        Self(libm::log(if minus_ln_z < 1.0 {
            -libm::log1p(-libm::exp(ln_product))
        } else {
            // This is z + z'(1 − z), with z the greater of the two.
            minus_ln_z - libm::log1p(libm::exp(minus_ln_z - libm::exp(high) + ln_complement(low)))
        }))
    }
}

/// ln(a + b), from ln a and ln b.
pub(super) fn ln_of_sum(one: f64, other: f64) -> f64 {
    one.max(other) + libm::log1p(libm::exp(-(one - other).abs()))
}

/// The bound on the Bhattacharyya parameter z. The better child of two channels has the product of theirs.
pub(super) struct Bhattacharyya(pub(super) Level);

impl BitChannel for Bhattacharyya {
    fn children(&self) -> [Self; 2] {
        [self.0.worse(), Level(self.score() + LN_2)].map(Self)
    }

    fn children_with(&self, other: &Self) -> [Self; 2] {
        let better = Level(ln_of_sum(self.score(), other.score()));
        [self.0.worse_with(other.0), better].map(Self)
    }

    fn score(&self) -> f64 {
        self.0.0
    }
}
