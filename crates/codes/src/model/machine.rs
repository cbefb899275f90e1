//! The paper's working memory, and the propagations that pass through it.

use super::{Encoded, Work};

/// The cell of t. The 2-bit algorithm calls it D_{0,0}.
const T: usize = 0;
/// The cell of layer 0's bank. The 2-bit algorithm calls it D_{1,0}.
const BANK_0: usize = 1;

/// The cell of D_{a,λ} for row φ: layer λ's bank starts at 2^λ, and a is the low λ bits of φ.
#[inline(always)]
fn cell(phi: usize, layer: u32) -> usize {
    (1 << layer) | (phi & ((1 << layer) - 1))
}

/// b_λ, which selects a copy over an XOR.
#[inline(always)]
fn copies(phi: usize, layer: u32) -> bool {
    (phi >> layer) & 1 == 1
}

/// The encoding of one frame. Only `memory` is kept from one propagation to the next.
pub(super) struct FrameSolver {
    frame: Encoded,
    memory: Vec<bool>,
    layers: u32,
    xors: usize,
    propagations: usize,
}

impl FrameSolver {
    /// Copies the known bits into both x and u. Each row then overwrites the one that was unknown.
    pub(super) fn new(known: &[bool]) -> Self {
        assert!(known.len().is_power_of_two());
        Self {
            frame: Encoded {
                x: known.to_vec(),
                u: known.to_vec(),
            },
            memory: vec![false; known.len()],
            layers: known.len().ilog2(),
            xors: 0,
            propagations: 0,
        }
    }

    pub(super) fn finish(self) -> (Encoded, Work) {
        let work = Work {
            memory_bits: self.memory.len(),
            xors: self.xors,
            propagations: self.propagations,
        };
        (self.frame, work)
    }

    /// One row of Algorithm 1, from its known side to the other.
    #[inline]
    pub(super) fn row(&mut self, phi: usize, is_x_known: bool) {
        self.propagations += 1;
        if is_x_known {
            let mut bit = self.frame.x[phi];
            for layer in 0..self.layers {
                bit = self.toward_u(phi, layer, bit);
            }
            self.frame.u[phi] = bit;
        } else {
            // Layer 0 is like the others here: x ← D_{0,0} ⊕ t, where the paper prints x ⊕ t.
            self.memory[T] = self.frame.u[phi];
            for layer in (0..self.layers).rev() {
                self.toward_x(phi, layer, T);
            }
            self.frame.x[phi] = self.memory[T];
        }
    }

    /// Case (a): rows φ and φ+1 both carry information.
    pub(super) fn pair_from_x(&mut self, phi: usize) {
        self.propagations += 1;
        self.memory[T] = self.xor(self.frame.x[phi], self.frame.x[phi + 1]);
        self.memory[BANK_0] = self.frame.x[phi + 1];
        let (mut upper, mut lower) = (self.memory[T], self.memory[BANK_0]);
        for layer in 1..self.layers {
            upper = self.toward_u(phi, layer, upper);
            lower = self.toward_u(phi + 1, layer, lower);
        }
        self.frame.u[phi] = upper;
        self.frame.u[phi + 1] = lower;
    }

    /// Case (b): rows φ and φ+1 are both frozen. It ends in x, where the paper prints u.
    pub(super) fn pair_from_u(&mut self, phi: usize) {
        self.propagations += 1;
        self.memory[T] = self.frame.u[phi];
        self.memory[BANK_0] = self.frame.u[phi + 1];
        for layer in (1..self.layers).rev() {
            self.toward_x(phi, layer, T);
            self.toward_x(phi + 1, layer, BANK_0);
        }
        self.frame.x[phi] = self.xor(self.memory[T], self.memory[BANK_0]);
        self.frame.x[phi + 1] = self.memory[BANK_0];
    }

    /// Takes `bit` through a layer from right to left, in place in the layer's bank.
    #[inline(always)]
    fn toward_u(&mut self, phi: usize, layer: u32, mut bit: bool) -> bool {
        let cell = cell(phi, layer);
        if !copies(phi, layer) {
            bit = self.xor(self.memory[cell], bit);
        }
        self.memory[cell] = bit;
        bit
    }

    /// Takes the bit in cell `temporary` through a layer from left to right.
    #[inline(always)]
    fn toward_x(&mut self, phi: usize, layer: u32, temporary: usize) {
        let cell = cell(phi, layer);
        if copies(phi, layer) {
            self.memory[cell] = self.memory[temporary];
        } else {
            self.memory[temporary] = self.xor(self.memory[temporary], self.memory[cell]);
        }
    }

    #[inline(always)]
    fn xor(&mut self, left: bool, right: bool) -> bool {
        self.xors += 1;
        left ^ right
    }
}
