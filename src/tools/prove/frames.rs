//! The frames of a proof: a variable for each message bit, and unknowns wherever the encoder must not look.

use std::ops::Range;

use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;

use super::manner::{FAR_TOO_MANY, Manner, Packet};
use crate::design::Design;
use crate::design::stream::{Field, Signal};
use crate::encoder::Encoder;
use crate::encoder::frame::{FrameCode, SharedCode, constants, number_bits};

/// One frame of a round, as it is planned.
#[derive(Clone)]
pub(super) struct Turn {
    pub(super) code: SharedCode,
    pub(super) manner: Manner,
    /// Whether a [random variant](FrameCode::random_variant) of the code is sent in its place.
    pub(super) is_varied: bool,
}

/// The variables that a frame brings.
#[derive(Clone)]
pub(super) struct Variables {
    /// Those of the message, or with `aligned` input those of every known bit.
    pub(super) message: Range<usize>,
    /// Those of the RNTI, the lowest bit first, if it is not fixed.
    pub(super) rnti: Range<usize>,
}

pub(super) struct SymbolicFrame {
    pub(super) code: usize,
    pub(super) variables: Variables,
    pub(super) claim: Claim,
    /// What the failure of this frame is said to be of, if that can differ.
    pub(super) about: Option<String>,
    /// The control words that come with it.
    pub(super) words: Vec<Vec<Form>>,
    /// Each field of the input, with its value in one beat after another.
    pub(super) fields: Vec<(Field, Vec<Form>)>,
    /// For each beat, `s_axis_tlast`.
    pub(super) lasts: Vec<bool>,
    /// The pulses on `frame_error` that it costs.
    pub(super) errors: usize,
    pub(super) output_bits: usize,
}

impl SymbolicFrame {
    /// `checks_null_bytes` is as for [`Manner::all`].
    pub(super) fn new(
        encoder: &dyn Encoder,
        turn: &Turn,
        checks_null_bytes: bool,
        rng: &mut Rng,
        algebra: &mut Algebra,
    ) -> Result<Self> {
        let (design, codes) = (encoder.design(), encoder.codes());
        // The number on `s_axis_tdest`, and the code that it stands for.
        let (dest, code) = match turn.manner {
            Manner::UnknownCode => (
                rng.usize(codes.len()..codes.len().next_power_of_two()),
                &codes[0],
            ),
            _ => (turn.code.number(), &turn.code),
        };
        let overrun = if design.needs_last() {
            Manner::Long
        } else {
            Manner::Unended
        };
        let manner = match turn.manner {
            Manner::UnknownCode | Manner::AfterRefusal => {
                [Manner::Whole, Manner::Short, overrun][rng.usize(..3)]
            }
            other => other,
        };
        // A frame with no `s_axis_tlast` must have the full length, which a variant may not have.
        let may_vary = turn.is_varied && manner != Manner::Unended;
        let variant = may_vary.then(|| code.random_variant(rng)).flatten();
        let code = variant.as_deref().unwrap_or(&**code);
        let packet = Packet::new(design, code, manner, checks_null_bytes, rng);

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
        let values = |&field: &Field| {
            let mut forms = match field.signal {
                Signal::Data => data.clone(),
                Signal::User => mask.clone(),
                Signal::Keep => constants(packet.keep.iter().copied()),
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
            variables: Variables {
                message,
                rnti: spec.rnti,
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
        };
        match turn.manner {
            Manner::AfterRefusal => frame.prepend_refused(code, rng.usize(1..=3), rng),
            Manner::AfterLongRefusal => {
                frame.prepend_refused(code, rng.usize(FAR_TOO_MANY..=2 * FAR_TOO_MANY), rng)
            }
            _ => {}
        }
        Ok(frame)
    }

    /// Puts a control word that is not allowed before the frame, with a payload of `beats` unknown beats.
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

/// What travels of a frame's bits, and what the encoder makes of that: zeros for all that is missing.
fn cut(design: &Design, mut forms: Vec<Form>, packet: &Packet) -> (Vec<Form>, Vec<Form>) {
    let (bits, width) = (forms.len(), design.input.data_width());
    let padded = bits.next_multiple_of(width);
    forms.resize(padded, Form::Unknown);
    let mut travelling = design.beat_layout().rearranged(&forms);
    travelling.truncate(packet.arriving);
    let mut taken = travelling.clone();
    taken.resize(padded, Form::default());
    taken = design.beat_layout().rearranged(&taken);
    taken.truncate(bits);
    (travelling, taken)
}
