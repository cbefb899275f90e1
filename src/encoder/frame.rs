//! One frame: its code, its beats on the two streams, and the bits that it must give.

use std::sync::Arc;

use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_codes::model::Encoded;
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;

use crate::design::Design;
use crate::design::stream::{Field, Signal, Stream};

pub(crate) type SharedCode = Arc<dyn FrameCode>;

/// The code of one frame: what the source sends beside the data, and what the encoder must make of that data.
///
/// The *input* is the frame on `s_axis_tdata`, without padding. It is the message, unless the input is `aligned`. Where
/// a method takes a `mask`, that is what has arrived on `s_axis_tuser`, with zeros for the beats that were missing.
pub(crate) trait FrameCode: Send + Sync {
    fn message_bits(&self) -> usize;

    fn input_bits(&self) -> usize;

    fn codeword_bits(&self) -> usize;

    fn mother_length(&self) -> usize;

    fn input_of(&self, message: &[bool]) -> Result<Vec<bool>>;

    /// The answer of the software model.
    fn expected(&self, input: &[bool], mask: &[bool]) -> Result<Encoded>;

    /// The specification that `prove` checks the output against, for a symbolic input.
    fn specify(&self, input: Vec<Form>, mask: &[bool], algebra: &mut Algebra) -> Result<FrameSpec>;

    /// The value of `s_axis_tdest`.
    fn number(&self) -> usize {
        0
    }

    /// The value of `s_axis_tuser`.
    fn mask(&self) -> &[bool] {
        &[]
    }

    /// The value of `s_axis_ctrl_tdata`, with `noise` in the bits that the encoder must ignore.
    fn control_word(&self, _noise: u64) -> Option<u128> {
        None
    }

    /// Control words close to this one that the encoder must refuse.
    fn refused_words(&self) -> Vec<Vec<Form>> {
        Vec::new()
    }

    /// Whether the encoder requires this bit of the input to be 0.
    fn must_be_zero(&self, _index: usize) -> bool {
        false
    }

    /// Of a frame's `beats`, the fewest that the source must send for it to be completed to its own length.
    fn fewest_beats(&self, _beats: usize) -> usize {
        0
    }

    /// A bound on the cycles for which the encoder may be silent while it works on such a frame.
    fn longest_silence(&self, design: &Design) -> usize {
        design.latency() + 2 * design.longest_frame_cycles()
    }

    /// A random code to send in place of this one, if it only stands for the many that the encoder takes.
    fn random_variant(&self, _rng: &mut Rng) -> Option<SharedCode> {
        None
    }

    /// A code of about the same size, if a change of code costs cycles that are worth measuring.
    fn neighbour(&self) -> Option<SharedCode> {
        None
    }

    /// How reports name it, if the encoder's options and `--code` do not say which code it is.
    fn label(&self) -> Option<CodeLabel> {
        None
    }
}

pub(crate) struct CodeLabel {
    pub(crate) text: String,
    pub(crate) json: serde_json::Value,
}

/// A frame of symbols, apart from its beats.
pub(crate) struct FrameSpec {
    pub(crate) claim: Claim,
    pub(crate) control_word: Option<Vec<Form>>,
    /// The variables of the RNTI in that word, the lowest bit first, unless it is fixed.
    pub(crate) rnti: std::ops::Range<usize>,
}

impl From<Claim> for FrameSpec {
    fn from(claim: Claim) -> Self {
        Self {
            claim,
            control_word: None,
            rnti: 0..0,
        }
    }
}

/// A well-formed frame, as beats on the two streams.
pub(crate) struct Frame {
    pub(crate) control: Option<u128>,
    /// What the source sends, and what the sink must get.
    pub(crate) input: Beats,
    pub(crate) output: Beats,
    /// The same output in the order of the frame, with index 0 first.
    pub(crate) expected: Encoded,
}

impl Frame {
    /// `data` is the input, optionally followed by bits for its padding, which is otherwise zeros.
    pub(crate) fn of_input(design: &Design, code: &dyn FrameCode, data: &[bool]) -> Result<Self> {
        let (bits, mask) = (code.input_bits(), code.mask());
        let expected = code.expected(&data[..bits], mask)?;
        Ok(Self {
            control: code.control_word(0),
            input: Beats::new(design, &design.input, code.number(), bits, [data, mask]),
            output: Beats::of_output(design, code.number(), &expected),
            expected,
        })
    }

    /// The frame for a message or, if `bits` is longer than that, for a whole `aligned` input.
    pub(crate) fn of_message(design: &Design, code: &dyn FrameCode, bits: &[bool]) -> Result<Self> {
        match bits.len() == code.message_bits() {
            true => Self::of_input(design, code, &code.input_of(bits)?),
            false => Self::of_input(design, code, bits),
        }
    }

    /// A random message, with random bits wherever the encoder must ignore its input.
    pub(crate) fn random(design: &Design, code: &dyn FrameCode, rng: &mut Rng) -> Result<Self> {
        let message = Vec::from_iter((0..code.message_bits()).map(|_| rng.bool()));
        let mut data = code.input_of(&message)?;
        data.resize_with(
            data.len().next_multiple_of(design.input.data_width()),
            || rng.bool(),
        );
        Ok(Self {
            control: code.control_word(rng.u64(..)),
            ..Self::of_input(design, code, &data)?
        })
    }
}

/// The beats of one frame on one stream.
#[derive(Clone, Debug)]
pub(crate) struct Beats {
    pub(crate) count: usize,
    /// Each field of the stream, with its value in one beat after another, the lowest bit first.
    pub(crate) fields: Vec<(Field, Vec<bool>)>,
}

impl Beats {
    pub(super) fn of_output(design: &Design, code: usize, encoded: &Encoded) -> Self {
        Self::new(
            design,
            design.output(),
            code,
            encoded.x().len(),
            [encoded.x(), encoded.u()],
        )
    }

    /// `bits` is the length of the frame, without any padding that `data` has.
    fn new(
        design: &Design,
        stream: &Stream,
        code: usize,
        bits: usize,
        [data, user]: [&[bool]; 2],
    ) -> Self {
        let count = bits.div_ceil(stream.data_width());
        let values = |field: &Field| match field.signal {
            Signal::Data => design.layout_of(stream).rearranged(data),
            Signal::User => design.layout_of(stream).rearranged(user),
            Signal::Keep => [
                vec![true; (count - 1) * field.width],
                stream.last_keep(bits),
            ]
            .concat(),
            Signal::Id => vec![false; field.width * count],
            _ => number_bits(code, field.width).repeat(count),
        };
        let fields = stream.fields.iter().map(|field| (*field, values(field)));
        Self {
            count,
            fields: fields.collect(),
        }
    }

    /// The value of each field in one beat.
    pub(crate) fn beat(&self, beat: usize) -> impl Iterator<Item = &[bool]> {
        self.fields
            .iter()
            .map(move |(field, bits)| &bits[beat * field.width..][..field.width])
    }

    /// If the streams have tags, gives the low bits of `id` to an input frame and to its codeword, if it has one. The
    /// later beats of the input get the opposite bits, which the encoder must ignore.
    pub(crate) fn tag(&mut self, codeword: Option<&mut Self>, id: u32) {
        let count = self.count;
        let Some(sent) = self.field_mut(Signal::Id) else {
            return;
        };
        let [id, opposite] = [id, !id].map(|id| number_bits(id as usize, sent.len() / count));
        *sent = [id.clone(), opposite.repeat(count - 1)].concat();
        if let Some(bits) = codeword.and_then(|beats| beats.field_mut(Signal::Id)) {
            *bits = id.repeat(bits.len() / id.len());
        }
    }

    /// All values of a field, if the stream has it.
    pub(super) fn field_mut(&mut self, signal: Signal) -> Option<&mut Vec<bool>> {
        let found = self
            .fields
            .iter_mut()
            .find(|(field, _)| field.signal == signal);
        found.map(|(_, bits)| bits)
    }
}

/// The low `width` bits of a number, the lowest first.
pub(crate) fn number_bits(number: usize, width: usize) -> Vec<bool> {
    (0..width).map(|bit| number >> bit & 1 == 1).collect()
}

pub(crate) fn constants(bits: impl IntoIterator<Item = bool>) -> Vec<Form> {
    bits.into_iter().map(Form::Constant).collect()
}
