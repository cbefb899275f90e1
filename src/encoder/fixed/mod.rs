//! The encoder of fixed codes: one code, or several among which `s_axis_tdest` chooses.

mod describe;
mod frames;
pub(super) mod rules;

use std::sync::Arc;

use frames::FixedCode;
use polargen_codes::code::Code;
use polargen_codes::error::Result;

use super::frame::SharedCode;
use super::proof::{ProofScope, SpeedTrial};
use super::vectors::TestVector;
use super::wording::Description;
use super::{Coding, Encoder, FrameChoice, RandomCodes};
use crate::design::Design;
use crate::design::cores::{self, CorePlan};
use crate::design::datapath::Datapath;
use crate::design::stages::framer::{self, ValidLengths};
use crate::design::stages::lengths::LengthWires;
use crate::design::stages::reverse::{self, Position};
use crate::design::stages::sending::Sending;
use crate::design::stages::{
    bytes, crc, ids, network, packets, pipeline, resize, reverse_slots, shorten,
};
use crate::design::stream::Handshake;
use crate::options::{Core, Given, Input, Order};
use crate::template::Filled;

pub(super) struct FixedEncoder {
    design: Design,
    codes: Vec<Code>,
    frame_codes: Vec<SharedCode>,
}

impl FixedEncoder {
    pub(super) fn new(codes: &[Code], options: &Given) -> Result<Self> {
        let settings = super::rules::apply(rules::rules, codes, options)?;
        let share =
            |(number, code)| Arc::new(FixedCode::new(number, code, &settings)) as SharedCode;
        let frame_codes: Vec<SharedCode> = codes.iter().enumerate().map(share).collect();
        let datapath = Datapath::new(&settings, &Vec::from_iter(codes.iter().map(Code::n)));
        let input_bits = frame_codes.iter().map(|code| code.input_bits());
        let mut design = Design::new(settings, datapath, input_bits.collect())?;
        add_stages(&mut design, codes)?;
        Ok(Self {
            design,
            codes: codes.to_vec(),
            frame_codes,
        })
    }
}

/// The chain, from `s_axis` to `m_axis`.
fn add_stages(design: &mut Design, codes: &[Code]) -> Result<()> {
    let (settings, datapath) = (design.settings.clone(), design.datapath.clone());
    // Every length is a constant of the code.
    let no_wires = LengthWires::default();
    match design.has_byte_streams() || codes.len() > 1 {
        true => design.add(|input| packets::plan(input, settings.bit_order, no_wires)),
        false => design.add(|input| framer::plan(input, ValidLengths::One, settings.order)),
    }
    design.add(ids::plan_save);
    design.add(|input| resize::plan_input(input, datapath.p, no_wires));
    match cores::plan(design, codes[0].is_systematic())? {
        Some(core) => add_row_stages(design, codes, core)?,
        None => {
            let network = network::plan(design.output(), &datapath, &codes[0], &settings)?;
            design.add(|_| Some(network));
        }
    }
    if let Some(width) = settings.bus_width {
        design.add(|input| resize::plan_output(input, width, no_wires));
        design.add(|input| bytes::plan(input, settings.bit_order, no_wires));
    }
    let shortest = (0..codes.len())
        .map(|code| design.cycles_per_frame(code))
        .min();
    let in_flight = design.frames_in_flight(shortest.unwrap_or(1));
    design.add(|input| ids::plan_restore(input, settings.id_bits, in_flight));
    Ok(())
}

/// The stages from the words of the message to those of the codeword, around a core that encodes a row per cycle.
fn add_row_stages(design: &mut Design, codes: &[Code], core: CorePlan) -> Result<()> {
    let (settings, datapath) = (design.settings.clone(), design.datapath.clone());
    let (is_ascending, sending) = (settings.order == Order::Ascending, Sending::of(codes));
    let is_lengthened = settings.input == Input::Aligned && design.input.bits[0] < codes[0].n();
    let encode = |input: &_| pipeline::plan(input, &settings, &datapath, codes, core);

    let may_run_free =
        is_ascending && settings.core != Core::Paper && !is_lengthened && sending.is_prefix();
    if may_run_free && reverse_slots::fit(design.output(), &datapath, codes) {
        design.add(|input| crc::plan(input, codes, Handshake::FrameCredit));
        design.add(|input| reverse_slots::plan_input(input, &datapath));
        design.add(encode);
        let latency = design.last_stage_latency();
        design.add(|input| reverse_slots::plan_output(input, &datapath, codes, latency));
    } else {
        design.add(|input| crc::plan(input, codes, Handshake::AxiStream));
        if is_ascending {
            design.add(|input| reverse::plan(input, Position::BeforeCore, settings.target));
        }
        if is_lengthened {
            design.add(|input| shorten::plan_input(input, &codes[0]));
        }
        design.add(encode);
        sending.add_lap(design)?;
    }
    sending.add_further_laps(design);
    Ok(())
}

impl Encoder for FixedEncoder {
    fn design(&self) -> &Design {
        &self.design
    }

    fn coding(&self) -> Coding {
        Coding::Codes(self.codes.clone())
    }

    fn codes(&self) -> &[SharedCode] {
        &self.frame_codes
    }

    fn describe(&self) -> Description {
        describe::page(&self.design, &self.codes).description()
    }

    fn datasheet(&self) -> Result<Filled> {
        Ok(describe::page(&self.design, &self.codes).datasheet())
    }

    fn test_vectors(&self) -> Result<Vec<TestVector>> {
        frames::test_vectors(&self.design, &self.frame_codes)
    }

    fn random_codes(&self, choice: &FrameChoice) -> Result<RandomCodes<'_>> {
        let (codes, number) = (&self.frame_codes, choice.number);
        Ok(Box::new(move |rng| {
            Ok(codes[number.unwrap_or_else(|| rng.usize(..codes.len()))].clone())
        }))
    }

    fn proof_scope(&self, choice: &FrameChoice, frames: usize) -> Result<ProofScope> {
        let only = choice.number.filter(|_| self.codes.len() > 1);
        let codes = only.map_or(&self.frame_codes[..], |number| {
            &self.frame_codes[number..=number]
        });
        Ok(ProofScope {
            codes: codes.to_vec(),
            speed_trials: SpeedTrial::of_codes(&self.design, codes, frames),
            inputs: match (only, codes.len()) {
                _ if self.design.settings.input == Input::Aligned => {
                    "every message and all frozen values".to_owned()
                }
                (Some(number), _) => format!("every message of code {number}"),
                (None, 1) => format!("all 2^{} messages", codes[0].message_bits()),
                (None, count) => format!("every message of each of the {count} codes"),
            },
            other_frames: Vec::from_iter(only.map(|_| "the other codes")),
            ..ProofScope::default()
        })
    }
}
