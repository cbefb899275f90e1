//! The encoder of `--runtime-code`, which takes the mask and the length of each frame from the input stream.
//!
//! The code of the options only sets the greatest length, and serves as the example in the datasheet and the tests.

use std::sync::Arc;

use fastrand::Rng;
use polargen_codes::code::Code;
use polargen_codes::error::{Result, refuse};
use polargen_codes::model::{self, Encoded};
use polargen_symbolic::algebra::Algebra;
use polargen_symbolic::definition::Claim;
use polargen_symbolic::form::Form;

use super::code_page::CodePage;
use super::frame::{FrameCode, FrameSpec, SharedCode};
use super::proof::{ProofScope, SpeedTrial};
use super::rules::{self, Offer, SEVERAL};
use super::vectors::{Noise, TestVector, Variant};
use super::wording::{self, Description};
use super::{Coding, Encoder, FrameChoice, RandomCodes};
use crate::design::datapath::Datapath;
use crate::design::stages::framer::{self, ValidLengths};
use crate::design::stages::{ids, pipeline};
use crate::design::stream::Signal;
use crate::design::{Design, cores};
use crate::options::{Core, Given, Input, Order, Settings, given_flags};
use crate::template::Filled;

pub(super) fn rules(codes: &[Code], options: &Given, offer: Offer) -> Result<Settings> {
    let needs_fixed_code = given_flags([
        ("--crc", codes[0].crc().is_some()),
        ("--bus-width", options.bus_width.is_some()),
        (SEVERAL, codes.len() > 1),
        ("--shorten-to", codes[0].is_shortened()),
    ])
    .next();
    if let Some(option) = needs_fixed_code.or(wording::rearranging_option(codes)) {
        refuse!(
            "--runtime-code takes each frame's code from the stream, but {option} needs a fixed code; remove one of them"
        );
    }
    let settings = Settings {
        input: Input::Aligned,
        ..options.or_defaults()
    };
    match settings.core {
        Core::Unrolled => return rules::refuse_unrolled("--runtime-code", offer),
        Core::TwoPass => return rules::refuse_two_pass(),
        Core::Lanes | Core::Paper => rules::check_row_core(codes[0].n(), &settings, offer)?,
    }
    if options.input == Some(Input::Packed) {
        refuse!(
            "--runtime-code cannot be used with --input packed, because placing packed bits needs a fixed code; \
             remove --input"
        );
    }
    if settings.order == Order::Ascending {
        refuse!(
            "--runtime-code needs --order descending, because the buffers of ascending order need frames of one length"
        );
    }
    rules::refuse_others(
        &settings,
        &["runtime_code", "core", "input", "emit_u"],
        "--runtime-code",
    )?;
    Ok(settings)
}

pub(super) struct RuntimeEncoder {
    design: Design,
    example: Arc<StreamedCode>,
    codes: [SharedCode; 1],
}

impl RuntimeEncoder {
    pub(super) fn new(codes: &[Code], options: &Given) -> Result<Self> {
        let settings = rules::apply(rules, codes, options)?;
        let (code, p) = (&codes[0], settings.parallel);
        let datapath = Datapath::new(&settings, &[p, code.n()]);
        let mut design = Design::new(settings.clone(), datapath.clone(), vec![code.n()])?;
        design.input.fields.insert(1, Signal::User.of(p));
        design.add(|input| framer::plan(input, ValidLengths::PowersOfTwo, settings.order));
        design.add(ids::plan_save);
        let core = cores::plan(&design, code.is_systematic())?;
        design.add(|input| pipeline::plan(input, &settings, &datapath, codes, core?));
        // A frame may be a single beat, so every cycle of the latency may hold one.
        let in_flight = design.latency() + 2;
        design.add(|input| ids::plan_restore(input, settings.id_bits, in_flight));

        let example = Arc::new(StreamedCode {
            example: Arc::new(code.clone()),
            p,
            own_mask: None,
        });
        Ok(Self {
            design,
            codes: [example.clone()],
            example,
        })
    }

    fn page(&self) -> CodePage<'_> {
        let (design, code) = (&self.design, &*self.example.example);
        let (p, n, k) = (design.datapath.p, code.n(), code.k());
        CodePage {
            design,
            codes: std::slice::from_ref(code),
            short_size: format!("any mask, N = {p} to {n}"),
            which_code: format!(
                "Any mask, and any length that is a power of two from {p} to N = {n}, selected for each frame"
            ),
            set_rows: Vec::new(),
            input: format!(
                "aligned, with the mask on s_axis_tuser, in up to {}",
                wording::beats(design, &design.input)
            ),
            output: wording::output(design, std::slice::from_ref(code), "up to "),
            example: Some(format!("the ({n}, {k}) code below")),
            speed_scope: [format!(" of the ({n}, {k}) code"), String::new()],
            throughput_scope: ", for that code",
            whose_set: "The encoder stores no information set. The example's set",
            port_meanings: &[(
                "s_axis_tlast",
                "Marks the last beat of a frame. It may be tied low if every frame is N bits long.",
            )],
            implied_options: &["input"],
        }
    }
}

impl Encoder for RuntimeEncoder {
    fn design(&self) -> &Design {
        &self.design
    }

    fn coding(&self) -> Coding {
        Coding::Codes(vec![Code::clone(&self.example.example)])
    }

    fn codes(&self) -> &[SharedCode] {
        &self.codes
    }

    fn describe(&self) -> Description {
        self.page().description()
    }

    fn datasheet(&self) -> Result<Filled> {
        Ok(self.page().datasheet())
    }

    fn test_vectors(&self) -> Result<Vec<TestVector>> {
        let (datapath, mut noise) = (&self.design.datapath, Noise::default());
        let vector = |variant: Variant| {
            let halvings = match variant {
                Variant::MissingLast => 0,
                // Only a frame of four beats or more can end at a length that is no power of two.
                Variant::Short => noise.below(datapath.log_rows.saturating_sub(1).max(1)),
                Variant::Plain | Variant::Unusual => noise.below(datapath.log_rows + 1),
            };
            let data = noise.bits(datapath.n() >> halvings, 4);
            let eighths = 1 + noise.below(7);
            let code = self.example.with_mask(noise.bits(data.len(), eighths));
            variant.apply(&self.design, &code, &data, &mut noise)
        };
        Variant::sequence(&self.design).map(vector).collect()
    }

    fn random_codes(&self, _: &FrameChoice) -> Result<RandomCodes<'_>> {
        Ok(Box::new(|rng| Ok(self.example.with_random_mask(rng))))
    }

    fn proof_scope(&self, _: &FrameChoice, frames: usize) -> Result<ProofScope> {
        Ok(ProofScope {
            codes: self.codes.to_vec(),
            speed_trials: SpeedTrial::of_codes(&self.design, &self.codes, frames),
            inputs: "every input, under the mask of the options and under random masks and lengths"
                .to_owned(),
            other_frames: vec!["other masks"],
            ..ProofScope::default()
        })
    }
}

/// The code of the options, or another mask. With another mask, the whole input counts as the message.
struct StreamedCode {
    example: Arc<Code>,
    p: usize,
    own_mask: Option<Vec<bool>>,
}

impl StreamedCode {
    fn with_mask(&self, mask: Vec<bool>) -> SharedCode {
        Arc::new(Self {
            example: self.example.clone(),
            p: self.p,
            own_mask: Some(mask),
        })
    }

    /// A code of any length and rate. Only a frame of the greatest length uses every bank, so those come most often.
    fn with_random_mask(&self, rng: &mut Rng) -> SharedCode {
        let rows = self.example.n() / self.p;
        let length = self.p * rows.min(1 << rng.u32(0..=rows.ilog2() * 4 / 3));
        let eighths = rng.u8(0..=8);
        self.with_mask((0..length).map(|_| rng.u8(0..8) < eighths).collect())
    }
}

impl FrameCode for StreamedCode {
    fn message_bits(&self) -> usize {
        self.own_mask
            .as_ref()
            .map_or(self.example.message_bits(), Vec::len)
    }

    fn input_bits(&self) -> usize {
        self.mask().len()
    }

    fn codeword_bits(&self) -> usize {
        self.mask().len()
    }

    fn mother_length(&self) -> usize {
        self.mask().len()
    }

    fn input_of(&self, message: &[bool]) -> Result<Vec<bool>> {
        match self.own_mask {
            Some(_) => Ok(message.to_vec()),
            None => self.example.known_bits(message),
        }
    }

    fn expected(&self, input: &[bool], mask: &[bool]) -> Result<Encoded> {
        Ok(model::solve(mask, input, self.example.is_systematic()))
    }

    fn specify(&self, known: Vec<Form>, mask: &[bool], _: &mut Algebra) -> Result<FrameSpec> {
        let x_is_known = mask
            .iter()
            .map(|&info| info && self.example.is_systematic())
            .collect();
        Ok(Claim::new(known, x_is_known).into())
    }

    fn mask(&self) -> &[bool] {
        self.own_mask.as_deref().unwrap_or(self.example.mask())
    }

    /// A frame of half its beats or fewer is completed to a shorter length.
    fn fewest_beats(&self, beats: usize) -> usize {
        beats / 2 + 1
    }

    fn random_variant(&self, rng: &mut Rng) -> Option<SharedCode> {
        Some(self.with_random_mask(rng))
    }
}
