//! The steps of the encoding chain. The numbers in brackets are clauses of 3GPP TS 38.212.

use super::{Channel, Code, Frame, Mode, gold, interleavers, mib};
use crate::code::crc::Crc;
use crate::error::{Result, counted, refuse};

/// The length of the cyclic shift register of 5.3.1.2. A parity-check bit is the XOR of the earlier information bits
/// whose indices equal its own modulo this length.
pub(crate) const PARITY_CYCLE: usize = 5;

impl Code {
    /// Encodes a payload of A bits into E rate-matched bits. Both have their first bit at index 0. Only a DCI uses
    /// `rnti`. The frame has the defaults of [`Frame`] otherwise, so it is not scrambled.
    pub fn encode(&self, payload: &[bool], rnti: u16) -> Result<Vec<bool>> {
        self.encode_frame(
            payload,
            &Frame {
                rnti,
                ..Frame::default()
            },
        )
    }

    /// Encodes a payload of A bits into the E bits that are sent, with any scrambling.
    pub fn encode_frame(&self, payload: &[bool], frame: &Frame) -> Result<Vec<bool>> {
        frame.check(self.channel())?;
        if payload.len() != self.a() {
            refuse!(
                "the payload has {}, but the code has A = {}",
                counted(payload.len(), "bit"),
                self.a()
            );
        }
        let messages = match self.channel() {
            Channel::Mib => mib::payload(payload, frame),
            _ => self.padded(payload),
        };
        let (mut output, sent) = (Vec::with_capacity(self.e()), self.rate_matched_indices());
        for message in messages.chunks(self.message_bits()) {
            let d = self.block.encode(&self.info_bits(message, frame.rnti))?;
            output.extend(sent.iter().map(|&index| d.x()[index]));
        }
        // Code block concatenation adds a zero if two code blocks leave one bit of an odd E over (6.3.1.5).
        output.resize(self.e(), false);
        if frame.is_scrambled {
            let c = gold::sequence(frame.c_init).skip(frame.skipped_bits(self.channel()));
            output.iter_mut().zip(c).for_each(|(bit, c)| *bit ^= c);
        }
        Ok(output)
    }

    /// The bits of a code block before its CRC.
    pub(crate) fn message_bits(&self) -> usize {
        self.k() - self.sizes.crc.degree()
    }

    /// u on the information set, for the message of one code block.
    pub(crate) fn info_bits(&self, message: &[bool], rnti: u16) -> Vec<bool> {
        let block = message
            .iter()
            .copied()
            .chain(self.crc(rnti).of(message))
            .collect();
        self.with_parity(self.interleaved(block))
    }

    /// For each bit of a code block's message, its place among those bits of u.
    pub(crate) fn message_places(&self) -> Vec<usize> {
        let set = self.info_set();
        let free = (0..set.len()).filter(|&place| !self.parity_set.contains(&set[place]));
        let mut places = vec![0; self.k()];
        free.zip(self.interleaved((0..self.k()).collect()))
            .for_each(|(place, bit)| places[bit] = place);
        places.truncate(self.message_bits());
        places
    }

    /// For each bit of the code blocks' messages, whether it is one of the A bits, and not padding or timing.
    pub(crate) fn payload_mask(&self) -> Vec<bool> {
        match self.channel() {
            Channel::Mib => mib::layout()
                .map(|content| matches!(content, mib::Content::Message(_)))
                .to_vec(),
            _ => self.padded(&vec![true; self.a()]),
        }
    }

    /// CRC attachment. That of a DCI or an SCI starts as if 24 ones had come first, and a DCI's is masked with the RNTI.
    fn crc(&self, rnti: u16) -> Crc {
        match (self.channel(), self.sizes.crc) {
            (Channel::Dci, crc) => Crc {
                xor: rnti.into(),
                ..crc.after_ones()
            },
            (channel, crc) if channel.has_leading_ones() => crc.after_ones(),
            (_, crc) => crc,
        }
    }

    /// The payload, padded to fill its code blocks. A short DCI gets zeros at its end (7.3.1). Code block segmentation
    /// puts one filler bit in front of a UCI of odd length that has two code blocks (5.2.1).
    fn padded(&self, payload: &[bool]) -> Vec<bool> {
        let zeros = vec![false; self.blocks() * self.message_bits() - self.a()];
        match self.channel().is_uplink() {
            true => [&zeros, payload].concat(),
            false => [payload, &zeros].concat(),
        }
    }

    /// Input interleaving, which the downlink and the sidelink have (5.3.1.1).
    fn interleaved<T: Copy>(&self, block: Vec<T>) -> Vec<T> {
        match self.channel().is_uplink() {
            true => block,
            false => interleavers::input(self.k())
                .map(|place| block[place])
                .collect(),
        }
    }

    /// Inserts the parity-check bits among the bits of a code block, which gives u on the information set (5.3.1.2).
    fn with_parity(&self, mut bits: Vec<bool>) -> Vec<bool> {
        if self.parity_set.is_empty() {
            return bits;
        }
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
    /// interleaver (5.4.1.1), bit selection from the circular buffer (5.4.1.2) and, for a UCI or a second-stage
    /// SCI, the channel interleaver (5.4.1.3).
    pub(crate) fn rate_matched_indices(&self) -> Vec<usize> {
        let (n, e) = (self.n(), self.sizes.block_e());
        let first = if self.mode() == Mode::Puncturing {
            n - e
        } else {
            0
        };
        let index = |position: usize| interleavers::subblock(n, (first + position) % n);
        match self.channel().has_triangle() {
            true => interleavers::triangle(e)
                .flatten()
                .filter(|&cell| cell < e)
                .map(index)
                .collect(),
            false => (0..e).map(index).collect(),
        }
    }
}
