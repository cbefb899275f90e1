//! One round of a proof: power-up, a cycle of reset, and frames under one pattern of stalls.

use std::collections::VecDeque;

use fastrand::Rng;
use polargen_symbolic::definition::Flaw;
use polargen_symbolic::form::Form;
use polargen_symbolic::machine::Machine;
use polargen_symbolic::netlist::Netlist;

use super::frames::{FrameVariables, Stimulus, SymbolicFrame};
use super::outputs::{Outputs, Received};
use super::source::{Driver, LONG_PAUSE};
use super::traffic::{SourceWait, Stalls, Traffic};
use super::{FailingInput, Failure, Verdict};
use crate::design::Design;
use crate::encoder::Encoder;

/// After this many cycles with no transfer, an encoder with no outstanding codeword counts as idle.
const SETTLING_CYCLES: usize = 64;
/// The cycles for which a sink that stops and goes runs on average, and for which it stops at most.
const MEAN_RUN: usize = 4;
const LONGEST_STOP: usize = 16;

/// The cycles in which the frames of a round entered and left the encoder.
#[derive(Default)]
pub(super) struct RoundTimes {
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
    in_flight: VecDeque<SymbolicFrame>,
    /// The variables of each frame that has begun.
    variables: Vec<FrameVariables>,
    received: Received,
    /// The output beat that the sink stalled in the previous cycle.
    stalled_beat: Option<Vec<Form>>,
    /// The remaining cycles of the sink's pause, and the cycles since the last transfer.
    sink_pause: usize,
    idle: usize,
    /// The number of pulses that are still expected on `frame_error`.
    errors: usize,
    /// The frames that have come out.
    done: usize,
    times: RoundTimes,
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
            in_flight: VecDeque::new(),
            variables: Vec::new(),
            received: Received::default(),
            stalled_beat: None,
            sink_pause: 0,
            idle: 0,
            errors: 0,
            done: 0,
            times: RoundTimes::default(),
        }
    }

    /// Runs the round. `progress` is called with the number of frames that have been proved.
    pub(super) fn run(
        mut self,
        traffic: &Traffic,
        progress: &mut dyn FnMut(usize),
    ) -> Verdict<RoundTimes> {
        let (stimuli, stalls) = (&traffic.stimuli, traffic.stalls);
        let silences = stimuli
            .iter()
            .map(|stimulus| stimulus.code.longest_silence(self.design));
        let drain_cycles = silences.max().unwrap_or(0) + SETTLING_CYCLES;
        if stalls.sink_is_late {
            self.sink_pause = drain_cycles;
        }
        while self.done < stimuli.len() || self.source.beat.is_some() || self.idle < drain_cycles {
            if let Some(stimulus) = stimuli
                .get(self.variables.len())
                .filter(|_| self.may_begin(stalls))
            {
                self.begin(stimulus, stalls, drain_cycles)?;
            }
            self.cycle(stalls)?;
            if self.idle > 4 * drain_cycles + 2 * LONG_PAUSE + 1000 {
                return Err(self.outputs().wrong("the encoder hangs"));
            }
            progress(self.done);
        }
        self.check_pulses()?;
        Ok(self.times)
    }

    fn may_begin(&self, stalls: Stalls) -> bool {
        let waits = match self.variables.len() {
            0 => stalls.starts_idle,
            _ => stalls.source_waits == SourceWait::BetweenFrames,
        };
        let is_idle = self.done == self.variables.len() && self.idle >= SETTLING_CYCLES;
        self.source.beat.is_none() && (is_idle || !waits)
    }

    fn begin(&mut self, stimulus: &Stimulus, stalls: Stalls, longest_pause: usize) -> Verdict {
        if stalls.source_waits == SourceWait::BetweenFrames {
            self.check_pulses()?;
        }
        let algebra = &mut self.machine.algebra;
        let frame = SymbolicFrame::new(
            self.encoder,
            stimulus,
            self.checks_null_bytes,
            self.rng,
            algebra,
        );
        let frame = frame.map_err(|error| Failure::undecided(error.to_string()))?;
        self.errors += frame.errors;
        self.source.begin(&frame, stalls, longest_pause, self.rng);
        // A frame that has come out is kept only while the rest of its packet is sent.
        self.in_flight.drain(..self.oldest());
        self.variables.push(frame.variables.clone());
        self.in_flight.push_back(frame);
        Ok(())
    }

    /// The place in `in_flight` of the frame that comes out next.
    fn oldest(&self) -> usize {
        self.done + self.in_flight.len() - self.variables.len()
    }

    fn sink_takes(&mut self, stalls: Stalls) -> bool {
        if stalls.sink_stops && self.sink_pause == 0 && self.rng.usize(..MEAN_RUN) == 0 {
            self.sink_pause = self.rng.usize(..LONGEST_STOP);
        }
        let is_paused = self.sink_pause > 0
            || (stalls.sink_is_late && self.source.beat.is_none() && self.idle == 0);
        self.sink_pause = self.sink_pause.saturating_sub(1);
        let stalls = is_paused
            || (stalls.sink_waits && self.stalled_beat.is_none())
            || self.rng.u8(..8) < stalls.sink;
        !stalls || !self.design.input.has_ready()
    }

    fn cycle(&mut self, stalls: Stalls) -> Verdict {
        let sink_takes = self.sink_takes(stalls);
        self.source
            .decide(stalls, self.done + 1 < self.variables.len(), self.rng);
        self.source
            .drive(self.design, self.in_flight.back(), &mut self.machine);
        self.machine
            .drive("m_axis_tready", [Form::Constant(sink_takes)]);
        self.machine.settle();

        let outputs = self.outputs();
        let takes_word = outputs.flag("s_axis_ctrl_tready")? && self.source.is_control_valid;
        let is_ready = outputs.flag("s_axis_tready")?;
        if is_ready && self.design.has_control() && !self.source.has_sent_word() {
            return Err(
                outputs.wrong("s_axis_tready is high before the payload's control word is taken")
            );
        }
        let takes_beat = (is_ready || !self.design.input.has_ready()) && self.source.is_valid;
        let beat = outputs.flag("m_axis_tvalid")?.then(|| outputs.beat());
        if self.stalled_beat.is_some() && self.stalled_beat != beat {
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
            self.source.complete_control_transfer();
        }
        if let Some(frame) = self.in_flight.back().filter(|_| takes_beat) {
            self.source.complete_beat_transfer(frame);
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
        self.stalled_beat = beat.filter(|_| !sink_takes);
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
                self.sink_pause = LONG_PAUSE;
            }
        }
        let mut received = std::mem::take(&mut self.received);
        let outputs = self.outputs();
        let Some(frame) = self.in_flight.get(self.oldest()) else {
            return Err(outputs.wrong("a beat comes that belongs to no frame"));
        };
        if !outputs.add_beat(frame, &mut received)? {
            self.received = received;
            return Ok(());
        }
        let [x, u] =
            [received.x, received.u].map(|forms| self.design.output_layout().rearranged(&forms));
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
        let input = |(number, variables): (usize, &FrameVariables)| {
            let (bits, rnti) = (
                &values[variables.message.clone()],
                &values[variables.rnti.clone()],
            );
            let is_involved = number == self.done || bits.contains(&true) || rnti.contains(&true);
            is_involved.then(|| FailingInput {
                frame: number,
                bits: bits.to_vec(),
                rnti: rnti
                    .iter()
                    .rev()
                    .map(|&bit| u16::from(bit))
                    .reduce(|high, bit| high << 1 | bit),
                control_word: (variables.long_word.iter().rev())
                    .map(|bit| u128::from(bit.value(&values)))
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
