//! The bits that a code sends, as a list of indices of x. A pattern is the last step that makes this list.

use super::{Code, Length};
use crate::error::{Result, refuse};

/// The longest pattern, which is enough to send the longest code twice.
pub const MAX_PATTERN: usize = 2 * Length::MAX;

impl Code {
    /// Sends these positions of the codeword, counted from 0, in this order. A position may be missing, or appear
    /// several times. It replaces any earlier pattern, and does not change the information set.
    ///
    /// The positions are those of the E bits that the code's [`RateMatching`](super::RateMatching) gives.
    ///
    /// ```
    /// let code = polargen_codes::Code::from_info_set(4, [2, 3])?.with_pattern([3, 2, 0, 3])?;
    /// assert_eq!(code.encode(&[false, true])?.x(), [true, false, false, true]);
    /// # Ok::<(), polargen_codes::Error>(())
    /// ```
    pub fn with_pattern(mut self, positions: impl IntoIterator<Item = usize>) -> Result<Self> {
        let positions = Vec::from_iter(positions.into_iter().take(MAX_PATTERN + 1));
        if positions.is_empty() {
            refuse!("the pattern is empty; it needs at least one position");
        }
        if positions.len() > MAX_PATTERN {
            refuse!("the pattern has more than {MAX_PATTERN} positions, which is the limit");
        }
        check_positions(&positions, self.rate_matching.e())?;
        self.pattern = Some(positions);
        Ok(self)
    }

    /// The positions that [`Code::with_pattern`] was given.
    pub fn pattern(&self) -> Option<&[usize]> {
        self.pattern.as_deref()
    }

    /// For each bit that is sent, its index in x. A decoder needs this list to put each received bit in its place.
    pub fn sent_indices(&self) -> Vec<usize> {
        let (kept, order) = (
            self.rate_matching.kept(),
            self.rate_matching.codeword_order(),
        );
        let index = |position: usize| order.index_at(position, self.n());
        match &self.pattern {
            Some(pattern) => Vec::from_iter(pattern.iter().map(|at| index(kept.start + at))),
            None => kept.map(index).collect(),
        }
    }

    /// The same list, unless the codeword is simply the first E bits of x.
    #[doc(hidden)]
    pub fn rearrangement(&self) -> Option<Vec<usize>> {
        (!self.sends_prefix()).then(|| self.sent_indices())
    }

    /// Whether the codeword is simply the first E bits of x.
    #[doc(hidden)]
    pub fn sends_prefix(&self) -> bool {
        self.rate_matching.is_prefix() && self.pattern.is_none()
    }
}

pub(super) fn check_positions(positions: &[usize], e: usize) -> Result<()> {
    match positions.iter().find(|&&position| position >= e) {
        Some(position) => {
            refuse!("the pattern's position {position} is out of range for a codeword of {e} bits")
        }
        None => Ok(()),
    }
}
