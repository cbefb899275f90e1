//! BPSK over an AWGN channel, from bit-sliced codewords to the rows that the decoder takes.

use multiversion::multiversion;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::decoder::{CERTAIN, FRAMES};
use super::noise;
use crate::Code;

/// The LLRs of one bit, with a lane for each frame.
type Row = [f32; FRAMES];

pub(super) struct Channel {
    /// A row for each bit that is sent.
    received: Vec<Row>,
    /// It is absent if those rows are already the first rows of x.
    recovery: Option<RateRecovery>,
}

/// The inverse of the rate matching and the pattern.
struct RateRecovery {
    sent_indices: Vec<usize>,
    /// For each index of x, its LLR before anything is received. A shortened bit is known, and any other is erased.
    priors: Vec<f32>,
    rows: Vec<Row>,
}

impl RateRecovery {
    /// Gives a row for each index of x. The LLRs of a bit that was sent several times are added.
    fn of(&mut self, received: &[Row]) -> &[Row] {
        self.rows.clear();
        self.rows
            .extend(self.priors.iter().map(|&prior| [prior; FRAMES]));
        for (&index, row) in self.sent_indices.iter().zip(received) {
            for (sum, llr) in self.rows[index].iter_mut().zip(row) {
                *sum += llr;
            }
        }
        &self.rows
    }
}

impl Channel {
    pub(super) fn new(code: &Code, is_shortened: impl Fn(usize) -> bool) -> Self {
        let prior = |index: usize| if is_shortened(index) { CERTAIN } else { 0.0 };
        Self {
            received: vec![[0.0; FRAMES]; code.codeword_bits()],
            recovery: code.rearrangement().map(|sent_indices| RateRecovery {
                sent_indices,
                priors: (0..code.n()).map(prior).collect(),
                rows: Vec::new(),
            }),
        }
    }

    /// Sends [`FRAMES`] of the frames in `x`, from `first` on. The words of `x` have a bit for each frame.
    pub(super) fn send(
        &mut self,
        x: &[u64],
        first: usize,
        sigma: f32,
        rng: &mut Xoshiro256PlusPlus,
    ) -> &[Row] {
        noise::fill(self.received.as_flattened_mut(), rng);
        add_symbols(&mut self.received, x, first, sigma);
        match &mut self.recovery {
            Some(recovery) => recovery.of(&self.received),
            None => &self.received,
        }
    }
}

/// Scales the noise, and adds +1 for each 0 and −1 for each 1 of the frames from `first` on.
#[multiversion(targets("x86_64+avx2"))]
fn add_symbols(rows: &mut [Row], x: &[u64], first: usize, sigma: f32) {
    for (row, word) in rows.iter_mut().zip(x) {
        let bits = (word >> first) as u32;
        for (lane, value) in row.iter_mut().enumerate() {
            let symbol = f32::from_bits(1f32.to_bits() | (bits >> lane) << 31);
            *value = symbol + sigma * *value;
        }
    }
}
