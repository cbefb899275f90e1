//! BPSK over an AWGN channel, from bit-sliced codewords to the rows that the decoder takes.

use multiversion::multiversion;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::decoder::FRAMES;
use super::noise;
use crate::Code;

pub(super) struct Channel {
    /// A row for each bit of the codeword, with a lane for each frame.
    received: Vec<[f32; FRAMES]>,
}

impl Channel {
    pub(super) fn new(code: &Code) -> Self {
        Self {
            received: vec![[0.0; FRAMES]; code.codeword_bits()],
        }
    }

    /// Sends [`FRAMES`] of the frames in `x`, from `first` on. The words of `x` have a bit for each frame.
    pub(super) fn send(
        &mut self,
        x: &[u64],
        first: usize,
        sigma: f32,
        rng: &mut Xoshiro256PlusPlus,
    ) -> &[[f32; FRAMES]] {
        noise::fill(self.received.as_flattened_mut(), rng);
        add_symbols(&mut self.received, x, first, sigma);
        &self.received
    }
}

/// Scales the noise, and adds +1 for each 0 and −1 for each 1 of the frames from `first` on.
#[multiversion(targets("x86_64+avx2"))]
fn add_symbols(rows: &mut [[f32; FRAMES]], x: &[u64], first: usize, sigma: f32) {
    for (row, word) in rows.iter_mut().zip(x) {
        let bits = (word >> first) as u32;
        for (lane, value) in row.iter_mut().enumerate() {
            let symbol = f32::from_bits(1f32.to_bits() | (bits >> lane) << 31);
            *value = symbol + sigma * *value;
        }
    }
}
