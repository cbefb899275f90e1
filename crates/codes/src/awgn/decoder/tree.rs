//! The recursion of successive cancellation, on rows that hold one value for each lane.
//!
//! A lane is a frame in plain SC decoding, and a path in list decoding. Either way, the single bits at the leaves of the
//! recursion fill a vector just as the large blocks do.

use super::kernels;
use super::parity::ParityChecks;
use super::paths::{Parents, Paths};

pub(super) struct Tree {
    /// For each step of the decoding, the number of information bits that are decided before it.
    info_below: Vec<usize>,
    pub(super) lanes: usize,
    /// The LLRs of the current block of each size, in rows `size` to 2·`size` − 1.
    llrs: Vec<f32>,
    /// The codeword of each finished block, in the rows of that block's indices.
    pub(super) bits: Vec<u8>,
    /// The list, if there is more than one path.
    pub(super) paths: Option<Paths>,
    /// The indices that the mask has, but that follow from earlier bits. Most codes have none.
    pub(super) parity: Option<ParityChecks>,
}

impl Tree {
    /// `mask` is in the order of decoding.
    pub(super) fn new(mask: &[bool], lanes: usize, paths: Option<Paths>) -> Self {
        let counts = mask.iter().scan(0, |count, &info| {
            *count += usize::from(info);
            Some(*count)
        });
        Self {
            info_below: std::iter::once(0).chain(counts).collect(),
            lanes,
            llrs: vec![0.0; 2 * mask.len() * lanes],
            bits: vec![0; mask.len() * lanes],
            paths,
            parity: None,
        }
    }

    /// The N rows that take the received LLRs.
    pub(super) fn input(&mut self) -> &mut [f32] {
        &mut self.llrs[self.bits.len()..]
    }

    /// Decodes the input, with all frozen bits 0, into a codeword in each lane of `bits`.
    pub(super) fn decode(&mut self) {
        if let Some(paths) = &mut self.paths {
            paths.restart();
        }
        if let Some(parity) = &mut self.parity {
            parity.restart();
        }
        self.block(0, self.info_below.len() - 1);
    }

    fn info_bits(&self, first: usize, size: usize) -> usize {
        self.info_below[first + size] - self.info_below[first]
    }

    /// Decodes the `size` indices from `first`, and says how that has moved the paths.
    fn block(&mut self, first: usize, size: usize) -> Option<Parents> {
        let (info_bits, values) = (self.info_bits(first, size), size * self.lanes);
        let llrs = &self.llrs[values..2 * values];
        let bits = &mut self.bits[first * self.lanes..][..values];
        if info_bits == 0 {
            if let Some(paths) = &mut self.paths {
                paths.freeze(llrs);
            }
            bits.fill(0);
            return None;
        }
        if let Some(parity) = self.parity.as_mut().filter(|_| size == 1) {
            return Self::checked_bit(parity, self.paths.as_mut(), first, llrs, bits);
        }
        // Parity checks need every single bit of u, so they rule out deciding a whole block at once.
        if info_bits == size && self.parity.is_none() {
            match &mut self.paths {
                Some(paths) if !paths.is_settled_in(llrs) => {
                    if size == 1 {
                        return Some(paths.fork(llrs, bits));
                    }
                }
                _ => {
                    kernels::decide(bits, llrs);
                    return None;
                }
            }
        }
        self.halves(first, size)
    }

    /// Decides the bit at `index`, in a code that has parity checks.
    fn checked_bit(
        parity: &mut ParityChecks,
        paths: Option<&mut Paths>,
        index: usize,
        llrs: &[f32],
        bits: &mut [u8],
    ) -> Option<Parents> {
        if let Some(required) = parity.required(index) {
            bits.copy_from_slice(&required[..bits.len()]);
            if let Some(paths) = paths {
                let as_if_zero = llrs
                    .iter()
                    .zip(required)
                    .map(|(&llr, &bit)| kernels::flipped(llr, bit));
                paths.freeze(&Vec::from_iter(as_if_zero));
            }
            return None;
        }
        kernels::decide(bits, llrs);
        let parents = paths.map(|paths| paths.fork(llrs, bits));
        parity.add(index, bits, parents);
        parents
    }

    /// x = (x' ⊕ x'', x''), so x' is decoded first, from both halves, and then x'' with x' known.
    fn halves(&mut self, first: usize, size: usize) -> Option<Parents> {
        let (lanes, half) = (self.lanes, size / 2);
        let (values, start) = (half * lanes, first * lanes);
        // Only a list has any use for the LLRs of frozen bits.
        if self.paths.is_some() || self.info_bits(first, half) > 0 {
            let (out, here) = self.llrs[values..4 * values].split_at_mut(values);
            kernels::lower_llrs(out, &here[..values], &here[values..]);
        }
        let after_lower = self.block(first, half);

        let is_input = 2 * values == self.bits.len();
        let (out, here) = self.llrs[values..4 * values].split_at_mut(values);
        let ((low, high), lower) = (here.split_at(values), &self.bits[start..][..values]);
        // All paths have the same input, so it need not be inherited.
        match after_lower.filter(|_| !is_input) {
            Some(parents) => {
                kernels::inherited_upper_llrs(out, low, high, lower, parents.of(lanes))
            }
            None => kernels::upper_llrs(out, low, high, lower),
        }
        let after_upper = self.block(first + half, half);

        let (lower, upper) = self.bits[start..][..2 * values].split_at_mut(values);
        if let Some(parents) = after_upper {
            kernels::inherit_bits(lower, parents.of(lanes));
        }
        kernels::combine(lower, upper);
        Parents::chain(after_lower, after_upper, lanes)
    }
}
