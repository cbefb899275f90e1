//! The Gaussian approximation: each LLR is taken as normal, with mean m and variance 2m.
//!
//! The level of a bit channel is that of z = φ(m) = 1 − E[tanh(L/2)]. φ is integrated numerically, because the usual
//! fitted curves have steps and fixed points that put the indices of long codes in the wrong order.

use std::f64::consts::{LN_2, TAU};
use std::sync::LazyLock;

use super::level::{Level, ln_of_sum};
use super::polarize::BitChannel;

/// The table spans this range of ln m. Outside it, the level is ln m plus a constant.
const FIRST_LN_MEAN: f64 = -16.0;
const LAST_LN_MEAN: f64 = 28.0;
const STEP: f64 = 1.0 / 64.0;

struct LevelTable {
    ln_means: Vec<f64>,
    levels: Vec<f64>,
}

static TABLE: LazyLock<LevelTable> = LazyLock::new(|| {
    let steps = ((LAST_LN_MEAN - FIRST_LN_MEAN) / STEP) as u32;
    let ln_mean = |step| FIRST_LN_MEAN + f64::from(step) * STEP;
    let level = |step| libm::log(minus_ln_phi(libm::exp(ln_mean(step))));
    LevelTable {
        ln_means: (0..=steps).map(ln_mean).collect(),
        levels: (0..=steps).map(level).collect(),
    }
});

/// From φ(m) = e^(−m/4)·E[sech(Z·√(m/2))] with Z standard normal, by the trapezoid rule.
fn minus_ln_phi(mean: f64) -> f64 {
    let scale = libm::sqrt(mean / 2.0);
    let step = 0.25 / scale.max(1.0);
    let integrand = |point: u32| {
        let z = f64::from(point) * step;
        libm::exp(-z * z / 2.0) / libm::cosh(z * scale)
    };
    let sum = 1.0 + 2.0 * (1..128).map(integrand).sum::<f64>();
    mean / 4.0 - libm::log(sum * step / libm::sqrt(TAU))
}

/// Maps `value` between two ascending columns: linearly inside them, with slope 1 outside.
fn interpolate(from: &[f64], to: &[f64], value: f64) -> f64 {
    let above = from.partition_point(|&entry| entry <= value);
    let below = above.saturating_sub(1);
    let slope = if above == 0 || above == from.len() {
        1.0
    } else {
        (to[above] - to[below]) / (from[above] - from[below])
    };
    to[below] + slope * (value - from[below])
}

fn level_of_ln_mean(ln_mean: f64) -> Level {
    Level(interpolate(&TABLE.ln_means, &TABLE.levels, ln_mean))
}

pub(super) fn level_of_mean(mean: f64) -> Level {
    level_of_ln_mean(libm::log(mean))
}

/// A channel whose LLR is taken as normal. The better child of two channels has the sum of their means.
#[derive(Clone, Copy)]
pub(super) struct Gaussian(pub(super) Level);

impl Gaussian {
    fn ln_mean(self) -> f64 {
        interpolate(&TABLE.levels, &TABLE.ln_means, self.score())
    }
}

impl BitChannel for Gaussian {
    fn children(&self) -> [Self; 2] {
        [self.0.worse(), level_of_ln_mean(self.ln_mean() + LN_2)].map(Self)
    }

    fn children_with(&self, other: &Self) -> [Self; 2] {
        let better = level_of_ln_mean(ln_of_sum(self.ln_mean(), other.ln_mean()));
        [self.0.worse_with(other.0), better].map(Self)
    }

    fn score(&self) -> f64 {
        self.0.0
    }
}
