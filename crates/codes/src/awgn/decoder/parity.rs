//! The parity-check bits of 5G NR, which each path works out from its own earlier bits (TS 38.212, 5.3.1.2).

use super::MAX_LIST_SIZE;
use super::paths::Parents;
use crate::nr::PARITY_CYCLE;

pub(super) struct ParityChecks {
    indices: Vec<usize>,
    /// For each remainder of an index, and each lane, the XOR of the information bits so far that have that remainder.
    sums: [[u8; MAX_LIST_SIZE]; PARITY_CYCLE],
}

impl ParityChecks {
    pub(super) fn new(indices: &[usize]) -> Self {
        Self {
            indices: indices.to_vec(),
            sums: Default::default(),
        }
    }

    pub(super) fn restart(&mut self) {
        self.sums = Default::default();
    }

    /// The bit that each lane must have at `index`, if that is a parity check.
    pub(super) fn required(&self, index: usize) -> Option<&[u8]> {
        self.indices
            .contains(&index)
            .then(|| &self.sums[index % PARITY_CYCLE][..])
    }

    /// Adds the information bit at `index`, whose decision may have moved the paths.
    pub(super) fn add(&mut self, index: usize, bits: &[u8], parents: Option<Parents>) {
        if let Some(parents) = parents {
            for sums in &mut self.sums {
                let before = *sums;
                for (sum, &parent) in sums.iter_mut().zip(parents.of(bits.len())) {
                    *sum = before[usize::from(parent)];
                }
            }
        }
        for (sum, bit) in self.sums[index % PARITY_CYCLE].iter_mut().zip(bits) {
            *sum ^= bit;
        }
    }
}
