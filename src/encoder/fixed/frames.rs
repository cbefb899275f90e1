//! The frames of a fixed code, and the bits that they must give.

use polargen_codes::code::Code;
use polargen_codes::error::Result;
use polargen_codes::model::Encoded;
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::{self, Claim};
use polargen_symbolic::form::Form;

use crate::design::Design;
use crate::encoder::frame::{FrameCode, FrameSpec, SharedCode};
use crate::encoder::vectors::{Noise, TestVector, Variant};
use crate::options::{Core, Input, Settings};

pub(super) struct FixedCode {
    number: usize,
    code: Code,
    is_packed: bool,
    /// The two-pass core takes no frozen values.
    needs_frozen_zeros: bool,
}

impl FixedCode {
    pub(super) fn new(number: usize, code: &Code, settings: &Settings) -> Self {
        Self {
            number,
            code: code.clone(),
            is_packed: settings.input == Input::Packed,
            needs_frozen_zeros: settings.core == Core::TwoPass,
        }
    }
}

impl FrameCode for FixedCode {
    fn message_bits(&self) -> usize {
        self.code.message_bits()
    }

    fn input_bits(&self) -> usize {
        if self.is_packed {
            self.message_bits()
        } else {
            self.code.rate_matching().u_bits()
        }
    }

    fn codeword_bits(&self) -> usize {
        self.code.codeword_bits()
    }

    fn mother_length(&self) -> usize {
        self.code.n()
    }

    fn input_of(&self, message: &[bool]) -> Result<Vec<bool>> {
        match self.is_packed {
            true => Ok(message.to_vec()),
            false => Ok(self.code.known_bits(message)?[..self.input_bits()].to_vec()),
        }
    }

    fn expected(&self, input: &[bool], _: &[bool]) -> Result<Encoded> {
        if self.is_packed {
            return self.code.encode(input);
        }
        let mut known = input.to_vec();
        known.resize(self.code.n(), false);
        Ok(self.code.complete(&known))
    }

    /// This follows the definition of the code, and must not call the model, which it is a check on.
    fn specify(&self, mut known: Vec<Form>, _: &[bool], _: &mut Algebra) -> Result<FrameSpec> {
        let (code, mask) = (&self.code, self.code.mask());
        if self.is_packed {
            let check = code.crc().map(|crc| definition::check_bits(crc, &known));
            let mut info = known.into_iter().chain(check.into_iter().flatten());
            let mut frozen = code.frozen_values().iter().copied().map(Form::Constant);
            let next = |&is_info: &bool| if is_info { info.next() } else { frozen.next() };
            known = mask.iter().filter_map(next).collect();
        }
        known.resize(mask.len(), Form::default());
        let x_is_known = mask
            .iter()
            .map(|&info| info && code.is_systematic())
            .collect();
        let claim = Claim::new(known, x_is_known);
        Ok(match code.sends_prefix() {
            true => claim,
            false => claim.sending(&definition::sent_indices(code)),
        }
        .into())
    }

    fn number(&self) -> usize {
        self.number
    }

    fn must_be_zero(&self, index: usize) -> bool {
        self.needs_frozen_zeros && !self.code.mask()[index]
    }
}

/// Random frames of each variant in turn, and then a plain frame of every code but the first.
pub(super) fn test_vectors(design: &Design, codes: &[SharedCode]) -> Result<Vec<TestVector>> {
    let mut noise = Noise::default();
    let random = Variant::sequence(design).map(|variant| (variant, None));
    let of_others = (1..codes.len()).map(|number| (Variant::Plain, Some(number)));
    let vector = |(variant, number): (Variant, Option<usize>)| {
        let number = number.unwrap_or_else(|| {
            if codes.len() > 1 {
                noise.below(codes.len())
            } else {
                0
            }
        });
        let code = &codes[if variant.has_unknown_code(design) {
            0
        } else {
            number
        }];
        let mut data = noise.bits(
            code.input_bits()
                .next_multiple_of(design.input.data_width()),
            4,
        );
        let has_own_frozen_values =
            variant == Variant::Unusual && design.settings.core != Core::TwoPass;
        if design.settings.input == Input::Aligned && !has_own_frozen_values {
            data = code.input_of(&data[..code.message_bits()])?;
        }
        variant.apply(design, code, &data, &mut noise)
    };
    random.chain(of_others).map(vector).collect()
}
