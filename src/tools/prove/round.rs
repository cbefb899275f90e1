//! One round of a proof: power-up, a cycle of reset, and frames under one pattern of stalls.

use std::collections::VecDeque;

use fastrand::Rng;
use polargen_symbolic::definition::Flaw;
use polargen_symbolic::form::Form;
use polargen_symbolic::machine::Machine;
use polargen_symbolic::netlist::Netlist;

use super::frames::{SymbolicFrame, Turn, Variables};
use super::outputs::{Outputs, Received};
use super::source::{Driver, LONG_PAUSE};
use super::traffic::{Stalls, Traffic, Waits};
use super::{FailingInput, Failure, Verdict};
use crate::design::Design;
use crate::encoder::Encoder;

/// After so many cycles with no transfer, an encoder that owes no codeword counts as idle.
const SETTLING_CYCLES: usize = 64;

/// When the frames of a round came and went.
#[derive(Default)]
pub(super) struct Times {
    /// For each frame, the cycle of its first transfer: its control word, or else its first beat.
    pub(super) first_inputs: Vec<usize>,
    pub(super) first_outputs: Vec<usize>,
    pub(super) cycles: usize,
}

pub(super) struct Round<'a> {
    encoder: &'a dyn Encoder,
    design: &'a Design,
    machine: Machine<'a>,
    rng: &'a mut Rng,
    checks_null_bytes: bool,
    source: Driver,
    /// The frames that have begun and have not come out. The last is the one that the source sends.
    inside: VecDeque<SymbolicFrame>,
    /// The variables of each frame that has begun.
    variables: Vec<Variables>,
    received: Received,
    /// The beat that the sink left on the output in the cycle before.
    refused: Option<Vec<Form>>,
    /// The cycles for which the sink still rests, and those since the last transfer.
    sink_rest: usize,
    idle: usize,
    /// The pulses that `frame_error` still owes.
    errors: usize,
    /// The frames that have come out.
    done: usize,
    times: Times,
}

impl<'a> Round<'a> {
    pub(super) fn new(
        encoder: &'a dyn Encoder,
        netlist: &'a Netlist,
        checks_null_bytes: bool,
        rng: &'a mut Rng,
    ) -> Self {
        let mut machine = Machine::after_reset(netlist);
        machine.drive("aresetn", [Form::Constant(true)]);
        Self {
            encoder,
            design: encoder.design(),
            machine,
            rng,
            checks_null_bytes,
            source: Driver::default(),
            inside: VecDeque::new(),
            variables: Vec::new(),
            received: Received::default(),
            refused: None,
            sink_rest: 0,
            idle: 0,
            errors: 0,
            done: 0,
            times: Times::default(),
        }
    }

    /// `tell` gets the number of frames that are proved.
    pub(super) fn run(mut self, traffic: &Traffic, tell: &mut dyn FnMut(usize)) -> Verdict<Times> {
        let (turns, stalls) = (&traffic.turns, traffic.stalls);
        let silences = turns
            .iter()
            .map(|turn| turn.code.longest_silence(self.design));
        let linger = silences.max().unwrap_or(0) + SETTLING_CYCLES;
        if stalls.sink_is_late {
            self.sink_rest = linger;
        }
        while self.done < turns.len() || self.source.beat.is_some() || self.idle < linger {
            if let Some(turn) = turns
                .get(self.variables.len())
                .filter(|_| self.may_begin(stalls))
            {
                self.begin(turn, stalls, linger)?;
            }
            self.cycle(stalls)?;
            if self.idle > 4 * linger + 2 * LONG_PAUSE + 1000 {
                return Err(self.outputs().wrong("the encoder hangs"));
            }
            tell(self.done);
        }
        self.check_pulses()?;
        Ok(self.times)
    }

    fn may_begin(&self, stalls: Stalls) -> bool {
        let waits = match self.variables.len() {
            0 => stalls.starts_idle,
            _ => stalls.source_waits == Waits::BetweenFrames,
        };
        let is_idle = self.done == self.variables.len() && self.idle >= SETTLING_CYCLES;
        self.source.beat.is_none() && (is_idle || !waits)
    }

    fn begin(&mut self, turn: &Turn, stalls: Stalls, longest_rest: usize) -> Verdict {
        if stalls.source_waits == Waits::BetweenFrames {
            self.check_pulses()?;
        }
        let algebra = &mut self.machine.algebra;
        let frame = SymbolicFrame::new(
            self.encoder,
            turn,
            self.checks_null_bytes,
            self.rng,
            algebra,
        );
        let frame = frame.map_err(|error| Failure::undecided(error.to_string()))?;
        self.errors += frame.errors;
        self.source.begin(&frame, stalls, longest_rest, self.rng);
        // A frame that has come out is kept only while the rest of its packet is sent.
        self.inside.drain(..self.oldest());
        self.variables.push(frame.variables.clone());
        self.inside.push_back(frame);
        Ok(())
    }

    /// The place in `inside` of the frame that comes out next.
    fn oldest(&self) -> usize {
        self.done + self.inside.len() - self.variables.len()
    }

    fn sink_takes(&mut self, stalls: Stalls) -> bool {
        let rests = self.sink_rest > 0
            || (stalls.sink_is_late && self.source.beat.is_none() && self.idle == 0);
        self.sink_rest = self.sink_rest.saturating_sub(1);
        let stalls = rests
            || (stalls.sink_waits && self.refused.is_none())
            || self.rng.u8(..8) < stalls.sink;
        !stalls || !self.design.input.has_ready()
    }

    fn cycle(&mut self, stalls: Stalls) -> Verdict {
        let sink_takes = self.sink_takes(stalls);
        self.source
            .decide(stalls, self.done + 1 < self.variables.len(), self.rng);
        self.source
            .drive(self.design, self.inside.back(), &mut self.machine);
        self.machine
            .drive("m_axis_tready", [Form::Constant(sink_takes)]);
        self.machine.settle();

        let outputs = self.outputs();
        let takes_word = outputs.flag("s_axis_ctrl_tready")? && self.source.offers_word;
        let is_ready = outputs.flag("s_axis_tready")?;
        if is_ready && self.design.has_control() && !self.source.has_sent_word() {
            return Err(
                outputs.wrong("s_axis_tready is high before the payload's control word is taken")
            );
        }
        let takes_beat = (is_ready || !self.design.input.has_ready()) && self.source.offers;
        let beat = outputs.flag("m_axis_tvalid")?.then(|| outputs.beat());
        if self.refused.is_some() && self.refused != beat {
            return Err(outputs.wrong("the output changes while m_axis_tready is low"));
        }
        let Some(errors) = self.errors.checked_sub(outputs.flag("frame_error")?.into()) else {
            return Err(
                outputs.wrong("frame_error pulses more often than there are malformed frames")
            );
        };
        self.errors = errors;

        if (takes_word || takes_beat) && self.times.first_inputs.len() < self.variables.len() {
            self.times.first_inputs.push(self.times.cycles);
        }
        if takes_word {
            self.source.hand_over_word();
        }
        if let Some(frame) = self.inside.back().filter(|_| takes_beat) {
            self.source.hand_over_beat(frame);
        }
        let gives_beat = beat.is_some() && sink_takes;
        if gives_beat {
            self.receive(stalls)?;
        }
        self.idle = if takes_beat || gives_beat {
            0
        } else {
            self.idle + 1
        };
        self.refused = beat.filter(|_| !sink_takes);
        self.machine.clock();
        self.times.cycles += 1;
        Ok(())
    }

    fn check_pulses(&self) -> Verdict {
        match self.errors {
            0 => Ok(()),
            _ => Err(Failure::wrong(format!(
                "up to frame {}, frame_error does not pulse once for each malformed frame",
                self.done - 1
            ))),
        }
    }

    fn outputs(&self) -> Outputs<'_> {
        Outputs {
            design: self.design,
            machine: &self.machine,
            frame: self.done,
            cycle: self.times.cycles,
        }
    }

    /// The sink takes the beat that is on the output.
    fn receive(&mut self, stalls: Stalls) -> Verdict {
        if self.times.first_outputs.len() == self.done {
            self.times.first_outputs.push(self.times.cycles);
            if stalls.has_long_pauses && self.done == 0 {
                self.sink_rest = LONG_PAUSE;
            }
        }
        let mut received = std::mem::take(&mut self.received);
        let outputs = self.outputs();
        let Some(frame) = self.inside.get(self.oldest()) else {
            return Err(outputs.wrong("a beat comes that belongs to no frame"));
        };
        if !outputs.add_beat(frame, &mut received)? {
            self.received = received;
            return Ok(());
        }
        let [x, u] =
            [received.x, received.u].map(|forms| self.design.beat_layout().rearranged(&forms));
        if let Some(flaw) = frame.claim.flaw(&x, &u) {
            return Err(self.explain(frame, &flaw));
        }
        self.done += 1;
        Ok(())
    }

    fn explain(&self, frame: &SymbolicFrame, flaw: &Flaw) -> Failure {
        let code = frame
            .about
            .as_ref()
            .map_or(String::new(), |about| format!(" {about}"));
        let place = format!(
            "frame {}{code}, bit {} of {}",
            self.done, flaw.index, flaw.vector
        );
        let Some(values) = self.machine.algebra.counterexample(&flaw.difference) else {
            return Failure::undecided(match flaw.difference {
                Form::Unknown => format!(
                    "{place} may depend on the state at power-up, an ignored input, or logic that is not linear"
                ),
                _ => format!("{place} depends on logic that is not linear in the message"),
            });
        };
        let input = |(number, variables): (usize, &Variables)| {
            let (bits, rnti) = (
                &values[variables.message.clone()],
                &values[variables.rnti.clone()],
            );
            let has_part = number == self.done || bits.contains(&true) || rnti.contains(&true);
            has_part.then(|| FailingInput {
                frame: number,
                bits: bits.to_vec(),
                rnti: rnti
                    .iter()
                    .rev()
                    .map(|&bit| u16::from(bit))
                    .reduce(|high, bit| high << 1 | bit),
            })
        };
        Failure {
            inputs: self
                .variables
                .iter()
                .enumerate()
                .filter_map(input)
                .collect(),
            ..Failure::wrong(format!("{place} is wrong"))
        }
    }
}
