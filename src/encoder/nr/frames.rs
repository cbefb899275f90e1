//! The frames of 5G NR, and the bits that they must give.

use std::ops::Range;
use std::sync::Arc;

use polargen_codes::error::Result;
use polargen_codes::model::Encoded;
use polargen_codes::nr::sizes::Sizes;
use polargen_codes::nr::{self, CONTROL_BITS_USED, Channel, Code, samples};
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;
use serde_json::json;

use crate::design::Design;
use crate::design::port::CONTROL_BITS;
use crate::design::stages::nr::{NrBuild, speed};
use crate::encoder::frame::{
    CodeLabel, Frame, FrameCode, FrameSpec, SharedCode, constants, number_bits,
};
use crate::encoder::vectors::{Noise, TestVector, worked_message};

/// Where the RNTI lies in a control word.
const RNTI: Range<usize> = 32..48;
const CHANNELS: [Channel; 3] = [Channel::Dci, Channel::Pbch, Channel::Uci];

pub(super) struct NrFrameCode {
    build: Arc<NrBuild>,
    code: Code,
    /// If there is none, a proof covers every RNTI at once, and a simulation sends 0.
    rnti: Option<u16>,
}

impl NrFrameCode {
    pub(super) fn shared(build: &Arc<NrBuild>, code: Code, rnti: Option<u16>) -> SharedCode {
        Arc::new(Self {
            build: build.clone(),
            code,
            rnti,
        })
    }
}

impl FrameCode for NrFrameCode {
    fn message_bits(&self) -> usize {
        self.code.a()
    }

    fn input_bits(&self) -> usize {
        self.code.a()
    }

    fn codeword_bits(&self) -> usize {
        self.code.e()
    }

    fn mother_length(&self) -> usize {
        self.code.n()
    }

    fn input_of(&self, payload: &[bool]) -> Result<Vec<bool>> {
        Ok(payload.to_vec())
    }

    fn expected(&self, payload: &[bool], _: &[bool]) -> Result<Encoded> {
        Ok(Encoded::of_codeword(
            self.code.encode(payload, self.rnti.unwrap_or(0))?,
        ))
    }

    /// Unlike that of the other kinds, this specification is taken from the model, which is affine in the payload and
    /// the RNTI. Each output bit is its value when both are zeros, plus those bits of either that flip it.
    fn specify(&self, payload: Vec<Form>, _: &[bool], algebra: &mut Algebra) -> Result<FrameSpec> {
        let code = &self.code;
        let (variables, rnti) = match self.rnti {
            _ if code.channel() != Channel::Dci => (0..0, Vec::new()),
            Some(rnti) => (0..0, constants(number_bits(rnti.into(), RNTI.len()))),
            None => {
                let variables = algebra.fresh(RNTI.len());
                (variables.clone(), variables.map(Form::variable).collect())
            }
        };
        let of_zeros = code.encode(&vec![false; code.a()], 0)?;
        let mut known = constants(of_zeros.iter().copied());
        for (place, bit) in payload.iter().chain(&rnti).enumerate() {
            let probe = Vec::from_iter((0..code.a()).map(|index| index == place));
            let flipped = code.encode(
                &probe,
                place.checked_sub(code.a()).map_or(0, |bit| 1 << bit),
            )?;
            for index in (0..code.e()).filter(|&index| flipped[index] != of_zeros[index]) {
                known[index] = known[index].xor(bit);
            }
        }
        let mut word = symbolic_word(code.control_word(0));
        word[RNTI][..rnti.len()].clone_from_slice(&rnti);
        Ok(FrameSpec {
            claim: Claim::of_bits(known),
            control_word: Some(word),
            rnti: variables,
        })
    }

    fn control_word(&self, noise: u64) -> Option<u64> {
        Some(self.code.control_word(self.rnti.unwrap_or(0)) | noise << CONTROL_BITS_USED)
    }

    /// These are the words of the channels that the build lacks, and words that differ from this code's in one field:
    /// by just too much, or in the field's top bit.
    fn refused_words(&self) -> Vec<Vec<Form>> {
        let (channel, a, e) = (self.code.channel(), self.code.a(), self.code.e());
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
        let absent = CHANNELS
            .into_iter()
            .filter(|other| !self.build.channels.contains(other));
        let fields = pairs
            .map(|pair| (channel as u8, pair))
            .chain(absent.map(|other| (other as u8, other.usual_pair())))
            .chain([(CHANNELS.len() as u8, (a, e))]);
        let words =
            fields.map(|(channel, (a, e))| nr::control_word(channel, a as u16, e as u16, 0));
        words.map(symbolic_word).collect()
    }

    fn longest_silence(&self, _: &Design) -> usize {
        2 * speed(&self.build, &self.code).changed_latency
    }

    fn neighbour(&self) -> Option<SharedCode> {
        let other = samples::neighbour(&self.code, &self.build.channels)?;
        Some(Self::shared(&self.build, other, self.rnti))
    }

    fn label(&self) -> Option<CodeLabel> {
        let code = &self.code;
        Some(CodeLabel {
            text: code.to_string(),
            json: json!({ "channel": code.channel(), "a": code.a(), "e": code.e() }),
        })
    }
}

/// A control word in which the RNTI and the unused bits are unknown.
fn symbolic_word(word: u64) -> Vec<Form> {
    let mut forms = constants((0..CONTROL_BITS_USED).map(|bit| word >> bit & 1 == 1));
    forms.resize(CONTROL_BITS, Form::Unknown);
    forms[RNTI].fill(Form::Unknown);
    forms
}

/// The worked code with a payload that is too short, with one that is too long, and with an E that is too small. Then
/// comes a sample of each rule of the chain.
pub(super) fn test_vectors(
    design: &Design,
    build: &Arc<NrBuild>,
    worked: &SharedCode,
) -> Result<Vec<TestVector>> {
    let (mut noise, code, width) = (Noise::default(), &build.code, design.input.data_width());
    let vector = |code: &SharedCode, payload: &[bool]| {
        Frame::of_input(design, &**code, payload).map(TestVector::from)
    };
    let (mut vectors, beats) = (Vec::new(), code.a().div_ceil(width));
    for sent in [beats.div_ceil(2), beats + 2] {
        let mut payload = noise.bits(code.a().min(sent * width), 4);
        payload.resize(code.a(), false);
        let mut wrong_length = vector(&NrFrameCode::shared(build, code.clone(), None), &payload)?;
        noise.resize(&mut wrong_length.sent, sent, true);
        vectors.push(TestVector {
            is_malformed: sent != beats,
            ..wrong_length
        });
    }
    vectors.push(TestVector {
        control: Some(nr::control_word(
            code.channel() as u8,
            code.a() as u16,
            code.k() as u16 - 1,
            0,
        )),
        is_malformed: true,
        expected_output: None,
        ..vector(worked, &worked_message(&**worked))?
    });
    for code in samples::of_each_rule(&build.channels)? {
        let (payload, rnti) = (noise.bits(code.a(), 4), noise.below(1 << 16) as u16);
        vectors.push(vector(
            &NrFrameCode::shared(build, code, Some(rnti)),
            &payload,
        )?);
    }
    Ok(vectors)
}
