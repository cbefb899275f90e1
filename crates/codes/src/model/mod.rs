//! The golden reference: the paper's two encoding algorithms, in N bits of working memory.

mod machine;
pub mod sliced;
#[cfg(test)]
mod tests;

use machine::FrameSolver;

use crate::{Code, Result};

/// Both sides of one frame, with x = u·F^⊗n. Index 0 comes first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Encoded {
    x: Vec<bool>,
    u: Vec<bool>,
}

impl Encoded {
    /// A frame of which only the codeword is known.
    #[doc(hidden)]
    pub fn of_codeword(x: Vec<bool>) -> Self {
        Self { x, u: Vec::new() }
    }

    /// The codeword as it is sent, after any rate matching and pattern.
    pub fn x(&self) -> &[bool] {
        &self.x
    }

    /// The input of the transform, which holds the frozen values. It is always in the order of its indices. Shortening
    /// in natural order leaves out its zeros from index E up.
    pub fn u(&self) -> &[bool] {
        &self.u
    }
}

/// The resources that an algorithm used for one frame, counted as it ran. No count depends on the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Work {
    pub memory_bits: usize,
    pub xors: usize,
    pub propagations: usize,
}

/// How many pairs of rows (2ψ, 2ψ+1) fall in each of the paper's four cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Pairs {
    /// Both carry information.
    pub a: usize,
    /// Both are frozen.
    pub b: usize,
    /// Row 2ψ is frozen and row 2ψ+1 is not.
    pub c: usize,
    /// Row 2ψ+1 is frozen and row 2ψ is not.
    pub d: usize,
}

impl Pairs {
    pub fn of(mask: &[bool]) -> Self {
        let mut pairs = Self::default();
        for pair in mask.chunks_exact(2) {
            match (pair[0], pair[1]) {
                (true, true) => pairs.a += 1,
                (false, false) => pairs.b += 1,
                (false, true) => pairs.c += 1,
                (true, false) => pairs.d += 1,
            }
        }
        pairs
    }
}

impl Code {
    /// Encodes one message with the paper's Algorithm 1. It appends any CRC first, and selects the bits to send last.
    ///
    /// ```
    /// let code = polargen_codes::Code::from_info_set(4, [1, 3])?;
    /// let frame = code.encode(&[true, false])?;
    /// assert_eq!(frame.x(), [true, true, false, false]);
    /// # Ok::<(), polargen_codes::Error>(())
    /// ```
    pub fn encode(&self, message: &[bool]) -> Result<Encoded> {
        let known = self.known_bits(message)?;
        Ok(self.complete(&known))
    }

    /// Encodes the frame that has these N known bits.
    #[doc(hidden)]
    pub fn complete(&self, known: &[bool]) -> Encoded {
        let mut frame = solve(self.mask(), known, self.is_systematic());
        match self.rearrangement() {
            Some(indices) => frame.x = indices.iter().map(|&index| frame.x[index]).collect(),
            None => frame.x.truncate(self.codeword_bits()),
        }
        frame.u.truncate(self.rate_matching().u_bits());
        frame
    }
}

/// Completes a frame of any power-of-two length, 1 included, under any mask.
///
/// `known` holds x where the code is systematic and `mask` is set, and u everywhere else.
pub fn solve(mask: &[bool], known: &[bool], systematic: bool) -> Encoded {
    serial(mask, known, systematic).0
}

/// Algorithm 1 of the paper, which does one row per propagation, from the last row to the first.
pub fn serial(mask: &[bool], known: &[bool], systematic: bool) -> (Encoded, Work) {
    assert_eq!(mask.len(), known.len());
    let mut machine = FrameSolver::new(known);
    for (phi, &is_info) in mask.iter().enumerate().rev() {
        machine.row(phi, systematic && is_info);
    }
    machine.finish()
}

/// The 2-bit algorithm of section IV, for lengths from 2.
pub fn two_bit(mask: &[bool], known: &[bool], systematic: bool) -> (Encoded, Work) {
    assert!(mask.len() == known.len() && mask.len() >= 2);
    let mut machine = FrameSolver::new(known);
    for phi in (0..mask.len()).step_by(2).rev() {
        match (systematic && mask[phi], systematic && mask[phi + 1]) {
            (true, true) => machine.pair_from_x(phi),
            (false, false) => machine.pair_from_u(phi),
            // In cases (c) and (d) the two rows propagate in opposite directions, so they are done one after the other.
            (upper, lower) => {
                machine.row(phi + 1, lower);
                machine.row(phi, upper);
            }
        }
    }
    machine.finish()
}
