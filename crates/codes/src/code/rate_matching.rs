//! Which bits of x form the codeword, and in what order: shortening, puncturing and the codeword order.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Length;
use crate::bits::reversed_index;
use crate::error::Result;

/// The order in which the bits of x stand in the codeword.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CodewordOrder {
    /// Position i has bit i of x
    #[default]
    Natural,
    /// Position i has bit bitrev(i) of x, as in Arıkan's paper and GNU Radio
    BitReversed,
}

impl CodewordOrder {
    /// The index of x at this position of `n`, which is also the position of this index.
    #[doc(hidden)]
    pub fn index_at(self, position: usize, n: usize) -> usize {
        match self {
            Self::Natural => position,
            Self::BitReversed => reversed_index(position, n),
        }
    }
}

/// Its name on the command line, such as `bit-reversed`.
impl fmt::Display for CodewordOrder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Natural => "natural",
            Self::BitReversed => "bit-reversed",
        })
    }
}

/// How a codeword of E bits is taken from the N bits of x, where N is the least power of two ≥ E.
///
/// The bits are first put in a [`CodewordOrder`]. Shortening then drops the last N − E positions, and puncturing drops
/// the first N − E. The indices that lie at those positions are frozen.
///
/// ```
/// use polargen_codes::{Code, CodewordOrder, Construction, RateMatching};
///
/// // Quasi-uniform puncturing: of x0 x4 x2 x6 x1 x5 x3 x7, the first two are not sent.
/// let rate_matching = RateMatching::punctured(6)?.order(CodewordOrder::BitReversed);
/// let code = Code::construct_rate_matched(rate_matching, 3, Construction::Ga, 2.0)?;
/// assert_eq!(code.sent_indices(), [2, 6, 1, 5, 3, 7]);
/// # Ok::<(), polargen_codes::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RateMatching {
    e: usize,
    /// This is never set if no position is dropped.
    is_punctured: bool,
    order: CodewordOrder,
}

impl RateMatching {
    /// Keeps the first `e` positions. The bits that are dropped are zeros, so the decoder knows them. If `e` is a
    /// power of two, nothing is dropped.
    pub fn shortened(e: usize) -> Result<Self> {
        Length::of_mother(e)?;
        Ok(Self {
            e,
            is_punctured: false,
            order: CodewordOrder::Natural,
        })
    }

    /// Keeps the last `e` positions. The decoder knows nothing about the bits that are dropped.
    pub fn punctured(e: usize) -> Result<Self> {
        Ok(Self {
            is_punctured: !e.is_power_of_two(),
            ..Self::shortened(e)?
        })
    }

    /// Sets the order of the positions. The default is the natural order.
    #[must_use]
    pub fn order(self, order: CodewordOrder) -> Self {
        Self { order, ..self }
    }

    /// E, the number of positions that are kept.
    pub fn e(self) -> usize {
        self.e
    }

    /// The order of the positions.
    pub fn codeword_order(self) -> CodewordOrder {
        self.order
    }

    /// Whether some positions at the start are dropped.
    pub fn is_punctured(self) -> bool {
        self.is_punctured
    }

    /// Whether some positions at the end are dropped.
    pub fn is_shortened(self) -> bool {
        self.e < self.n() && !self.is_punctured
    }

    #[doc(hidden)]
    pub fn n(self) -> usize {
        self.e.next_power_of_two()
    }

    /// The same order, with every position kept.
    pub(super) fn undone(self) -> Self {
        Self {
            e: self.n(),
            is_punctured: false,
            ..self
        }
    }

    /// The positions that are kept.
    #[doc(hidden)]
    pub fn kept(self) -> Range<usize> {
        let first = if self.is_punctured {
            self.n() - self.e
        } else {
            0
        };
        first..first + self.e
    }

    /// Whether this index of x lies at a position that is dropped.
    #[doc(hidden)]
    pub fn drops(self, index: usize) -> bool {
        !self.kept().contains(&self.order.index_at(index, self.n()))
    }

    /// Whether the codeword is simply the first E bits of x.
    #[doc(hidden)]
    pub fn is_prefix(self) -> bool {
        self.order == CodewordOrder::Natural && !self.is_punctured
    }

    /// The length of u, and of an `aligned` input. It is N, unless shortening has frozen all the highest indices.
    #[doc(hidden)]
    pub fn u_bits(self) -> usize {
        if self.is_prefix() { self.e } else { self.n() }
    }

    /// The dropped indices in words, such as "every index from 100 up".
    #[doc(hidden)]
    pub fn dropped_in_words(self) -> String {
        let count = self.n() - self.e;
        match (self.order, self.is_punctured) {
            (CodewordOrder::Natural, false) => format!("every index from {} up", self.e),
            (CodewordOrder::Natural, true) => format!("every index below {count}"),
            (order, false) => format!("every index whose {order} value is {} or more", self.e),
            (order, true) => format!("every index whose {order} value is below {count}"),
        }
    }
}
