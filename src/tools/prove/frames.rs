//! The frames of a proof: a variable for each message bit, and unknowns wherever the encoder must not look.

use std::ops::Range;

use fastrand::Rng;

use super::algebra::Algebra;
use super::definition::{self, Claim};
use super::form::Form;
use crate::design::Design;
use crate::design::frame::{self, number_bits, rearranged};
use crate::design::hardware::Core;
use crate::design::stage::Field;
use crate::design::stages::nr::timing;
use crate::error::Result;
use crate::nr;

/// What a frame is to be of.
pub(crate) enum Subject {
    /// One of the design's codes, by its number.
    Code(usize),
    /// With an RNTI.
    Nr(Box<nr::Code>, u16),
}

impl Subject {
    /// The clocks for which an encoder may be silent over such a frame.
    pub(super) fn clocks(&self, design: &Design) -> usize {
        match (self, &design.nr) {
            (Self::Nr(code, _), Some(nr)) => 2 * timing::speed(design, nr, code).changed_latency,
            _ => design.latency() + 2 * design.longest_frame_clocks(),
        }
    }
}

/// How the source sends a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    Whole,
    Short,
    /// With no `s_axis_tlast`, or where only that ends a frame, with beats too many.
    Unended,
    /// With a number that has no code, if there is one, or after a control word that is not allowed. It has any of
    /// the other manners too.
    Stray,
}

pub(super) struct Frame {
    pub(super) code: usize,
    /// Those of the message, or with `aligned` input those of every known bit.
    pub(super) variables: Range<usize>,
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
    pub(super) errors: isize,
    pub(super) output_bits: usize,
}

pub(super) fn constants(bits: impl IntoIterator<Item = bool>) -> Vec<Form> {
    bits.into_iter().map(Form::Constant).collect()
}

impl Frame {
    /// With a code at run time, `draws_mask` takes a random mask and length in place of those of the options.
    pub(super) fn new(
        design: &Design,
        subject: &Subject,
        manner: Manner,
        draws_mask: bool,
        rng: &mut Rng,
        algebra: &mut Algebra,
    ) -> Result<Self> {
        let follows_refusal = manner == Manner::Stray;
        let is_stray = manner == Manner::Stray && !design.codes.len().is_power_of_two();
        let manner = match manner {
            Manner::Stray => [Manner::Whole, Manner::Short, Manner::Unended][rng.usize(..3)],
            other => other,
        };
        let code = match subject {
            Subject::Code(code) if !is_stray => *code,
            _ => 0,
        };
        let draws_mask = design.runtime_code && draws_mask && manner != Manner::Unended;
        let mut mask = if draws_mask {
            frame::random_mask(design, rng)
        } else {
            design.codes[code].mask().to_vec()
        };
        let bits = match subject {
            Subject::Nr(code, _) => code.a(),
            Subject::Code(_) if design.runtime_code => mask.len(),
            Subject::Code(_) => design.input.bits[code],
        };

        // A byte stream is cut in bytes, and any other in words. With a code at run time, only a frame of
        // over half the length is completed to the same one.
        let (width, is_bytes) = (
            design.input.data_width(),
            design.hardware.bus_width.is_some(),
        );
        let needs_last = design.needs_last();
        let unit = if is_bytes { 8 } else { width };
        let (units, whole_beats) = (bits.div_ceil(unit), bits.div_ceil(width));
        let fewest = if design.runtime_code {
            1 + units / 2
        } else {
            usize::from(!is_bytes)
        };
        let sent = match manner {
            Manner::Short if fewest < units => {
                [fewest, units - 1, rng.usize(fewest..units)][rng.usize(..3)]
            }
            Manner::Unended if needs_last => units + rng.usize(1..=(width / 4).max(2)),
            _ => units,
        };
        // The last beat of a short packet may have no byte at all.
        let empty_bytes = usize::from(is_bytes && sent < units && (sent == 0 || rng.bool()));
        let beats = ((sent + empty_bytes) * unit).div_ceil(width);

        let variables = algebra.fresh(bits);
        let mut given: Vec<Form> = variables.clone().map(Form::variable).collect();
        if design.hardware.core == Core::TwoPass {
            (0..bits)
                .filter(|&index| !mask[index])
                .for_each(|index| given[index] = Form::default());
        }
        // What travels, and what the encoder makes of it: zeros for all that is missing.
        let cut = |mut forms: Vec<Form>| {
            forms.resize(whole_beats * width, Form::Unknown);
            let mut travelling = rearranged(design, &forms, width);
            travelling.truncate(sent * unit);
            let taken = [&travelling[..], &vec![Form::default(); whole_beats * width]].concat();
            travelling.resize(beats * width, Form::Unknown);
            (
                travelling,
                rearranged(design, &taken[..whole_beats * width], width),
            )
        };
        let (data, mut taken) = cut(given);
        taken.truncate(bits);

        let mut fields = Vec::new();
        for &field in &design.input.fields {
            let mut forms = match field.name {
                "data" => data.clone(),
                "user" => {
                    let (travelling, taken) = cut(constants(mask.iter().copied()));
                    mask = taken.iter().map(Form::constant).collect();
                    travelling
                }
                "keep" => constants((0..beats * field.width).map(|byte| byte < sent)),
                _ => constants(number_bits(
                    if is_stray { design.codes.len() } else { code },
                    field.width,
                )),
            };
            forms.resize(beats * field.width, Form::Unknown);
            fields.push((field, forms));
        }
        let has_last = needs_last || manner != Manner::Unended;
        let (claim, output_bits, about) = match subject {
            Subject::Nr(code, rnti) => (
                super::nr::claim(code, *rnti, &taken)?,
                code.e(),
                Some(format!("({code})")),
            ),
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
            variables,
            claim,
            about,
            words: Vec::new(),
            fields,
            lasts: (1..=beats).map(|beat| has_last && beat == beats).collect(),
            errors: isize::from(is_stray || sent < units || beats > whole_beats),
            output_bits,
        };
        if let Subject::Nr(code, rnti) = subject {
            if follows_refusal {
                super::nr::prepend_refused(&mut frame, code, rng);
            }
            frame.words.push(super::nr::control_word(code, *rnti));
        }
        Ok(frame)
    }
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
