//! What a proof of the 5G NR chain adds: control words, and a claim that is taken from the model.

use std::ops::Range;

use fastrand::Rng;
use polargen_codes::error::Result;
use polargen_codes::nr::sizes::Sizes;
use polargen_codes::nr::{self, CONTROL_BITS_USED, Channel, Code};
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;

use super::frames::{Frame, constants};
use super::manner::{FAR_TOO_MANY, Manner};
use crate::design::frame::number_bits;
use crate::design::top::CONTROL_BITS;

/// Where the RNTI lies in a control word.
const RNTI: Range<usize> = 32..48;
const CHANNELS: [Channel; 3] = [Channel::Dci, Channel::Pbch, Channel::Uci];

/// The bits of a frame's RNTI, and the variables among them. Only a DCI has any.
pub(super) fn rnti(
    code: &Code,
    given: Option<u16>,
    algebra: &mut Algebra,
) -> (Range<usize>, Vec<Form>) {
    match given {
        _ if code.channel() != Channel::Dci => (0..0, Vec::new()),
        Some(rnti) => (0..0, constants(number_bits(rnti.into(), RNTI.len()))),
        None => {
            let variables = algebra.fresh(RNTI.len());
            (variables.clone(), variables.map(Form::variable).collect())
        }
    }
}

/// The model is affine in the payload and in the RNTI. So each output bit is its value where both are zeros, plus
/// the bits of either that flip it.
pub(super) fn claim(code: &Code, rnti: &[Form], payload: &[Form]) -> Result<Claim> {
    let of_zeros = code.encode(&vec![false; code.a()], 0)?;
    let mut known = constants(of_zeros.iter().copied());
    for (place, bit) in payload.iter().chain(rnti).enumerate() {
        let probe = Vec::from_iter((0..code.a()).map(|index| index == place));
        let flipped = code.encode(
            &probe,
            place.checked_sub(code.a()).map_or(0, |bit| 1 << bit),
        )?;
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
pub(super) fn control_word(code: &Code, rnti: &[Form]) -> Vec<Form> {
    let mut word = forms(code.control_word(0));
    word[RNTI][..rnti.len()].clone_from_slice(rnti);
    word
}

/// If the manner asks for it, puts a word that is not allowed before the frame. Its payload is unknown.
pub(super) fn prepend_refused(
    frame: &mut Frame,
    manner: Manner,
    code: &Code,
    built: &[Channel],
    rng: &mut Rng,
) {
    let beats = match manner {
        Manner::AfterRefusal => rng.usize(1..=3),
        Manner::AfterLongRefusal => rng.usize(FAR_TOO_MANY..=2 * FAR_TOO_MANY),
        _ => return,
    };
    let words = refused_words(code, built);
    frame
        .words
        .insert(0, forms(words[rng.usize(..words.len())]));
    frame.errors += 1;
    frame
        .lasts
        .splice(..0, (1..=beats).map(|beat| beat == beats));
    for (field, forms) in &mut frame.fields {
        forms.splice(..0, vec![Form::Unknown; beats * field.width]);
    }
}

/// Words of the channels that the build lacks, and words that differ from the code's in one field: by just too much,
/// or in its top bit.
fn refused_words(code: &Code, built: &[Channel]) -> Vec<u64> {
    let (channel, a, e) = (code.channel(), code.a(), code.e());
    let is_refused = |&(a, e): &(usize, usize)| Sizes::new(channel, a, e).is_err();
    let borders = [
        (0..a).rev().map(|a| (a, e)).find(is_refused),
        (a..).map(|a| (a, e)).find(is_refused),
        (0..e).rev().map(|e| (a, e)).find(is_refused),
        (e..).map(|e| (a, e)).find(is_refused),
    ];
    let pairs = borders
        .into_iter()
        .flatten()
        .chain([(a | 0x8000, e), (a, e | 0x8000)]);
    let absent = CHANNELS.into_iter().filter(|other| !built.contains(other));
    let fields = pairs
        .map(|pair| (channel as u8, pair))
        .chain(absent.map(|other| (other as u8, other.usual_pair())))
        .chain([(CHANNELS.len() as u8, (a, e))]);
    fields
        .map(|(channel, (a, e))| nr::control_word(channel, a as u16, e as u16, 0))
        .collect()
}

/// The RNTI and the unused bits are unknown.
fn forms(word: u64) -> Vec<Form> {
    let mut forms = constants((0..CONTROL_BITS_USED).map(|bit| word >> bit & 1 == 1));
    forms.resize(CONTROL_BITS, Form::Unknown);
    forms[RNTI].fill(Form::Unknown);
    forms
}
