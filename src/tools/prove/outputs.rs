//! The encoder's outputs in one cycle of a proof, and the rules that a beat must satisfy.

use polargen_symbolic::form::Form;
use polargen_symbolic::machine::Machine;

use super::frames::SymbolicFrame;
use super::{Failure, Verdict};
use crate::design::Design;
use crate::design::stream::Signal;
use crate::encoder::frame::number_bits;

pub(super) struct Outputs<'a> {
    pub(super) design: &'a Design,
    pub(super) machine: &'a Machine<'a>,
    /// The frame and the cycle that a failure message names.
    pub(super) frame: usize,
    pub(super) cycle: usize,
}

/// The part of an output frame that has been received, in the order of its beats.
#[derive(Default)]
pub(super) struct Received {
    pub(super) x: Vec<Form>,
    /// It stays empty without `m_axis_tuser`.
    pub(super) u: Vec<Form>,
    beats: usize,
}

impl Outputs<'_> {
    pub(super) fn flag(&self, port: &str) -> Verdict<bool> {
        Ok(self.constants(port)? == [true])
    }

    /// Each field of the output, and then `m_axis_tlast`.
    pub(super) fn beat(&self) -> Vec<Form> {
        let fields = self.design.output().fields.iter();
        let names = fields.map(|field| field.signal).chain([Signal::Last]);
        names.flat_map(|name| self.field(name)).collect()
    }

    /// Checks the beat as the next of `frame`, adds its bits, and says whether it is the last.
    pub(super) fn add_beat(&self, frame: &SymbolicFrame, received: &mut Received) -> Verdict<bool> {
        let (stream, bits, beat) = (self.design.output(), frame.output_bits, received.beats);
        let expect = |name: Signal, right: Vec<bool>| {
            let port = format!("m_axis_t{name}");
            match self.constants(&port)? == right {
                true => Ok(()),
                false => Err(self.wrong(&format!("{port} is wrong on beat {beat}"))),
            }
        };
        let is_last = beat + 1 == bits.div_ceil(stream.data_width());
        expect(Signal::Last, vec![is_last])?;
        for field in &stream.fields {
            match field.signal {
                Signal::Data => received.x.extend(self.field(Signal::Data)),
                Signal::User => received.u.extend(self.field(Signal::User)),
                Signal::Keep if is_last => expect(Signal::Keep, stream.last_keep(bits))?,
                Signal::Keep => expect(Signal::Keep, vec![true; field.width])?,
                Signal::Id => self.check_id(&frame.id, beat)?,
                dest => expect(dest, number_bits(frame.code, field.width))?,
            }
        }
        received.beats += 1;
        Ok(is_last)
    }

    fn check_id(&self, sent: &[Form], beat: usize) -> Verdict {
        let id = self.field(Signal::Id);
        if id.contains(&Form::Unknown) {
            return Err(Failure::undecided(self.located(
                "m_axis_tid may depend on the tag of a later beat, an idle input or the state at power-up",
            )));
        }
        match id == sent {
            true => Ok(()),
            false => Err(self.wrong(&format!("m_axis_tid is wrong on beat {beat}"))),
        }
    }

    pub(super) fn wrong(&self, what: &str) -> Failure {
        Failure::wrong(self.located(what))
    }

    fn field(&self, name: Signal) -> Vec<Form> {
        let port = format!("m_axis_t{name}");
        self.machine.output(&port).cloned().collect()
    }

    /// An output that must be the same for every message.
    fn constants(&self, port: &str) -> Verdict<Vec<bool>> {
        let constant = |form: &Form| match *form {
            Form::Constant(value) => Ok(value),
            _ => Err(Failure::undecided(self.located(&format!(
                "{port} may depend on the data, an idle input or the state at power-up"
            )))),
        };
        self.machine.output(port).map(constant).collect()
    }

    fn located(&self, what: &str) -> String {
        format!("frame {}, cycle {}: {what}", self.frame, self.cycle)
    }
}
