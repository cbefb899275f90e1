//! Proves an encoder's RTL right for every message and every state at power-up.
//!
//! With the handshake fixed, an encoder is affine over GF(2) in its data. So the netlist is simulated with
//! each signal a constant plus a set of message bits, and the outputs are held against the definition of
//! the code. One such round covers all messages, for its pattern of stalls.

mod frames;
mod manner;
mod origin;
mod outputs;
mod readers;
mod round;
mod sensitivity;
mod source;
mod speed;
mod structure;
mod traffic;
mod yosys;

use std::path::Path;

use fastrand::Rng;
use origin::Origin;
use polargen_codes::error::{Error, Result, refuse};
use polargen_symbolic::netlist::Netlist;
use readers::{Doubt, Reader};
use round::Round;
use serde::Serialize;
use speed::Figure;
use traffic::{RoundSize, Traffic};

use crate::design::Design;
use crate::encoder::Encoder;
use crate::encoder::proof::{ProofScope, SpeedTrial};
use crate::tools::Status;
use crate::tools::sources::Sources;

/// A bit of memory holds up to N/8 bytes, and an encoder has a few times N of them.
const MOST_LENGTH: usize = 1 << 15;

pub(crate) struct Request<'a> {
    pub(crate) sources: &'a Sources,
    /// The bundle that those come from, unless they are the design's own.
    pub(crate) existing: Option<&'a Path>,
    pub(crate) scope: &'a ProofScope,
    /// Those of each round.
    pub(crate) frames: Option<usize>,
    pub(crate) ignores_speed: bool,
    pub(crate) seed: u64,
}

#[derive(Default)]
pub(crate) struct Proof {
    /// That of the RTL as synthesis reads it, if it is one that can be proved.
    pub(crate) size: Option<Size>,
    /// Those that have passed, without the timed ones.
    pub(crate) rounds: Vec<Passed>,
    /// The datasheet's figures that the RTL keeps, or why it is not held to them.
    pub(crate) speed: Vec<Figure>,
    pub(crate) untimed: Option<String>,
    /// Whether a simulator reads the RTL otherwise than synthesis, and that reading is proved as well.
    pub(crate) has_second_reading: bool,
    pub(crate) doubts: Vec<Doubt>,
    pub(crate) failure: Option<Failure>,
}

#[derive(Serialize)]
pub(crate) struct Size {
    pub(crate) gates: usize,
    pub(crate) flip_flops: usize,
    pub(crate) memories: usize,
}

#[derive(Serialize)]
pub(crate) struct Passed {
    pub(crate) name: String,
    pub(crate) frames: usize,
    pub(crate) cycles: usize,
}

pub(crate) struct Failure {
    /// Whether the RTL is shown to be wrong. Otherwise it is only not proved.
    pub(crate) is_wrong: bool,
    pub(crate) reason: String,
    /// The frames that show it. All other frames are zeros.
    pub(crate) inputs: Vec<FailingInput>,
}

pub(crate) struct FailingInput {
    pub(crate) frame: usize,
    pub(crate) bits: Vec<bool>,
    /// That of a DCI, unless the user has fixed it.
    pub(crate) rnti: Option<u16>,
}

type Verdict<T = ()> = std::result::Result<T, Failure>;

impl Failure {
    fn wrong(reason: String) -> Self {
        Self {
            is_wrong: true,
            reason,
            inputs: Vec::new(),
        }
    }

    fn undecided(reason: String) -> Self {
        Self {
            is_wrong: false,
            ..Self::wrong(reason)
        }
    }

    fn within(self, context: &str) -> Self {
        let reason = format!("{context}, {}", self.reason);
        Self { reason, ..self }
    }
}

pub(crate) fn check_length(n: usize) -> Result<()> {
    if n > MOST_LENGTH {
        refuse!(
            "prove takes N up to {MOST_LENGTH}, as its memory grows with N squared; check N = {n} with sim"
        );
    }
    Ok(())
}

/// The frames of a round: those that the user asks for, or else the usual number for this design.
pub(crate) fn frames_per_round(design: &Design, given: Option<usize>) -> usize {
    given.unwrap_or(RoundSize::new(design, given).usual)
}

pub(crate) fn prove(encoder: &dyn Encoder, request: &Request, status: Status) -> Result<Proof> {
    let design = encoder.design();
    let origin = Origin::of(design, request.existing, request.sources);
    let mut proof = Proof {
        untimed: request
            .ignores_speed
            .then(|| "--ignore-speed is given".to_owned())
            .or(origin.untimed),
        doubts: readers::doubts(request.sources),
        ..Proof::default()
    };
    if design.has_byte_streams() && !origin.checks_null_bytes {
        proof.doubts.push(Doubt {
            warning: "the RTL of polargen 0.1.0 does not flag a null byte inside a message, and flags an empty \
                      beat after a whole one; gen writes RTL that has both right"
                .to_owned(),
            left_out: "null bytes and empty beats".to_owned(),
        });
    }
    let plan = ProofPlan::new(
        encoder,
        request,
        origin.checks_null_bytes,
        proof.untimed.is_none(),
    );

    let [synthesized, simulated] =
        [Reader::Synthesis, Reader::Simulator].map(|reader| reader.reading(request.sources));
    let netlist = yosys::read(design, &synthesized, status)?;
    let verdict = netlist.and_then(|netlist| plan.check(&netlist, &mut proof, status));
    proof.failure = verdict.and_then(|()| sensitivity::check(&simulated)).err();
    if proof.failure.is_some() || simulated == synthesized {
        return Ok(proof);
    }
    match yosys::read(design, &simulated, status) {
        Ok(netlist) => {
            let verdict =
                netlist.and_then(|netlist| plan.check(&netlist, &mut Proof::default(), status));
            proof.has_second_reading = verdict.is_ok();
            proof.failure = verdict
                .err()
                .map(|failure| failure.within("as a simulator reads the RTL"));
        }
        Err(Error::Tool(reason)) => proof.doubts.push(Doubt {
            warning: format!(
                "the RTL has parts that only a simulator reads, and on those {reason}"
            ),
            left_out: "the parts of the RTL that only a simulator reads".to_owned(),
        }),
        Err(other) => return Err(other),
    }
    Ok(proof)
}

/// All that a netlist is put through.
struct ProofPlan<'a> {
    encoder: &'a dyn Encoder,
    rounds: Vec<Traffic>,
    trials: &'a [SpeedTrial],
    checks_null_bytes: bool,
    rng: Rng,
}

impl<'a> ProofPlan<'a> {
    fn new(
        encoder: &'a dyn Encoder,
        request: &Request<'a>,
        checks_null_bytes: bool,
        is_timed: bool,
    ) -> Self {
        let (mut rng, frames) = (
            Rng::with_seed(request.seed),
            RoundSize::new(encoder.design(), request.frames),
        );
        Self {
            encoder,
            rounds: traffic::rounds(
                encoder.design(),
                &request.scope.codes,
                frames,
                checks_null_bytes,
                &mut rng,
            ),
            trials: if is_timed {
                &request.scope.speed_trials
            } else {
                &[]
            },
            checks_null_bytes,
            rng,
        }
    }

    /// Notes in `proof` what has passed.
    fn check(&self, netlist: &Netlist, proof: &mut Proof, status: Status) -> Verdict {
        let (design, rng) = (self.encoder.design(), &mut self.rng.clone());
        proof.size = Some(Size {
            gates: netlist.steps.len(),
            flip_flops: netlist.flip_flops.len(),
            memories: netlist.memories.len(),
        });
        structure::check_ports(design, netlist)?;
        structure::check_reset(netlist)?;

        let mut run = |traffic: &Traffic| {
            let (frames, mut told) = (traffic.turns.len(), None);
            let mut tell = |done| {
                if told.replace(done) != Some(done) {
                    status(&format!("{}, frame {done} of {frames}", traffic.name));
                }
            };
            let times = Round::new(self.encoder, netlist, self.checks_null_bytes, rng)
                .run(traffic, &mut tell);
            times.map_err(|failure| failure.within(&traffic.name))
        };
        for traffic in &self.rounds {
            proof.rounds.push(Passed {
                name: traffic.name.clone(),
                frames: traffic.turns.len(),
                cycles: run(traffic)?.cycles,
            });
        }
        structure::check_paths(design, netlist)?;
        for trial in self.trials {
            proof
                .speed
                .extend(speed::judge(trial, &run(&speed::traffic(trial))?)?);
        }
        Ok(())
    }
}
