//! The chain, step by step. Clauses are those of TS 38.212.

use super::{Channel, Code, Mode, orders};
use crate::code::crc::Crc;
use crate::error::{Result, counted, refuse};

/// A parity-check bit sums the bits whose indices are equal to its own mod this.
const PARITY_CYCLE: usize = 5;

impl Code {
    /// Gives the E bits for a payload of A, with the first bit of each first. Only a DCI uses `rnti`.
    pub fn encode(&self, payload: &[bool], rnti: u16) -> Result<Vec<bool>> {
        if payload.len() != self.a() {
            refuse!(
                "the payload has {}, but the code has A = {}",
                counted(payload.len(), "bit"),
                self.a()
            );
        }
        let (crc, sent) = (self.crc(rnti), self.sent_indices());
        let mut output = Vec::with_capacity(self.e());
        for message in self.padded(payload).chunks(self.k() - crc.degree()) {
            let block: Vec<bool> = message.iter().copied().chain(crc.of(message)).collect();
            let d = self
                .block
                .encode(&self.with_parity(self.interleaved(block)))?;
            output.extend(sent.iter().map(|&index| d.x()[index]));
        }
        // Two blocks leave one bit of an odd E over.
        output.resize(self.e(), false);
        Ok(output)
    }

    /// A DCI's CRC starts as if 24 ones had come first, and is masked with the RNTI (7.3.2).
    fn crc(&self, rnti: u16) -> Crc {
        match (self.channel(), self.sizes.crc) {
            (Channel::Dci, crc) => Crc {
                xor: rnti.into(),
                ..crc.after_ones()
            },
            (_, crc) => crc,
        }
    }

    /// The messages of all blocks. A short DCI gets zeros behind it (7.3.1), and an odd UCI of two blocks one in
    /// front (5.2.1).
    fn padded(&self, payload: &[bool]) -> Vec<bool> {
        let zeros = vec![false; self.blocks() * (self.k() - self.sizes.crc.degree()) - self.a()];
        match self.channel().is_uplink() {
            true => [&zeros, payload].concat(),
            false => [payload, &zeros].concat(),
        }
    }

    fn interleaved(&self, block: Vec<bool>) -> Vec<bool> {
        match self.channel().is_uplink() {
            true => block,
            false => orders::input(self.k()).map(|place| block[place]).collect(),
        }
    }

    /// The bits of the whole set: those of the block, with the parity-check bits among them (5.3.1.2).
    fn with_parity(&self, mut bits: Vec<bool>) -> Vec<bool> {
        let mut sums = [false; PARITY_CYCLE];
        for (place, index) in self.info_set().into_iter().enumerate() {
            match self.parity_set.contains(&index) {
                true => bits.insert(place, sums[index % PARITY_CYCLE]),
                false => sums[index % PARITY_CYCLE] ^= bits[place],
            }
        }
        bits
    }

    /// For each bit that a block sends, its index in d (5.4.1).
    fn sent_indices(&self) -> Vec<usize> {
        let (n, e) = (self.n(), self.sizes.block_e());
        let first = if self.mode() == Mode::Puncturing {
            n - e
        } else {
            0
        };
        let index = |position: usize| orders::subblock(n, (first + position) % n);
        match self.channel().is_uplink() {
            true => orders::triangle(e)
                .flatten()
                .filter(|&cell| cell < e)
                .map(index)
                .collect(),
            false => (0..e).map(index).collect(),
        }
    }
}
