//! The frames of a proof: a variable for each message bit, and unknowns wherever the encoder must not look.

use std::ops::Range;

use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_codes::nr;
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::{self, Claim};
use polargen_symbolic::form::Form;

use super::manner::{Manner, Packet};
use crate::design::Design;
use crate::design::frame::{self, number_bits, rearranged};
use crate::design::hardware::Core;
use crate::design::stage::Field;
use crate::design::stages::nr::timing;

/// What a frame is to be of.
#[derive(Clone)]
pub(crate) enum Subject {
    /// One of the design's codes, by its number.
    Code(usize),
    /// With one RNTI, or else with all at once.
    Nr(Box<nr::Code>, Option<u16>),
}

impl Subject {
    /// The cycles for which an encoder may be silent over such a frame.
    pub(super) fn cycles(&self, design: &Design) -> usize {
        match (self, &design.nr) {
            (Self::Nr(code, _), Some(nr)) => 2 * timing::speed(design, nr, code).changed_latency,
            _ => design.latency() + 2 * design.longest_frame_clocks(),
        }
    }
}

/// One frame of a round, as it is planned.
#[derive(Clone)]
pub(super) struct Turn {
    pub(super) subject: Subject,
    pub(super) manner: Manner,
    /// With a code at run time, whether it has a random mask and length in place of those of the options.
    pub(super) draws_mask: bool,
}

/// The variables that a frame brings.
#[derive(Clone)]
pub(super) struct Variables {
    /// Those of the message, or with `aligned` input those of every known bit.
    pub(super) message: Range<usize>,
    /// Those of the RNTI, the lowest bit first, if it is not fixed.
    pub(super) rnti: Range<usize>,
}

pub(super) struct Frame {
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

pub(super) fn constants(bits: impl IntoIterator<Item = bool>) -> Vec<Form> {
    bits.into_iter().map(Form::Constant).collect()
}

impl Frame {
    /// `checks_null_bytes` is as for [`Manner::all`].
    pub(super) fn new(
        design: &Design,
        turn: &Turn,
        checks_null_bytes: bool,
        rng: &mut Rng,
        algebra: &mut Algebra,
    ) -> Result<Self> {
        let (subject, codes) = (&turn.subject, design.codes.len());
        // The number on `s_axis_tdest`, and the code that it stands for.
        let (dest, code) = match subject {
            _ if turn.manner == Manner::UnknownCode => {
                (rng.usize(codes..codes.next_power_of_two()), 0)
            }
            Subject::Code(code) => (*code, *code),
            Subject::Nr(..) => (0, 0),
        };
        let manner = match turn.manner {
            Manner::UnknownCode | Manner::AfterRefusal => {
                let overrun = if design.needs_last() {
                    Manner::Long
                } else {
                    Manner::Unended
                };
                [Manner::Whole, Manner::Short, overrun][rng.usize(..3)]
            }
            other => other,
        };
        let mut mask = match design.runtime_code && turn.draws_mask && manner != Manner::Unended {
            true => frame::random_mask(design, rng),
            false => design.codes[code].mask().to_vec(),
        };
        let bits = match subject {
            Subject::Nr(code, _) => code.a(),
            Subject::Code(_) if design.runtime_code => mask.len(),
            Subject::Code(_) => design.input.bits[code],
        };
        let packet = Packet::new(design, bits, manner, checks_null_bytes, rng);

        let message = algebra.fresh(bits);
        let mut given: Vec<Form> = message.clone().map(Form::variable).collect();
        if design.hardware.core == Core::TwoPass {
            (0..bits)
                .filter(|&index| !mask[index])
                .for_each(|index| given[index] = Form::default());
        }
        let (data, taken) = cut(design, given, &packet);
        let mut fields = Vec::new();
        for &field in &design.input.fields {
            let mut forms = match field.name {
                "data" => data.clone(),
                "user" => {
                    let (travelling, taken) = cut(design, constants(mask.iter().copied()), &packet);
                    mask = taken.iter().map(Form::constant).collect();
                    travelling
                }
                "keep" => constants(packet.keep.iter().copied()),
                _ => constants(number_bits(dest, field.width)),
            };
            forms.resize(packet.beats * field.width, Form::Unknown);
            fields.push((field, forms));
        }

        let (mut words, mut rnti) = (Vec::new(), 0..0);
        let (claim, output_bits, about) = match subject {
            Subject::Nr(code, given) => {
                let forms;
                (rnti, forms) = super::nr::rnti(code, *given, algebra);
                words.push(super::nr::control_word(code, &forms));
                (
                    super::nr::claim(code, &forms, &taken)?,
                    code.e(),
                    Some(format!("({code})")),
                )
            }
            Subject::Code(_) => (
                claim(design, code, taken, &mask),
                if design.runtime_code {
                    bits
                } else {
                    design.output().bits[code]
                },
                design.several.then(|| format!("of code {code}")),
            ),
        };
        let mut frame = Self {
            code,
            variables: Variables { message, rnti },
            claim,
            about,
            words,
            fields,
            lasts: (1..=packet.beats)
                .map(|beat| packet.has_last && beat == packet.beats)
                .collect(),
            errors: usize::from(packet.is_malformed || dest != code),
            output_bits,
        };
        if let (Subject::Nr(code, _), Some(nr)) = (subject, &design.nr) {
            super::nr::prepend_refused(&mut frame, turn.manner, code, &nr.channels, rng);
        }
        Ok(frame)
    }
}

/// What travels of a frame's bits, and what the encoder makes of that: zeros for all that is missing.
fn cut(design: &Design, mut forms: Vec<Form>, packet: &Packet) -> (Vec<Form>, Vec<Form>) {
    let (bits, width) = (forms.len(), design.input.data_width());
    let padded = bits.next_multiple_of(width);
    forms.resize(padded, Form::Unknown);
    let mut travelling = rearranged(design, &forms, width);
    travelling.truncate(packet.arriving);
    let mut taken = travelling.clone();
    taken.resize(padded, Form::default());
    taken = rearranged(design, &taken, width);
    taken.truncate(bits);
    (travelling, taken)
}

fn claim(design: &Design, code: usize, mut known: Vec<Form>, mask: &[bool]) -> Claim {
    let code = &design.codes[code];
    if design.packed {
        let check = code.crc().map(|crc| definition::check_bits(crc, &known));
        let (mut info, mut frozen) = (
            known.into_iter().chain(check.into_iter().flatten()),
            code.frozen_values().iter(),
        );
        let next = |&is_info: &bool| {
            if is_info {
                info.next()
            } else {
                frozen.next().copied().map(Form::Constant)
            }
        };
        known = mask.iter().filter_map(next).collect();
    }
    known.resize(mask.len(), Form::default());
    let x_is_known = mask
        .iter()
        .map(|&info| info && code.is_systematic())
        .collect();
    Claim { known, x_is_known }
}
