//! Proves an encoder's RTL right for every message and every state at power-up.
//!
//! With the handshake fixed, an encoder is affine over GF(2) in its data. So the netlist is simulated with
//! each signal a constant plus a set of message bits, and the outputs are held against the definition of
//! the code. One such run covers all messages, for its pattern of stalls.

mod algebra;
mod definition;
mod form;
mod frames;
mod machine;
mod netlist;
mod nr;
mod outputs;
mod round;
mod traffic;
mod yosys;

use std::path::Path;

use fastrand::Rng;

use crate::design::Design;
use crate::error::{Result, refuse};
use crate::tools::Status;
use frames::Manner::Whole;
pub(crate) use frames::Subject;
use netlist::Netlist;
use round::Round;
use traffic::TRAFFIC;

/// A bit of memory holds up to N/8 bytes, and an encoder has a few times N of them.
const MOST_LENGTH: usize = 1 << 15;
/// By default a round has about so many clocks of frames, which fills the buffers of a short code.
const ROUND_CLOCKS: usize = 2048;
const ROUND_FRAMES: (usize, usize) = (5, 48);
/// There are many ways to be malformed, so that round has so many times the frames.
const MALFORMED_FACTOR: usize = 3;

pub(crate) struct Request<'a> {
    /// The bundle whose Verilog takes the place of the design's.
    pub(crate) existing: Option<&'a Path>,
    pub(crate) subjects: &'a [Subject],
    /// Those of each round.
    pub(crate) frames: Option<usize>,
    pub(crate) seed: u64,
}

pub(crate) struct Proof {
    pub(crate) gates: usize,
    pub(crate) flip_flops: usize,
    pub(crate) memories: usize,
    /// The name, the frames and the clocks of each round that is proved.
    pub(crate) rounds: Vec<(&'static str, usize, usize)>,
    /// What ended the next round.
    pub(crate) failure: Option<(&'static str, Failure)>,
}

pub(crate) struct Failure {
    /// Whether the RTL is shown to be wrong. Otherwise it is only not proved.
    pub(crate) is_wrong: bool,
    pub(crate) reason: String,
    /// Frames that show it, each with its number. All other frames are zeros.
    pub(crate) inputs: Vec<(usize, Vec<bool>)>,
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
}

pub(crate) fn check_length(n: usize) -> Result<()> {
    if n > MOST_LENGTH {
        refuse!(
            "prove takes N up to {MOST_LENGTH}, as its memory grows with N squared; check N = {n} with sim"
        );
    }
    Ok(())
}

pub(crate) fn prove(design: &Design, request: &Request, status: Status) -> Result<Proof> {
    let netlist = Netlist::of(design, request.existing, status)?;
    let mut proof = Proof {
        gates: netlist.steps.len(),
        flip_flops: netlist.flip_flops.len(),
        memories: netlist.memories.len(),
        rounds: Vec::new(),
        failure: None,
    };
    let mut subjects = Vec::from_iter(request.subjects);
    let usual = (ROUND_CLOCKS / design.rows).clamp(ROUND_FRAMES.0, ROUND_FRAMES.1);
    let rng = &mut Rng::with_seed(request.seed);
    for traffic in &TRAFFIC {
        let factor = if traffic.manners == [Whole] {
            1
        } else {
            MALFORMED_FACTOR
        };
        let frames = request.frames.unwrap_or(factor * usual).max(subjects.len());
        // Every code has its turn, and then they come in any order.
        rng.shuffle(&mut subjects);
        let any = std::iter::repeat_with(|| subjects[rng.usize(..subjects.len())]);
        let turns: Vec<&Subject> = subjects.iter().copied().chain(any).take(frames).collect();

        let mut round = Round::new(design, &netlist, rng);
        let mut tell = |done| status(&format!("{}, frame {done} of {frames}", traffic.name));
        if let Err(failure) = round.run(traffic, &turns, &mut tell) {
            proof.failure = Some((traffic.name, failure));
            break;
        }
        proof.rounds.push((traffic.name, round.done, round.clocks));
    }
    Ok(proof)
}
