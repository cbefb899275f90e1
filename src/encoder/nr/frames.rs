//! The frames of 5G NR, and the bits that they must give.

use std::sync::Arc;

use polargen_codes::error::Result;
use polargen_codes::model::Encoded;
use polargen_codes::nr::frame::{L_VALUES, MAX_CELL, field, mask};
use polargen_codes::nr::sizes::Sizes;
use polargen_codes::nr::{self, Channel, Code, samples};
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;
use serde_json::json;

use super::values::Values;
use crate::design::Design;
use crate::design::stages::nr::{NrBuild, speed};
use crate::encoder::frame::{CodeLabel, Frame, FrameCode, FrameSpec, SharedCode, constants};
use crate::encoder::vectors::{Noise, TestVector, worked_message};

/// The bits of a control word that hold A, E, the RNTI and the channel.
const LOWER_HALF: u128 = u64::MAX as u128;

pub(super) struct NrFrameCode {
    build: Arc<NrBuild>,
    code: Code,
    values: Values,
}

impl NrFrameCode {
    pub(super) fn shared(
        build: &Arc<NrBuild>,
        code: Code,
        values: impl Into<Values>,
    ) -> SharedCode {
        Arc::new(Self {
            build: build.clone(),
            code,
            values: values.into(),
        })
    }

    fn word(&self) -> u128 {
        let word = self
            .code
            .full_control_word(&self.values.frame, &self.build.channels);
        word.expect("the frame has been checked against the encoder's channels")
    }

    fn used_bits(&self) -> u128 {
        self.code
            .used_control_bits(&self.values.frame, &self.build.channels)
    }

    /// A control word in which only the bits of `known` have values.
    fn symbolic_word(&self, word: u128, known: u128) -> Vec<Form> {
        let form = |bit: usize| match known >> bit & 1 {
            1 => Form::Constant(word >> bit & 1 == 1),
            _ => Form::Unknown,
        };
        (0..self.build.channels.control_bits()).map(form).collect()
    }

    /// The channel's number, A and E of each word that has one of them wrong.
    fn refused_codes(&self) -> impl Iterator<Item = (u8, (usize, usize))> {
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
        let channels = &self.build.channels;
        let last = (1 << channels.channel_bits()) - 1;
        let absent = Channel::ALL[..last]
            .iter()
            .filter(|other| !channels.contains(other));
        pairs
            .map(move |pair| (channel as u8, pair))
            .chain(absent.map(|&other| (other as u8, other.usual_pair())))
            .chain([(last as u8, (a, e))])
    }

    /// This frame's word with a cell, an SSB index or an L that is out of range, if it uses them.
    fn refused_ssbs(&self) -> Vec<u128> {
        let frame = &self.values.frame;
        let mut wrong = vec![
            (field::C_INIT, MAX_CELL + 1),
            (field::C_INIT, 1 << 30),
            (field::L, L_VALUES.len() as u32),
        ];
        wrong.extend((frame.l_max < 64).then_some((field::SSB_INDEX, frame.l_max.into())));
        wrong.retain(|_| frame.has_ssb(self.code.channel()));
        let words = wrong
            .into_iter()
            .map(|(bits, value)| u128::from(value) << bits.start | self.word() & !mask(bits));
        words.collect()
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
            self.code.encode_frame(payload, &self.values.frame)?,
        ))
    }

    /// Unlike that of the other kinds, this specification is taken from the model, which is affine in the payload, the
    /// RNTI and c_init. Each output bit is its value when all their free bits are zeros, plus those of them that flip it.
    fn specify(&self, payload: Vec<Form>, _: &[bool], algebra: &mut Algebra) -> Result<FrameSpec> {
        let (code, values) = (&self.code, &self.values);
        let (zeros, word) = (vec![false; code.a()], self.word());
        let of_zeros = code.encode_frame(&zeros, &values.frame)?;
        let mut known = constants(of_zeros.iter().copied());
        let mut add = |bit: &Form, flipped: Vec<bool>| {
            for index in (0..code.e()).filter(|&index| flipped[index] != of_zeros[index]) {
                known[index] = known[index].xor(bit);
            }
        };
        for (place, bit) in payload.iter().enumerate() {
            let probe = Vec::from_iter((0..code.a()).map(|index| index == place));
            add(bit, code.encode_frame(&probe, &values.frame)?);
        }

        let is_rnti_free = values.is_rnti_free && code.channel() == Channel::Dci;
        let rnti = algebra.fresh(if is_rnti_free { field::RNTI.len() } else { 0 });
        let c_init = algebra.fresh(values.free_c_init_bits);
        let mut symbolic = self.symbolic_word(word, self.used_bits());
        for (place, variable) in field::RNTI
            .zip(rnti.clone())
            .chain(field::C_INIT.zip(c_init))
        {
            symbolic[place] = Form::variable(variable);
            let probe = nr::Frame::of_control_word(word | 1 << place, &self.build.channels);
            add(&symbolic[place], code.encode_frame(&zeros, &probe)?);
        }
        Ok(FrameSpec {
            claim: Claim::of_bits(known),
            control_word: Some(symbolic),
            rnti,
        })
    }

    fn control_word(&self, noise: u64) -> Option<u128> {
        let noise = u128::from(noise) << 64 | u128::from(noise.rotate_right(14));
        let width = u128::MAX >> (128 - self.build.channels.control_bits());
        Some(self.word() | noise & width & !self.used_bits())
    }

    /// These are the words of the channels that the build lacks, and words that differ from this code's in one field:
    /// by just too much, or in the field's top bit.
    fn refused_words(&self) -> Vec<Vec<Form>> {
        let with_code = |(channel, (a, e)): (u8, (usize, usize))| {
            self.word() & !LOWER_HALF | u128::from(nr::control_word(channel, a as u16, e as u16, 0))
        };
        let words = self
            .refused_codes()
            .map(with_code)
            .chain(self.refused_ssbs());
        let known = self.used_bits() & !mask(field::RNTI);
        words.map(|word| self.symbolic_word(word, known)).collect()
    }

    fn longest_silence(&self, _: &Design) -> usize {
        2 * speed(&self.build, &self.code).changed_latency
    }

    fn neighbour(&self) -> Option<SharedCode> {
        let other = samples::neighbour(&self.code, &self.build.channels)?;
        Some(Self::shared(&self.build, other, self.values))
    }

    fn label(&self) -> Option<CodeLabel> {
        let code = &self.code;
        Some(CodeLabel {
            text: code.to_string(),
            json: json!({ "channel": code.channel(), "a": code.a(), "e": code.e() }),
        })
    }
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
        let mut wrong_length = vector(
            &NrFrameCode::shared(build, code.clone(), Values::plain(&build.channels)),
            &payload,
        )?;
        noise.resize(&mut wrong_length.sent, sent, true);
        vectors.push(TestVector {
            is_malformed: sent != beats,
            ..wrong_length
        });
    }
    vectors.push(TestVector {
        control: Some(
            nr::control_word(
                code.channel() as u8,
                code.a() as u16,
                code.k() as u16 - 1,
                0,
            )
            .into(),
        ),
        is_malformed: true,
        expected_output: None,
        ..vector(worked, &worked_message(&**worked))?
    });
    for code in samples::of_each_rule(&build.channels)? {
        let (payload, rnti) = (noise.bits(code.a(), 4), noise.below(1 << 16) as u16);
        let mut frame = samples::frame(code.channel(), &build.channels, |limit| noise.below(limit));
        frame.rnti = rnti;
        vectors.push(vector(&NrFrameCode::shared(build, code, frame), &payload)?);
    }
    Ok(vectors)
}
