//! One frame as it travels on the two streams, with the model's answer.

use polargen_codes::error::Result;
use polargen_codes::model::{self, Encoded};
use polargen_codes::nr;
use polargen_files::frames::BeatLayout;

use super::Design;
use super::hardware::Order;
use super::stage::{Field, Stream};

/// Bits are in frame order, index 0 first. [`Beats`] has them in the order of travel.
pub(crate) struct Frame {
    /// The number of its code.
    pub(crate) code: usize,
    /// `s_axis_ctrl_tdata`, with 5G NR.
    pub(crate) control: Option<u64>,
    /// `s_axis_tdata`, in whole words, and how many of its bits count.
    pub(crate) data: Vec<bool>,
    bits: usize,
    /// `s_axis_tuser`, with `--runtime-code`.
    pub(crate) mask: Option<Vec<bool>>,
    pub(crate) expected: Encoded,
}

impl Frame {
    /// The frame that carries `message` in one of the design's codes, with zeros as padding.
    pub(crate) fn of_message(design: &Design, number: usize, message: &[bool]) -> Result<Self> {
        let code = &design.codes[number];
        let expected = code.encode(message)?;
        let mut data = if design.packed {
            message.to_vec()
        } else {
            code.known_bits(message)?
        };
        data.resize(
            design.input.bits[number].next_multiple_of(design.input.data_width()),
            false,
        );
        Ok(Self {
            code: number,
            control: None,
            data,
            bits: design.input.bits[number],
            mask: design.runtime_code.then(|| code.mask().to_vec()),
            expected,
        })
    }

    /// The frame that an encoder makes of any input of whole words. `mask` is `s_axis_tuser`.
    pub(crate) fn of_input(
        design: &Design,
        number: usize,
        data: Vec<bool>,
        mask: Option<Vec<bool>>,
    ) -> Result<Self> {
        let code = &design.codes[number];
        let expected = match &mask {
            Some(mask) => model::solve(mask, &data, code.is_systematic()),
            None if design.packed => code.encode(&data[..code.message_bits()])?,
            None => {
                let mut known = data[..code.codeword_bits()].to_vec();
                known.resize(code.n(), false);
                code.complete(&known)
            }
        };
        Ok(Self {
            code: number,
            control: None,
            data,
            bits: design.input.bits[number],
            mask,
            expected,
        })
    }

    /// The frame for what a file holds: a message or, if it is longer, a whole aligned input.
    pub(crate) fn of_stored(design: &Design, number: usize, mut bits: Vec<bool>) -> Result<Self> {
        let code = &design.codes[number];
        if bits.len() == code.message_bits() {
            return Self::of_message(design, number, &bits);
        }
        bits.resize(
            bits.len().next_multiple_of(design.input.data_width()),
            false,
        );
        let mask = design.runtime_code.then(|| code.mask().to_vec());
        Self::of_input(design, number, bits, mask)
    }

    /// The frame of 5G NR that carries `payload`, with zeros as padding.
    pub(crate) fn of_payload(
        design: &Design,
        code: &nr::Code,
        payload: &[bool],
        rnti: u16,
    ) -> Result<Self> {
        let mut data = payload.to_vec();
        data.resize(code.a().next_multiple_of(design.input.data_width()), false);
        Ok(Self {
            code: 0,
            control: Some(code.control_word(rnti)),
            data,
            bits: code.a(),
            mask: None,
            expected: Encoded::of_codeword(code.encode(payload, rnti)?),
        })
    }

    /// The same for a random payload, with random bits wherever the encoder must not look.
    pub(crate) fn of_random_payload(
        design: &Design,
        code: &nr::Code,
        rnti: u16,
        rng: &mut fastrand::Rng,
    ) -> Result<Self> {
        let mut frame = Self::of_payload(design, code, &random_bits(code.a(), rng), rnti)?;
        frame.data[code.a()..].fill_with(|| rng.bool());
        frame.control = frame
            .control
            .map(|word| word | rng.u64(..) << nr::CONTROL_BITS_USED);
        Ok(frame)
    }

    /// A random message in one of the design's codes, with random padding.
    pub(crate) fn of_random_message(
        design: &Design,
        number: usize,
        rng: &mut fastrand::Rng,
    ) -> Result<Self> {
        let message = random_bits(design.codes[number].message_bits(), rng);
        let mut frame = Self::of_message(design, number, &message)?;
        frame.data[design.input.bits[number]..].fill_with(|| rng.bool());
        Ok(frame)
    }

    /// A random frame, of any code unless `number` names one. With `--runtime-code`, its length, mask
    /// and frozen values are random too.
    pub(crate) fn random(
        design: &Design,
        number: Option<usize>,
        rng: &mut fastrand::Rng,
    ) -> Result<Self> {
        if !design.runtime_code {
            let any = || {
                if design.several {
                    rng.usize(..design.codes.len())
                } else {
                    0
                }
            };
            return Self::of_random_message(design, number.unwrap_or_else(any), rng);
        }
        let mask = random_mask(design, rng);
        Self::of_input(design, 0, random_bits(mask.len(), rng), Some(mask))
    }

    /// What the source sends.
    pub(crate) fn input(&self, design: &Design) -> Beats {
        let mask = self.mask.as_deref().unwrap_or_default();
        Beats::new(
            design,
            &design.input,
            (self.code, self.bits),
            &self.data,
            mask,
        )
    }

    /// What the sink must get.
    pub(crate) fn output(&self, design: &Design) -> Beats {
        let (x, u) = (self.expected.x(), self.expected.u());
        Beats::new(design, design.output(), (self.code, x.len()), x, u)
    }
}

/// A code for `--runtime-code`, of any length and rate.
pub(crate) fn random_mask(design: &Design, rng: &mut fastrand::Rng) -> Vec<bool> {
    // Only a frame of the greatest length uses every bank, so favour those.
    let log_rows = rng.u32(0..=design.log_rows as u32 * 4 / 3);
    let length = design.p * design.rows.min(1 << log_rows);
    let eighths = rng.u8(0..=8);
    (0..length).map(|_| rng.u8(0..8) < eighths).collect()
}

fn random_bits(count: usize, rng: &mut fastrand::Rng) -> Vec<bool> {
    (0..count).map(|_| rng.bool()).collect()
}

/// The beats of one frame on one stream.
#[derive(Clone, Debug)]
pub(crate) struct Beats {
    pub(crate) count: usize,
    /// Each field of the stream, with its value in one beat after another, the lowest bit first.
    pub(crate) fields: Vec<(Field, Vec<bool>)>,
}

impl Beats {
    /// `bits` is the length of the frame, without any padding that `data` has.
    fn new(
        design: &Design,
        stream: &Stream,
        (code, bits): (usize, usize),
        data: &[bool],
        user: &[bool],
    ) -> Self {
        let count = data.len().div_ceil(stream.data_width());
        let values = |field: &Field| match field.name {
            "data" => rearranged(design, data, field.width),
            "user" => rearranged(design, user, field.width),
            "keep" => [
                vec![true; (count - 1) * field.width],
                stream.last_keep(bits),
            ]
            .concat(),
            _ => number_bits(code, field.width).repeat(count),
        };
        Self {
            count,
            fields: stream
                .fields
                .iter()
                .map(|field| (*field, values(field)))
                .collect(),
        }
    }

    /// The value of each field in one beat.
    pub(crate) fn beat(&self, beat: usize) -> impl Iterator<Item = &[bool]> {
        self.fields
            .iter()
            .map(move |(field, bits)| &bits[beat * field.width..][..field.width])
    }

    /// All values of a field, if the stream has it.
    pub(crate) fn field_mut(&mut self, name: &str) -> Option<&mut Vec<bool>> {
        let found = self.fields.iter_mut().find(|(field, _)| field.name == name);
        found.map(|(_, bits)| bits)
    }
}

/// The low `width` bits of a number, the lowest first.
pub(crate) fn number_bits(number: usize, width: usize) -> Vec<bool> {
    (0..width).map(|bit| number >> bit & 1 == 1).collect()
}

/// The layout of a port of `design` that has `width` bits.
pub(crate) fn beat_layout(design: &Design, width: usize) -> BeatLayout {
    BeatLayout {
        width,
        is_descending: design.order == Order::Descending,
        bit_order: design.hardware.bit_order,
    }
}

/// [`BeatLayout::rearranged`] for a port of `design` that has `width` bits.
pub(crate) fn rearranged<T: Clone + Default>(design: &Design, bits: &[T], width: usize) -> Vec<T> {
    beat_layout(design, width).rearranged(bits)
}

/// The number of the word that travels in beat `beat` of `beats`.
pub(crate) fn word_of_beat(design: &Design, beats: usize, beat: usize) -> usize {
    match design.order {
        Order::Descending => beats - 1 - beat,
        Order::Ascending => beat,
    }
}
