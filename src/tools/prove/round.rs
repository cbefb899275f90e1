//! One round of a proof: power-up, a clock of reset, and frames under one pattern of stalls.

use std::collections::VecDeque;
use std::iter::repeat;
use std::ops::Range;

use fastrand::Rng;

use super::definition::Flaw;
use super::form::Form;
use super::frames::{Frame, Manner, Subject};
use super::machine::Machine;
use super::netlist::Netlist;
use super::nr::Control;
use super::outputs::{Outputs, Received};
use super::traffic::Traffic;
use super::{Failure, Verdict};
use crate::design::Design;
use crate::design::frame::rearranged;

pub(super) struct Round<'a> {
    design: &'a Design,
    machine: Machine<'a>,
    rng: &'a mut Rng,
    /// The frames that have begun and have not come out. The last is being sent, if `beat` is some.
    inside: VecDeque<Frame>,
    beat: Option<usize>,
    control: Control,
    /// The variables of each frame so far.
    variables: Vec<Range<usize>>,
    received: Received,
    /// The pulses that `frame_error` still owes.
    errors: isize,
    pub(super) done: usize,
    pub(super) clocks: usize,
}

impl<'a> Round<'a> {
    pub(super) fn new(design: &'a Design, netlist: &'a Netlist, rng: &'a mut Rng) -> Self {
        let mut machine = Machine::new(netlist);
        machine.drive("aresetn", [Form::Constant(false)]);
        machine.settle();
        machine.clock();
        machine.drive("aresetn", [Form::Constant(true)]);
        Self {
            design,
            machine,
            rng,
            inside: VecDeque::new(),
            beat: None,
            control: Control::default(),
            variables: Vec::new(),
            received: Received::default(),
            errors: 0,
            done: 0,
            clocks: 0,
        }
    }

    /// Sends a frame of each of `subjects`. `tell` gets the number of frames that are proved.
    pub(super) fn run(
        &mut self,
        traffic: &Traffic,
        subjects: &[&Subject],
        tell: &mut dyn FnMut(usize),
    ) -> Verdict {
        let design = self.design;
        let linger = subjects
            .iter()
            .map(|subject| subject.clocks(design))
            .max()
            .unwrap_or(0)
            + 64;
        let (mut offers, mut refused, mut idle, mut rest) = (false, None, 0, 0_usize);
        while self.done < subjects.len() || self.beat.is_some() || idle < linger {
            let next = self.variables.len();
            if self.beat.is_none() && next < subjects.len() {
                self.begin(
                    subjects[next],
                    traffic.manners[next % traffic.manners.len()],
                )?;
                let longest_rest = 1 << self.rng.u32(..=linger.ilog2());
                rest = if traffic.stalls[0] > 0 {
                    self.rng.usize(..longest_rest)
                } else {
                    0
                };
            }
            let [source_stalls, sink_stalls] =
                traffic.stalls.map(|eighths| self.rng.u8(..8) < eighths);
            let rests = traffic.sink_is_late
                && (self.clocks < linger || (self.beat.is_none() && idle == 0));
            let sink_stalls = sink_stalls || rests || (traffic.sink_waits && refused.is_none());
            let sink_takes = !sink_stalls || !design.input.has_ready;
            offers = self.beat.is_some() && (offers || !source_stalls) && rest == 0;
            rest = rest.saturating_sub(1);
            self.control
                .drive(&mut self.machine, traffic.stalls[0] > 0, self.rng);
            self.drive(offers, sink_takes);

            let outputs = self.outputs();
            let takes_word = outputs.flag("s_axis_ctrl_tready")?;
            let is_taken = (!design.input.has_ready || outputs.flag("s_axis_tready")?) && offers;
            for port in ["s_axis_tready", "s_axis_ctrl_tready"] {
                if self.clocks == 0 && outputs.flag(port)? {
                    return Err(outputs.wrong(&format!("{port} is high after an edge in reset")));
                }
            }
            let pulses = outputs.flag("frame_error")?;
            let beat = outputs.flag("m_axis_tvalid")?.then(|| outputs.beat());
            if refused.is_some() && refused != beat {
                return Err(outputs.wrong("the output changes while m_axis_tready is low"));
            }
            idle = if is_taken || (beat.is_some() && sink_takes) {
                0
            } else {
                idle + 1
            };
            if idle > 4 * linger + 1000 {
                return Err(outputs.wrong("the encoder hangs"));
            }

            self.errors -= isize::from(pulses);
            if takes_word {
                self.control.take();
            }
            if is_taken {
                let beats = self.inside.back().map_or(0, |frame| frame.lasts.len());
                (offers, self.beat) = (
                    false,
                    self.beat.map(|beat| beat + 1).filter(|&beat| beat < beats),
                );
            }
            if beat.is_some() && sink_takes {
                self.receive()?;
                tell(self.done);
            }
            refused = beat.filter(|_| !sink_takes);
            self.machine.clock();
            self.clocks += 1;
        }
        match self.errors {
            0 => Ok(()),
            _ => Err(Failure::wrong(
                "frame_error does not pulse once for each malformed frame".to_owned(),
            )),
        }
    }

    fn begin(&mut self, subject: &Subject, manner: Manner) -> Verdict {
        let draws_mask = !self.variables.is_empty();
        let frame = Frame::new(
            self.design,
            subject,
            manner,
            draws_mask,
            self.rng,
            &mut self.machine.algebra,
        );
        let frame = frame.map_err(|error| Failure::undecided(error.to_string()))?;
        self.errors += frame.errors;
        self.control.words.extend(frame.words.iter().cloned());
        self.variables.push(frame.variables.clone());
        // A frame that has come out is kept only while the rest of its packet is sent.
        self.inside
            .drain(..self.inside.len() + 1 + self.done - self.variables.len());
        self.inside.push_back(frame);
        self.beat = Some(0);
        Ok(())
    }

    /// Sets the inputs for a clock. Those of an idle source are unknown.
    fn drive(&mut self, offers: bool, sink_takes: bool) {
        let offer = self.inside.back().zip(self.beat).filter(|_| offers);
        for (place, field) in self.design.input.fields.iter().enumerate() {
            let forms = offer.map_or(&[][..], |(frame, beat)| {
                &frame.fields[place].1[beat * field.width..]
            });
            self.machine.drive(
                &format!("s_axis_t{}", field.name),
                forms.iter().cloned().chain(repeat(Form::Unknown)),
            );
        }
        let last = offer.map_or(Form::Unknown, |(frame, beat)| {
            Form::Constant(frame.lasts[beat])
        });
        self.machine.drive("s_axis_tlast", [last]);
        self.machine
            .drive("s_axis_tvalid", [Form::Constant(offers)]);
        self.machine
            .drive("m_axis_tready", [Form::Constant(sink_takes)]);
        self.machine.settle();
    }

    fn outputs(&self) -> Outputs<'_> {
        Outputs {
            design: self.design,
            machine: &self.machine,
            frame: self.done,
            clock: self.clocks,
        }
    }

    /// The sink takes the beat that is on the output.
    fn receive(&mut self) -> Verdict {
        let mut received = std::mem::take(&mut self.received);
        let outputs = self.outputs();
        let oldest = self.done + self.inside.len() - self.variables.len();
        let Some(frame) = self.inside.get(oldest) else {
            return Err(outputs.wrong("a beat comes after the last frame"));
        };
        if !outputs.add_beat(frame, &mut received)? {
            self.received = received;
            return Ok(());
        }
        let [x, u] = [received.x, received.u]
            .map(|forms| rearranged(self.design, &forms, self.design.output().data_width()));
        if let Some(flaw) = frame.claim.flaw(&x, &u) {
            return Err(self.explain(frame, &flaw));
        }
        self.done += 1;
        Ok(())
    }

    fn explain(&self, frame: &Frame, flaw: &Flaw) -> Failure {
        let code = frame
            .about
            .as_ref()
            .map_or(String::new(), |about| format!(" {about}"));
        let place = format!(
            "frame {}{code}, bit {} of {}",
            self.done, flaw.index, flaw.vector
        );
        let Some(values) = self.machine.algebra.witness(&flaw.difference) else {
            return Failure::undecided(match flaw.difference {
                Form::Unknown => format!(
                    "{place} may depend on the state at power-up, an ignored input, or logic that is not linear"
                ),
                _ => format!("{place} depends on logic that is not linear in the message"),
            });
        };
        let input = |(number, variables): (usize, &Range<usize>)| {
            let bits = &values[variables.clone()];
            (number == self.done || bits.contains(&true)).then(|| (number, bits.to_vec()))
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
