//! What a simulation sends: a polar code, or the code blocks of a frame of 5G NR.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::Rng;

use super::channel::Channel;
use super::decoder::Decoder;
use super::order::DecodingOrder;
use crate::error::Result;
use crate::model::sliced::FRAMES;
use crate::{Code, nr};

/// The code whose error rate is measured.
#[derive(Clone)]
pub struct Subject {
    /// For 5G NR this is the mother code, whose message is all of u that is not frozen. Its pattern is the rate matching.
    code: Code,
    nr: Option<nr::Code>,
}

impl From<Code> for Subject {
    fn from(code: Code) -> Self {
        Self { code, nr: None }
    }
}

impl Subject {
    /// The chain of 5G NR. Scrambling and the RNTI are left out: the receiver knows both, so they change no error rate.
    pub fn of_nr(chain: nr::Code) -> Result<Self> {
        Ok(Self {
            code: chain
                .block()
                .clone()
                .with_pattern(chain.rate_matched_indices())?,
            nr: Some(chain),
        })
    }

    /// The polar code of one code block.
    pub fn code(&self) -> &Code {
        &self.code
    }

    pub fn nr(&self) -> Option<&nr::Code> {
        self.nr.as_ref()
    }

    /// The bits of a frame that Eb and the errors are counted in.
    pub fn message_bits(&self) -> usize {
        self.nr().map_or(self.code.message_bits(), nr::Code::a)
    }

    pub(super) fn rate(&self) -> f64 {
        self.message_bits() as f64 / self.nr().map_or(self.code.codeword_bits(), nr::Code::e) as f64
    }

    pub fn order(&self) -> DecodingOrder {
        match self.nr {
            Some(_) => DecodingOrder::Natural,
            None => DecodingOrder::for_code(&self.code),
        }
    }

    pub(super) fn channel(&self) -> Channel {
        let code = &self.code;
        match self.nr() {
            Some(chain) => {
                let mut is_shortened = vec![chain.mode() == nr::Mode::Shortening; code.n()];
                code.sent_indices()
                    .into_iter()
                    .for_each(|index| is_shortened[index] = false);
                Channel::new(code, |index| is_shortened[index])
            }
            None => Channel::new(code, |index| {
                code.is_shortened() && code.rate_matching().drops(index)
            }),
        }
    }

    pub(super) fn decoder(&self, list: usize) -> Decoder<'_> {
        let decoder = Decoder::new(&self.code, list, self.order());
        let Some(chain) = self.nr() else {
            return decoder;
        };
        // The CRC is right if the path's own message gives all of its bits again.
        let places = chain.message_places();
        decoder.with_checks(chain.parity_set(), move |info| {
            let message = Vec::from_iter(places.iter().map(|&place| info[place]));
            chain.info_bits(&message, 0) == info
        })
    }

    /// For each code block of a frame, a random message for [`Self::code`] in every one of 64 frames.
    pub(super) fn random_blocks(&self, rng: &mut Xoshiro256PlusPlus) -> Vec<Block> {
        let Some(chain) = self.nr() else {
            let bits = self.code.message_bits();
            let words = (0..bits).map(|_| rng.next_u64()).collect();
            return vec![Block {
                words,
                counted: (0..bits).collect(),
            }];
        };
        let places = chain.message_places();
        let block = |is_payload: &[bool]| {
            let message = Vec::from_iter(
                is_payload
                    .iter()
                    .map(|&is_payload| if is_payload { rng.next_u64() } else { 0 }),
            );
            let mut words = vec![0; self.code.k()];
            for frame in 0..FRAMES {
                let bits = Vec::from_iter(message.iter().map(|word| word >> frame & 1 == 1));
                for (word, bit) in words.iter_mut().zip(chain.info_bits(&bits, 0)) {
                    *word |= u64::from(bit) << frame;
                }
            }
            let counted = places
                .iter()
                .zip(is_payload)
                .filter(|pair| *pair.1)
                .map(|pair| *pair.0);
            Block {
                words,
                counted: counted.collect(),
            }
        };
        chain
            .payload_mask()
            .chunks(places.len())
            .map(block)
            .collect()
    }
}

/// The message of one code block, with a bit of each word for each frame.
pub(super) struct Block {
    pub(super) words: Vec<u64>,
    /// The places of the words whose errors are counted.
    pub(super) counted: Vec<usize>,
}
