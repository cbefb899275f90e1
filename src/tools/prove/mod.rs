//! Proves that an encoder's RTL is correct for every message and every power-up state.
//!
//! For a fixed pattern of handshakes, an encoder is affine over GF(2) in its data. So the netlist is simulated
//! symbolically, with each signal a constant plus a set of message bits, and the outputs are checked against the
//! definition of the code. One such round covers all messages for its pattern of stalls.

mod frames;
mod framing;
mod outputs;
mod provenance;
mod round;
mod sensitivity;
mod source;
mod speed;
mod structure;
mod traffic;
mod views;
mod yosys;

use std::path::Path;

use fastrand::Rng;
use polargen_code_files::export::bit_line;
use polargen_codes::error::{Error, Result, refuse};
use polargen_symbolic::netlist::Netlist;
use provenance::Provenance;
use round::Round;
use serde::Serialize;
use speed::Figure;
use traffic::{RoundSize, Traffic};
use views::{Caveat, RtlView};

use crate::design::Design;
use crate::encoder::Encoder;
use crate::encoder::proof::{ProofScope, SpeedTrial};
use crate::tools::Status;
use crate::tools::sources::Sources;

/// The symbolic value of one bit of state takes up to N/8 bytes, and an encoder has a few times N such bits.
const MAX_LENGTH: usize = 1 << 15;

pub(crate) struct Request<'a> {
    pub(crate) sources: &'a Sources,
    /// The bundle that the sources come from, unless they were generated from the options.
    pub(crate) existing: Option<&'a Path>,
    pub(crate) scope: &'a ProofScope,
    /// The number of frames in each round.
    pub(crate) frames: Option<usize>,
    pub(crate) ignores_speed: bool,
    pub(crate) seed: u64,
}

#[derive(Default)]
pub(crate) struct Proof {
    /// The size of the netlist in the synthesis view, if it is plain synchronous logic.
    pub(crate) size: Option<NetlistSize>,
    /// The rounds that have passed, apart from the timed ones.
    pub(crate) rounds: Vec<PassedRound>,
    /// The datasheet's figures that the RTL meets, or the reason why they were not checked.
    pub(crate) speed: Vec<Figure>,
    pub(crate) why_untimed: Option<String>,
    /// Whether the simulation view of the RTL differs from the synthesis view, and has been proved as well.
    pub(crate) has_simulation_view: bool,
    pub(crate) caveats: Vec<Caveat>,
    pub(crate) failure: Option<Failure>,
}

#[derive(Serialize)]
pub(crate) struct NetlistSize {
    pub(crate) gates: usize,
    pub(crate) flip_flops: usize,
    pub(crate) memories: usize,
}

#[derive(Serialize)]
pub(crate) struct PassedRound {
    pub(crate) name: String,
    pub(crate) frames: usize,
    pub(crate) cycles: usize,
}

pub(crate) struct Failure {
    /// Whether the RTL is shown to be wrong. Otherwise the proof is inconclusive.
    pub(crate) is_wrong: bool,
    pub(crate) reason: String,
    /// The frames of the counterexample. All other frames are zeros.
    pub(crate) inputs: Vec<FailingInput>,
}

pub(crate) struct FailingInput {
    pub(crate) frame: usize,
    pub(crate) bits: Vec<bool>,
    /// The RNTI of a DCI, unless the user has fixed it.
    pub(crate) rnti: Option<u16>,
    /// The whole control word, if it has 128 bits.
    pub(crate) control_word: Option<u128>,
}

impl FailingInput {
    pub(crate) fn digits(&self) -> String {
        bit_line(&self.bits).trim_end().to_owned()
    }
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
    if n > MAX_LENGTH {
        refuse!(
            "prove takes N up to {MAX_LENGTH}, as its memory grows with N squared; check N = {n} with sim"
        );
    }
    Ok(())
}

/// The number of frames in a round: the user's choice, or else the default for this design.
pub(crate) fn frames_per_round(design: &Design, given: Option<usize>) -> usize {
    given.unwrap_or(RoundSize::new(design, given).default)
}

pub(crate) fn prove(encoder: &dyn Encoder, request: &Request, status: Status) -> Result<Proof> {
    let design = encoder.design();
    let provenance = Provenance::of(design, request.existing, request.sources);
    let mut proof = Proof {
        why_untimed: request
            .ignores_speed
            .then(|| "--ignore-speed is given".to_owned())
            .or(provenance.why_untimed),
        caveats: views::caveats(request.sources),
        ..Proof::default()
    };
    if design.has_byte_streams() && !provenance.checks_null_bytes {
        proof.caveats.push(Caveat {
            warning: "the RTL of polargen 0.1.0 does not flag a null byte inside a message, and flags an empty \
                      beat after a whole one; regenerate the RTL with gen to correct both"
                .to_owned(),
            left_out: "null bytes and empty beats".to_owned(),
        });
    }
    let plan = ProofPlan::new(
        encoder,
        request,
        provenance.checks_null_bytes,
        proof.why_untimed.is_none(),
    );

    let [synthesized, simulated] =
        [RtlView::Synthesis, RtlView::Simulator].map(|view| view.preprocess(request.sources));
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
            proof.has_simulation_view = verdict.is_ok();
            proof.failure = verdict
                .err()
                .map(|failure| failure.within("as a simulator reads the RTL"));
        }
        Err(Error::Tool(reason)) => proof.caveats.push(Caveat {
            warning: format!(
                "the RTL has parts that only a simulator reads, and on those {reason}"
            ),
            left_out: "the parts of the RTL that only a simulator reads".to_owned(),
        }),
        Err(other) => return Err(other),
    }
    Ok(proof)
}

/// The rounds and the speed checks that a netlist must pass.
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

    /// Runs every check, and records in `proof` those that have passed.
    fn check(&self, netlist: &Netlist, proof: &mut Proof, status: Status) -> Verdict {
        let (design, rng) = (self.encoder.design(), &mut self.rng.clone());
        proof.size = Some(NetlistSize {
            gates: netlist.steps.len(),
            flip_flops: netlist.flip_flops.len(),
            memories: netlist.memories.len(),
        });
        structure::check_ports(design, netlist)?;
        structure::check_reset(netlist)?;

        let mut run = |traffic: &Traffic| {
            let (frames, mut reported) = (traffic.stimuli.len(), None);
            let mut progress = |done| {
                if reported.replace(done) != Some(done) {
                    status(&format!("{}, frame {done} of {frames}", traffic.name));
                }
            };
            let times = Round::new(self.encoder, netlist, self.checks_null_bytes, rng)
                .run(traffic, &mut progress);
            times.map_err(|failure| failure.within(&traffic.name))
        };
        for traffic in &self.rounds {
            proof.rounds.push(PassedRound {
                name: traffic.name.clone(),
                frames: traffic.stimuli.len(),
                cycles: run(traffic)?.cycles,
            });
        }
        structure::check_paths(design, netlist)?;
        for trial in self.trials {
            proof
                .speed
                .extend(speed::check(trial, &run(&speed::traffic(trial))?)?);
        }
        Ok(())
    }
}
