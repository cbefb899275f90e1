//! What a proof of the 5G NR chain adds: control words, and a claim that is taken from the model.

use std::collections::VecDeque;
use std::iter::repeat;

use fastrand::Rng;

use super::definition::Claim;
use super::form::Form;
use super::frames::{Frame, constants};
use super::machine::Machine;
use crate::design::top::CONTROL_BITS;
use crate::error::Result;
use crate::nr::{self, CONTROL_BITS_USED, Channel, Code};

/// The source of the control stream.
#[derive(Default)]
pub(super) struct Control {
    /// Those that have not been taken.
    pub(super) words: VecDeque<Vec<Form>>,
    offers: bool,
}

impl Control {
    /// Sets the stream for a clock. A slow source is often later with a word than with its payload.
    pub(super) fn drive(&mut self, machine: &mut Machine, is_slow: bool, rng: &mut Rng) {
        self.offers |= !self.words.is_empty() && (!is_slow || rng.u8(..64) == 0);
        let word = self
            .words
            .front()
            .filter(|_| self.offers)
            .into_iter()
            .flatten();
        machine.drive(
            "s_axis_ctrl_tdata",
            word.cloned().chain(repeat(Form::Unknown)),
        );
        machine.drive("s_axis_ctrl_tvalid", [Form::Constant(self.offers)]);
    }

    /// The encoder is ready for a word.
    pub(super) fn take(&mut self) {
        if std::mem::take(&mut self.offers) {
            self.words.pop_front();
        }
    }
}

/// The model is affine too. So each output bit is its value for a payload of zeros, plus the payload bits that flip it.
pub(super) fn claim(code: &Code, rnti: u16, payload: &[Form]) -> Result<Claim> {
    let mut probe = vec![false; code.a()];
    let of_zeros = code.encode(&probe, rnti)?;
    let mut known = constants(of_zeros.iter().copied());
    for (place, bit) in payload.iter().enumerate() {
        probe[place] = true;
        let flipped = code.encode(&probe, rnti)?;
        probe[place] = false;
        for index in (0..code.e()).filter(|&index| flipped[index] != of_zeros[index]) {
            known[index] = known[index].xor(bit);
        }
    }
    known.resize(code.e().next_power_of_two(), Form::default());
    Ok(Claim {
        x_is_known: vec![true; known.len()],
        known,
    })
}

/// The word, with unknowns in the bits that the encoder must ignore.
pub(super) fn control_word(code: &Code, rnti: u16) -> Vec<Form> {
    let mut word = forms(code.control_word(rnti));
    if code.channel() != Channel::Dci {
        word[32..48].fill(Form::Unknown);
    }
    word
}

/// Puts a word that differs from the code's in one field, and is not allowed, before the frame. Its payload is unknown.
pub(super) fn prepend_refused(frame: &mut Frame, code: &Code, rng: &mut Rng) {
    let (channel, a, e) = (code.channel() as u8, code.a() as u16, code.e() as u16);
    let fields = [
        (3, a, e),
        (channel, 0, e),
        (channel, a | 0x8000, e),
        (channel, a, a),
        (channel, a, e | 0x8000),
    ];
    let (channel, a, e) = fields[rng.usize(..fields.len())];
    frame.words.push(forms(nr::control_word(channel, a, e, 0)));
    frame.errors += 1;

    let beats = rng.usize(1..=3);
    frame
        .lasts
        .splice(..0, (1..=beats).map(|beat| beat == beats));
    for (field, forms) in &mut frame.fields {
        forms.splice(..0, vec![Form::Unknown; beats * field.width]);
    }
}

fn forms(word: u64) -> Vec<Form> {
    let mut forms = constants((0..CONTROL_BITS_USED).map(|bit| word >> bit & 1 == 1));
    forms.resize(CONTROL_BITS, Form::Unknown);
    forms
}
