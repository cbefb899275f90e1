//! Constructions: the ways to rank the indices of a code, and so to choose its information set.
//!
//! Users' hardware depends on these sets, so they are the same on every platform and in every
//! version: all functions come from `libm`, and of two equal scores the higher index wins.

mod density;
mod gaussian;
mod level;
pub mod nr5g;
mod polarize;

use std::fmt;
use std::ops::RangeInclusive;

use gaussian::Gaussian;
use level::{Bhattacharyya, Level};

use crate::bits::reversed_index;
use crate::code::{Length, Source};
use crate::error::refuse;
use crate::{Code, RateMatching, Result};

/// The design points that are accepted, as Eb/N0 in dB.
const DESIGN_SNR_DB: RangeInclusive<f64> = -30.0..=40.0;

/// A way to choose the information set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Construction {
    /// Gaussian approximation
    #[default]
    Ga,
    /// Quantised density evolution: the most exact, and the slowest
    De,
    /// The bound on the Bhattacharyya parameter
    Bhattacharyya,
    /// Polarization weight with beta = 2^(1/4); takes no design SNR
    Pw,
    /// The reliability sequence of 5G NR alone, for N up to 1024; takes no design SNR
    #[cfg_attr(feature = "clap", value(name = "nr5g"))]
    Nr5g,
}

impl Construction {
    /// Whether the set depends on the design SNR.
    #[doc(hidden)]
    pub fn uses_snr(self) -> bool {
        matches!(self, Self::Ga | Self::De | Self::Bhattacharyya)
    }
}

/// Its short name, such as `ga`.
impl fmt::Display for Construction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Ga => "ga",
            Self::De => "de",
            Self::Bhattacharyya => "bhattacharyya",
            Self::Pw => "pw",
            Self::Nr5g => "nr5g",
        })
    }
}

impl Code {
    /// Makes the code of length `n` that has its `k` most reliable indices as information set.
    ///
    /// `design_snr_db` is Eb/N0 for BPSK over AWGN at rate K/N, from −30 to 40 dB.
    /// [`Construction::Pw`] and [`Construction::Nr5g`] ignore it.
    ///
    /// ```
    /// use polargen_codes::{Code, Construction};
    ///
    /// let code = Code::construct(8, 5, Construction::Ga, 2.0)?;
    /// assert_eq!(code.info_set(), [3, 4, 5, 6, 7]);
    /// # Ok::<(), polargen_codes::Error>(())
    /// ```
    pub fn construct(
        n: usize,
        k: usize,
        construction: Construction,
        design_snr_db: f64,
    ) -> Result<Self> {
        Self::construct_shortened(Length::new(n)?.get(), k, construction, design_snr_db)
    }

    /// Makes a code of any length `e`, by shortening that of the least power of two ≥ `e`.
    ///
    /// Its set is the `k` most reliable indices below `e`, and it is designed at rate K/E.
    pub fn construct_shortened(
        e: usize,
        k: usize,
        construction: Construction,
        design_snr_db: f64,
    ) -> Result<Self> {
        Self::construct_rate_matched(RateMatching::shortened(e)?, k, construction, design_snr_db)
    }

    /// Makes a code that is shortened or punctured, in either codeword order.
    ///
    /// Its set is the `k` most reliable indices that are not dropped, and it is designed at rate K/E. A construction
    /// that takes a design SNR ranks the indices for a channel that erases the punctured bits.
    pub fn construct_rate_matched(
        rate_matching: RateMatching,
        k: usize,
        construction: Construction,
        design_snr_db: f64,
    ) -> Result<Self> {
        Recipe::new(rate_matching, k, false)?.construct(construction, design_snr_db, &mut |_, _| ())
    }
}

/// The sizes and the bit order with which a ranking of the mother code's indices becomes a code.
#[derive(Clone, Copy)]
pub struct Recipe {
    rate_matching: RateMatching,
    k: usize,
    is_bit_reversed: bool,
}

impl Recipe {
    pub fn new(rate_matching: RateMatching, k: usize, is_bit_reversed: bool) -> Result<Self> {
        Self::given_as("K =", rate_matching, k, is_bit_reversed)
    }

    /// Like [`Self::new`], with an error that calls `k` by `label`.
    pub fn given_as(
        label: &str,
        rate_matching: RateMatching,
        k: usize,
        is_bit_reversed: bool,
    ) -> Result<Self> {
        let e = rate_matching.e();
        let length = if rate_matching.n() > e { "E" } else { "N" };
        if !(1..=e).contains(&k) {
            refuse!("{label} {k} is out of range; it goes from 1 to {length} = {e}");
        }
        Ok(Self {
            rate_matching,
            k,
            is_bit_reversed,
        })
    }

    /// The index of the code that an index of a ranking stands for.
    fn placed(self, index: usize) -> usize {
        match self.is_bit_reversed {
            true => reversed_index(index, self.rate_matching.n()),
            false => index,
        }
    }

    /// The code of the first K indices of `ranking` that are not dropped, after any reversal of their bits.
    pub fn best_of(self, ranking: Vec<usize>) -> Result<Code> {
        let placed = ranking.into_iter().map(|index| self.placed(index));
        let kept = placed.filter(|&index| !self.rate_matching.drops(index));
        let mut code = Code::from_info_set(self.rate_matching.n(), kept.take(self.k))?;
        code.is_bit_reversed = self.is_bit_reversed;
        code.rate_matched(self.rate_matching)
    }

    /// Makes a code of this K and E at once, with an arbitrary information set. Sizes can be checked on it before a
    /// slow construction runs.
    pub fn placeholder(self) -> Result<Code> {
        let in_order = Self {
            is_bit_reversed: false,
            ..self
        };
        in_order.best_of((0..self.rate_matching.n()).rev().collect())
    }

    /// A slow construction calls `progress(done, total)` as it goes.
    pub fn construct(
        self,
        construction: Construction,
        design_snr_db: f64,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Code> {
        let ranking = self.ranking(construction, design_snr_db, progress)?;
        let mut code = self.best_of(ranking)?;
        code.source = Source::Construction {
            construction,
            design_snr: construction.uses_snr().then_some(design_snr_db),
        };
        Ok(code)
    }

    /// All N indices, most reliable first.
    fn ranking(
        self,
        construction: Construction,
        design_snr_db: f64,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Vec<usize>> {
        if construction.uses_snr() {
            check_design_snr("the design SNR", design_snr_db)?;
        }
        let (n, rate) = (
            self.rate_matching.n(),
            self.k as f64 / self.rate_matching.e() as f64,
        );
        let is_erased = (0..n).map(|index| {
            self.rate_matching.is_punctured() && self.rate_matching.drops(self.placed(index))
        });
        // The LLR of the AWGN channel has mean 2/σ² = 4·Es/N0, and its variance is twice that.
        let mean = 4.0 * rate * libm::exp10(design_snr_db / 10.0);
        let scores = match construction {
            Construction::Ga => {
                polarize::scores(Gaussian(gaussian::level_of_mean(mean)), is_erased, progress)
            }
            Construction::De => density::scores(mean, is_erased, progress),
            Construction::Bhattacharyya => polarize::scores(
                Bhattacharyya(Level(libm::log(mean / 4.0))),
                is_erased,
                progress,
            ),
            Construction::Pw => polarization_weights(n),
            Construction::Nr5g => return nr5g::ranking(n),
        };
        assert!(scores.iter().all(|score| score.is_finite()));
        let mut ranking: Vec<usize> = (0..n).collect();
        ranking.sort_unstable_by(|&i, &j| scores[j].total_cmp(&scores[i]).then(j.cmp(&i)));
        Ok(ranking)
    }
}

pub fn check_design_snr(label: &str, design_snr_db: f64) -> Result<()> {
    if !DESIGN_SNR_DB.contains(&design_snr_db) {
        refuse!(
            "{label} {design_snr_db} is out of range; it is Eb/N0 in dB, from {} to {}",
            DESIGN_SNR_DB.start(),
            DESIGN_SNR_DB.end()
        );
    }
    Ok(())
}

/// For each index, the sum of β^j over its one-bits j, with β = 2^(1/4).
fn polarization_weights(n: usize) -> Vec<f64> {
    let mut weights = vec![0.0];
    for bit in 0..n.ilog2() {
        let weight = libm::exp2(f64::from(bit) / 4.0);
        let upper: Vec<f64> = weights.iter().map(|lower| lower + weight).collect();
        weights.extend(upper);
    }
    weights
}
