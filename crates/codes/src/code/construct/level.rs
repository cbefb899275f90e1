//! A scale of reliability that neither overflows nor saturates in twenty polarization steps.

use std::f64::consts::LN_2;

/// ln(−ln z), for a measure z of unreliability between 0 and 1. Higher is more reliable.
///
/// A double cannot tell most z of a long code from 0 or 1. This scale resolves both ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Level(pub(super) f64);

impl Level {
    pub(super) fn of(z: f64) -> Self {
        Self(libm::log(-libm::log(z)))
    }

    /// The better child under the Bhattacharyya bound, which has z².
    pub(super) fn squared(self) -> Self {
        Self(self.0 + LN_2)
    }

    /// The worse child, which has 1 − (1 − z)². The formula is chosen to keep its precision.
    fn worse(self) -> Self {
        if self.0 < -40.0 {
            // Here 1 − z equals −ln z to the last bit.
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

    /// The levels of the `n` bit channels that polarization makes from this one, in the order of their indices.
    ///
    /// The bits of an index apply from the highest down: a 0 takes the worse child, and a 1 takes the `better` one.
    pub(super) fn polarize(self, n: usize, better: impl Fn(Self) -> Self) -> Vec<f64> {
        let mut levels = vec![self];
        while levels.len() < n {
            let split = |&level: &Self| [level.worse(), better(level)];
            levels = levels.iter().flat_map(split).collect();
        }
        levels.into_iter().map(|level| level.0).collect()
    }
}
