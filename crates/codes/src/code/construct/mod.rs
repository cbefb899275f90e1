//! Constructions: the ways to rank the indices of a code, and so to choose its information set.
//!
//! Users' hardware depends on these sets, so they are the same on every platform and in every
//! version: all functions come from `libm`, and of two equal scores the higher index wins.

mod density;
mod gaussian;
mod level;
pub mod nr5g;

use std::fmt;
use std::ops::RangeInclusive;

use level::Level;

use crate::bits::reversed_index;
use crate::code::{Length, Source};
use crate::error::refuse;
use crate::{Code, Result};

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
        Recipe::new(e, k, false)?.construct(construction, design_snr_db, &mut |_, _| ())
    }
}

/// The sizes and the bit order with which a ranking of the mother code's indices becomes a code.
#[derive(Clone, Copy)]
pub struct Recipe {
    e: usize,
    k: usize,
    is_bit_reversed: bool,
}

impl Recipe {
    pub fn new(e: usize, k: usize, is_bit_reversed: bool) -> Result<Self> {
        Self::given_as("K =", e, k, is_bit_reversed)
    }

    /// Like [`Self::new`], with an error that calls `k` by `label`.
    pub fn given_as(label: &str, e: usize, k: usize, is_bit_reversed: bool) -> Result<Self> {
        let length = if Length::of_mother(e)?.get() > e {
            "E"
        } else {
            "N"
        };
        if !(1..=e).contains(&k) {
            refuse!("{label} {k} is out of range; it goes from 1 to {length} = {e}");
        }
        Ok(Self {
            e,
            k,
            is_bit_reversed,
        })
    }

    /// The code of the first K indices of `ranking` that lie below E, after any reversal of their bits.
    pub fn best_of(self, ranking: Vec<usize>) -> Result<Code> {
        let n = self.e.next_power_of_two();
        let placed = ranking.into_iter().map(|index| {
            if self.is_bit_reversed {
                reversed_index(index, n)
            } else {
                index
            }
        });
        let mut code = Code::from_info_set(n, placed.filter(|&index| index < self.e).take(self.k))?;
        code.is_bit_reversed = self.is_bit_reversed;
        code.shortened(self.e)
    }

    /// Makes a code of this K and E at once, with an arbitrary information set. Sizes can be checked on it before a
    /// slow construction runs.
    pub fn placeholder(self) -> Result<Code> {
        Code::from_info_set(self.e.next_power_of_two(), self.e - self.k..self.e)?.shortened(self.e)
    }

    /// A slow construction calls `progress(done, total)` as it goes.
    pub fn construct(
        self,
        construction: Construction,
        design_snr_db: f64,
        progress: &mut dyn FnMut(usize, usize),
    ) -> Result<Code> {
        let rate = self.k as f64 / self.e as f64;
        let ranking = ranking(
            self.e.next_power_of_two(),
            rate,
            construction,
            design_snr_db,
            progress,
        )?;
        let mut code = self.best_of(ranking)?;
        code.source = Source::Construction {
            construction,
            design_snr: construction.uses_snr().then_some(design_snr_db),
        };
        Ok(code)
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

/// All N indices, most reliable first.
fn ranking(
    n: usize,
    rate: f64,
    construction: Construction,
    design_snr_db: f64,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<Vec<usize>> {
    if construction.uses_snr() {
        check_design_snr("the design SNR", design_snr_db)?;
    }
    // The LLR of the AWGN channel has mean 2/σ² = 4·Es/N0, and its variance is twice that.
    let mean = 4.0 * rate * libm::exp10(design_snr_db / 10.0);
    let scores = match construction {
        Construction::Ga => gaussian::level_of_mean(mean).polarize(n, gaussian::better),
        Construction::De => density::scores(n, mean, progress),
        Construction::Bhattacharyya => Level(libm::log(mean / 4.0)).polarize(n, Level::squared),
        Construction::Pw => polarization_weights(n),
        Construction::Nr5g => return nr5g::ranking(n),
    };
    assert!(scores.iter().all(|score| score.is_finite()));
    let mut ranking: Vec<usize> = (0..n).collect();
    ranking.sort_unstable_by(|&i, &j| scores[j].total_cmp(&scores[i]).then(j.cmp(&i)));
    Ok(ranking)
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
