//! The symbolic frames of a proof, with a variable for each message bit and an unknown value (X) on every bit that the
//! encoder must ignore.

use std::ops::Range;

use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;

use super::framing::{Framing, LONG_OVERRUN, Packet};
use crate::design::Design;
use crate::design::stream::{Field, Signal};
use crate::encoder::Encoder;
use crate::encoder::frame::{FrameCode, SharedCode, constants, number_bits};

/// The description of one frame that a round sends.
#[derive(Clone)]
pub(super) struct Stimulus {
    pub(super) code: SharedCode,
    pub(super) framing: Framing,
    /// Whether a [random variant](FrameCode::random_variant) of the code is sent in its place.
    pub(super) is_varied: bool,
}

/// The symbolic variables of one frame.
#[derive(Clone)]
pub(super) struct FrameVariables {
    /// One variable per message bit or, with `aligned` input, per known bit.
    pub(super) message: Range<usize>,
    /// One variable per RNTI bit, with the lowest first. The range is empty if the RNTI is fixed.
    pub(super) rnti: Range<usize>,
    /// A control word of 128 bits, whose c_init may be variables too. It is empty for any other word.
    pub(super) long_word: Vec<Form>,
}

pub(super) struct SymbolicFrame {
    pub(super) code: usize,
    pub(super) variables: FrameVariables,
    pub(super) claim: Claim,
    /// One variable for each bit of its tag.
    pub(super) id: Vec<Form>,
    /// How a failure message names the frame's code, if the encoder has more than one.
    pub(super) about: Option<String>,
    /// The control words that come with it.
    pub(super) words: Vec<Vec<Form>>,
    /// Each field of the input, with its value in one beat after another.
    pub(super) fields: Vec<(Field, Vec<Form>)>,
    /// For each beat, `s_axis_tlast`.
    pub(super) lasts: Vec<bool>,
    /// The number of pulses that it must cause on `frame_error`.
    pub(super) errors: usize,
    pub(super) output_bits: usize,
}

impl SymbolicFrame {
    /// `checks_null_bytes` is as for [`Framing::all`].
    pub(super) fn new(
        encoder: &dyn Encoder,
        stimulus: &Stimulus,
        checks_null_bytes: bool,
        rng: &mut Rng,
        algebra: &mut Algebra,
    ) -> Result<Self> {
        let (design, codes) = (encoder.design(), encoder.codes());
        // The number on `s_axis_tdest`, and the code that it stands for.
        let (dest, code) = match stimulus.framing {
            Framing::UnknownCode => (
                rng.usize(codes.len()..codes.len().next_power_of_two()),
                &codes[0],
            ),
            _ => (stimulus.code.number(), &stimulus.code),
        };
        let overrun = if design.needs_last() {
            Framing::Long
        } else {
            Framing::MissingLast
        };
        let framing = match stimulus.framing {
            Framing::UnknownCode | Framing::AfterIllegalControl => {
                [Framing::WellFormed, Framing::Short, overrun][rng.usize(..3)]
            }
            other => other,
        };
        // A frame with no `s_axis_tlast` must have the full length, which a variant may not have.
        let may_vary = stimulus.is_varied && framing != Framing::MissingLast;
        let variant = may_vary.then(|| code.random_variant(rng)).flatten();
        let code = variant.as_deref().unwrap_or(&**code);
        let packet = Packet::new(design, code, framing, checks_null_bytes, rng);

        let message = algebra.fresh(code.input_bits());
        let symbol = |(index, variable)| match code.must_be_zero(index) {
            true => Form::default(),
            false => Form::variable(variable),
        };
        let (data, taken) = cut(
            design,
            message.clone().enumerate().map(symbol).collect(),
            &packet,
        );
        let (mask, taken_mask) = cut(design, constants(code.mask().iter().copied()), &packet);
        let id = algebra.fresh(design.settings.id_bits.unwrap_or(0));
        let id = Vec::from_iter(id.map(Form::variable));
        let values = |&field: &Field| {
            let mut forms = match field.signal {
                Signal::Data => data.clone(),
                Signal::User => mask.clone(),
                Signal::Keep => constants(packet.keep.iter().copied()),
                Signal::Id => id.clone(),
                _ => constants(number_bits(dest, field.width)),
            };
            forms.resize(packet.beats * field.width, Form::Unknown);
            (field, forms)
        };
        let spec = code.specify(
            taken,
            &Vec::from_iter(taken_mask.iter().map(Form::constant)),
            algebra,
        )?;
        let of_number = (codes.len() > 1).then(|| format!("of code {}", code.number()));
        let mut frame = Self {
            code: code.number(),
            variables: FrameVariables {
                message,
                rnti: spec.rnti,
                long_word: (spec.control_word.clone().filter(|word| word.len() > 64))
                    .unwrap_or_default(),
            },
            claim: spec.claim,
            about: code
                .label()
                .map(|label| format!("({})", label.text))
                .or(of_number),
            words: Vec::from_iter(spec.control_word),
            fields: design.input.fields.iter().map(values).collect(),
            lasts: (1..=packet.beats)
                .map(|beat| packet.has_last && beat == packet.beats)
                .collect(),
            errors: usize::from(packet.is_malformed || dest != code.number()),
            output_bits: code.codeword_bits(),
            id,
        };
        match stimulus.framing {
            Framing::AfterIllegalControl => frame.prepend_refused(code, rng.usize(1..=3), rng),
            Framing::AfterIllegalControlLong => {
                frame.prepend_refused(code, rng.usize(LONG_OVERRUN..=2 * LONG_OVERRUN), rng)
            }
            _ => {}
        }
        Ok(frame)
    }

    /// Puts an illegal control word before the frame, with a payload of `beats` unknown beats.
    fn prepend_refused(&mut self, code: &dyn FrameCode, beats: usize, rng: &mut Rng) {
        let mut words = code.refused_words();
        self.words
            .insert(0, words.swap_remove(rng.usize(..words.len())));
        self.errors += 1;
        self.lasts
            .splice(..0, (1..=beats).map(|beat| beat == beats));
        for (field, forms) in &mut self.fields {
            forms.splice(..0, vec![Form::Unknown; beats * field.width]);
        }
    }
}

/// Returns the bits of the frame that are sent, and the frame as the encoder sees it, with zeros for the missing bits.
fn cut(design: &Design, mut forms: Vec<Form>, packet: &Packet) -> (Vec<Form>, Vec<Form>) {
    let (bits, width) = (forms.len(), design.input.data_width());
    let padded = bits.next_multiple_of(width);
    forms.resize(padded, Form::Unknown);
    let mut sent = design.input_layout().rearranged(&forms);
    sent.truncate(packet.accepted_bits);
    let mut taken = sent.clone();
    taken.resize(padded, Form::default());
    taken = design.input_layout().rearranged(&taken);
    taken.truncate(bits);
    (sent, taken)
}
