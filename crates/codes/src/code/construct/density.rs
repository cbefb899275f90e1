//! Density evolution, with LLRs quantised in steps of 0.1 over ±40.
//!
//! The bit channels are ranked by their probability of error. The grid cannot resolve a bit channel that is nearly
//! perfect or nearly useless, so the Gaussian approximation takes over for the descendants of those.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::gaussian::{self, Gaussian};
use super::level::Level;
use super::polarize::{self, BitChannel};

const STEP: f64 = 0.1;
/// The greatest magnitude, in steps. It also stands for every greater one.
const TOP: usize = 400;
/// The values of 1 − E[tanh(L/2)] for which the grid resolves both children of a bit channel.
const RESOLVED: RangeInclusive<f64> = 1e-8..=0.99;
/// Magnitudes this many steps apart combine, at a check node, to the smaller one.
const BAND: usize = 32;
/// Smaller masses are dropped, before their products become slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-100;

/// Entry `[i][gap]` is the magnitude that a check node makes of magnitudes i and i + gap.
static CHECK_NODE: LazyLock<Vec<[usize; BAND]>> = LazyLock::new(|| {
    let correction = |steps: usize| libm::log1p(libm::exp(-(steps as f64) * STEP)) / STEP;
    let combine = |i: usize, gap| libm::round(i as f64 + correction(2 * i + gap) - correction(gap));
    let row = |i| std::array::from_fn(|gap| combine(i, gap) as usize);
    (0..=TOP).map(row).collect()
});

/// The distribution of an LLR when 0 is sent. Entry `TOP + i` is the mass at i steps.
struct Density(Vec<f64>);

impl Density {
    fn normalized(mut masses: Vec<f64>) -> Self {
        let total: f64 = masses.iter().sum();
        for mass in &mut masses {
            *mass = if *mass < NEGLIGIBLE {
                0.0
            } else {
                *mass / total
            };
        }
        Self(masses)
    }

    fn gaussian(mean: f64) -> Self {
        let below_bin = |bin: usize| match bin {
            0 => 0.0,
            _ if bin > 2 * TOP => 1.0,
            _ => {
                let edge = (bin as f64 - TOP as f64 - 0.5) * STEP;
                libm::erfc((mean - edge) / (2.0 * libm::sqrt(mean))) / 2.0
            }
        };
        let mass = |bin| below_bin(bin + 1) - below_bin(bin);
        Self::normalized((0..=2 * TOP).map(mass).collect())
    }

    /// For each magnitude, the masses with the right sign and with the wrong sign. The mass at zero is split evenly.
    fn by_magnitude(&self) -> Vec<(f64, f64)> {
        let mut masses: Vec<_> = (0..=TOP)
            .map(|i| (self.0[TOP + i], self.0[TOP - i]))
            .collect();
        masses[0] = (self.0[TOP] / 2.0, self.0[TOP] / 2.0);
        masses
    }

    /// The density at the output of a check node whose inputs are two independent copies of this one.
    fn worse(&self) -> Self {
        let mut result = vec![0.0; 2 * TOP + 1];
        self.add_check_node(self, [1.0, 2.0], &mut result);
        Self::normalized(result)
    }

    fn worse_with(&self, other: &Self) -> Self {
        let mut result = vec![0.0; 2 * TOP + 1];
        self.add_check_node(other, [1.0, 1.0], &mut result);
        other.add_check_node(self, [0.0, 1.0], &mut result);
        Self::normalized(result)
    }

    /// Adds the outputs of a check node for the cases in which this input has the smaller magnitude. The weights are
    /// for an equal magnitude at the other input, and for a greater one.
    fn add_check_node(&self, other: &Self, [equal, greater]: [f64; 2], result: &mut [f64]) {
        let others = other.by_magnitude();
        let mut beyond_band = (0.0, 0.0);
        for (i, &(right, wrong)) in self.by_magnitude().iter().enumerate().rev() {
            let mut add = |magnitude: usize, weight: f64, other: (f64, f64)| {
                result[TOP + magnitude] += weight * (right * other.0 + wrong * other.1);
                result[TOP - magnitude] += weight * (right * other.1 + wrong * other.0);
            };
            for (gap, (&magnitude, &other)) in CHECK_NODE[i].iter().zip(&others[i..]).enumerate() {
                add(magnitude, if gap == 0 { equal } else { greater }, other);
            }
            if let Some(far) = others.get(i + BAND) {
                beyond_band = (beyond_band.0 + far.0, beyond_band.1 + far.1);
                add(i, greater, beyond_band);
            }
        }
    }

    /// The density at the output of a variable node, which adds two independent copies of this one.
    fn better(&self) -> Self {
        let masses = &self.0[..];
        let mut sums = vec![0.0; 4 * TOP + 1];
        for (i, &mass) in masses.iter().enumerate().filter(|&(_, &mass)| mass > 0.0) {
            sums[2 * i] += mass * mass;
            for (sum, other) in sums[2 * i + 1..].iter_mut().zip(&masses[i + 1..]) {
                *sum += 2.0 * mass * other;
            }
        }
        Self::saturated(&sums)
    }

    fn better_with(&self, other: &Self) -> Self {
        let mut sums = vec![0.0; 4 * TOP + 1];
        for (i, &mass) in self.0.iter().enumerate().filter(|&(_, &mass)| mass > 0.0) {
            for (sum, other) in sums[i..].iter_mut().zip(&other.0) {
                *sum += mass * other;
            }
        }
        Self::saturated(&sums)
    }

    /// Limits the distribution of a sum of two LLRs to the range of the grid.
    fn saturated(sums: &[f64]) -> Self {
        let mut result = sums[TOP..=3 * TOP].to_vec();
        result[0] = sums[..=TOP].iter().sum();
        result[2 * TOP] = sums[3 * TOP..].iter().sum();
        Self::normalized(result)
    }

    /// 1 − E[tanh(L/2)], with L the exact LLR of the quantised channel.
    fn phi(&self) -> f64 {
        let masses = self.by_magnitude().into_iter();
        masses
            .filter(|&(right, wrong)| right + wrong > 0.0)
            .map(|(right, wrong)| 4.0 * right * wrong / (right + wrong))
            .sum()
    }

    /// The level of the AWGN channel that has the same probability of error.
    fn level_by_error(&self) -> Level {
        let error: f64 = self.by_magnitude().iter().map(|mass| mass.1).sum();
        // The error is erfc(√m / 2) / 2. Bisect for √m.
        let (mut low, mut high) = (0.0, 50.0);
        for _ in 0..60 {
            let middle = (low + high) / 2.0;
            if libm::erfc(middle / 2.0) / 2.0 > error {
                low = middle;
            } else {
                high = middle;
            }
        }
        gaussian::level_of_mean(high * high)
    }
}

/// A bit channel on the grid, or a descendant of one that the grid could not resolve.
enum Evolved {
    OnGrid { density: Density, phi: f64 },
    Approximated(Gaussian),
}

impl Evolved {
    fn of(density: Density) -> Self {
        let phi = density.phi();
        Self::OnGrid { density, phi }
    }

    fn resolved(&self) -> Option<&Density> {
        match self {
            Self::OnGrid { density, phi } if RESOLVED.contains(phi) => Some(density),
            _ => None,
        }
    }

    fn approximated(&self) -> Gaussian {
        match *self {
            Self::OnGrid { phi, .. } => Gaussian(Level::of(phi)),
            Self::Approximated(channel) => channel,
        }
    }
}

impl BitChannel for Evolved {
    fn children(&self) -> [Self; 2] {
        match self.resolved() {
            Some(density) => [density.worse(), density.better()].map(Self::of),
            None => self.approximated().children().map(Self::Approximated),
        }
    }

    fn children_with(&self, other: &Self) -> [Self; 2] {
        match (self.resolved(), other.resolved()) {
            (Some(one), Some(other)) => {
                [one.worse_with(other), one.better_with(other)].map(Self::of)
            }
            _ => (self.approximated().children_with(&other.approximated())).map(Self::Approximated),
        }
    }

    fn score(&self) -> f64 {
        match self {
            Self::OnGrid { density, .. } => density.level_by_error().0,
            Self::Approximated(channel) => channel.score(),
        }
    }
}

/// Gives a score for each index, for an AWGN channel whose LLR has this mean. A higher score is more reliable.
pub(super) fn scores(
    mean: f64,
    is_erased: impl Iterator<Item = bool>,
    progress: &mut dyn FnMut(usize, usize),
) -> Vec<f64> {
    let channel = gaussian::level_of_mean(mean);
    if !RESOLVED.contains(&libm::exp(-libm::exp(channel.0))) {
        return polarize::scores(Gaussian(channel), is_erased, progress);
    }
    let mut scores = polarize::scores(Evolved::of(Density::gaussian(mean)), is_erased, progress);
    respect_domination(&mut scores);
    scores
}

/// Setting a bit of an index never makes its bit channel worse. This corrects the scores where rounding broke that
/// rule.
fn respect_domination(scores: &mut [f64]) {
    for bit in (0..scores.len().ilog2()).map(|position| 1 << position) {
        for index in (0..scores.len()).filter(|index| index & bit != 0) {
            scores[index] = scores[index].max(scores[index ^ bit]);
        }
    }
}
