//! The steps of the encoding chain. The numbers in brackets are clauses of 3GPP TS 38.212.

use super::{Channel, Code, Mode, interleavers};
use crate::code::crc::Crc;
use crate::error::{Result, counted, refuse};

/// The length of the cyclic shift register of 5.3.1.2. A parity-check bit is the XOR of the earlier information bits
/// whose indices equal its own modulo this length.
const PARITY_CYCLE: usize = 5;

impl Code {
    /// Encodes a payload of A bits into E rate-matched bits. Both have their first bit at index 0. Only a DCI uses
    /// `rnti`.
    pub fn encode(&self, payload: &[bool], rnti: u16) -> Result<Vec<bool>> {
        if payload.len() != self.a() {
            refuse!(
                "the payload has {}, but the code has A = {}",
                counted(payload.len(), "bit"),
                self.a()
            );
        }
        let (crc, sent) = (self.crc(rnti), self.rate_matched_indices());
        let mut output = Vec::with_capacity(self.e());
        for message in self.padded(payload).chunks(self.k() - crc.degree()) {
            let block: Vec<bool> = message.iter().copied().chain(crc.of(message)).collect();
            let d = self
                .block
                .encode(&self.with_parity(self.interleaved(block)))?;
            output.extend(sent.iter().map(|&index| d.x()[index]));
        }
        // Code block concatenation adds a zero if two code blocks leave one bit of an odd E over (6.3.1.5).
        output.resize(self.e(), false);
        Ok(output)
    }

    /// CRC attachment. The CRC of a DCI starts as if 24 ones had come first, and is scrambled with the RNTI (7.3.2).
    fn crc(&self, rnti: u16) -> Crc {
        match (self.channel(), self.sizes.crc) {
            (Channel::Dci, crc) => Crc {
                xor: rnti.into(),
                ..crc.after_ones()
            },
            (_, crc) => crc,
        }
    }

    /// The payload, padded to fill its code blocks. A short DCI gets zeros at its end (7.3.1). Code block segmentation
    /// puts one filler bit in front of a UCI of odd length that has two code blocks (5.2.1).
    fn padded(&self, payload: &[bool]) -> Vec<bool> {
        let zeros = vec![false; self.blocks() * (self.k() - self.sizes.crc.degree()) - self.a()];
        match self.channel().is_uplink() {
            true => [&zeros, payload].concat(),
            false => [payload, &zeros].concat(),
        }
    }

    /// Input interleaving, which only the downlink has (5.3.1.1).
    fn interleaved(&self, block: Vec<bool>) -> Vec<bool> {
        match self.channel().is_uplink() {
            true => block,
            false => interleavers::input(self.k())
                .map(|place| block[place])
                .collect(),
        }
    }

    /// Inserts the parity-check bits among the bits of a code block, which gives u on the information set (5.3.1.2).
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

    /// For each rate-matched bit of a code block, its index in the encoder's output d. Rate matching is the sub-block
    /// interleaver (5.4.1.1), bit selection from the circular buffer (5.4.1.2) and, for the uplink, the channel
    /// interleaver (5.4.1.3).
    fn rate_matched_indices(&self) -> Vec<usize> {
        let (n, e) = (self.n(), self.sizes.block_e());
        let first = if self.mode() == Mode::Puncturing {
            n - e
        } else {
            0
        };
        let index = |position: usize| interleavers::subblock(n, (first + position) % n);
        match self.channel().is_uplink() {
            true => interleavers::triangle(e)
                .flatten()
                .filter(|&cell| cell < e)
                .map(index)
                .collect(),
            false => (0..e).map(index).collect(),
        }
    }
}
