//! The RTL as gates, flip-flops and memories.

use std::collections::{BTreeSet, HashMap};

use super::{Failure, Verdict};

/// A signal of one bit. Yosys numbers them from 2, so 0 and 1 are free for the constants.
pub(super) type Net = usize;

pub(super) enum Gate {
    Not(Net),
    And(Net, Net),
    Or(Net, Net),
    Xor(Net, Net),
    /// The select, and the inputs for 0 and for 1.
    Select(Net, Net, Net),
}

/// One step of settling the logic.
pub(super) enum Step {
    Gate(Net, Gate),
    /// A read port, by its memory and its number there.
    Read(usize, usize),
}

pub(super) struct Port {
    pub(super) address: Vec<Net>,
    pub(super) data: Vec<Net>,
    /// For a write port, one for each bit.
    pub(super) enables: Vec<Net>,
}

pub(super) struct Memory {
    pub(super) words: std::ops::Range<usize>,
    pub(super) width: usize,
    /// Those of a memory that is never written, the lowest bit first. Any other starts unknown.
    pub(super) contents: Vec<Option<bool>>,
    /// Whether it has `no_rw_check`, which allows any value for a read of the word that is being written.
    pub(super) forbids_collisions: bool,
    pub(super) reads: Vec<Port>,
    pub(super) writes: Vec<Port>,
}

#[derive(Default)]
pub(super) struct Netlist {
    /// One of them has no driver, and stands for x and z.
    pub(super) nets: usize,
    pub(super) ports: HashMap<String, Vec<Net>>,
    /// The names of those ports that are inputs.
    pub(super) inputs: BTreeSet<String>,
    /// Each after those that it reads.
    pub(super) steps: Vec<Step>,
    /// D and Q.
    pub(super) flip_flops: Vec<(Net, Net)>,
    pub(super) memories: Vec<Memory>,
}

impl Netlist {
    /// The nets that a step reads, and those that it drives.
    pub(super) fn ends(&self, step: &Step) -> (Vec<Net>, Vec<Net>) {
        match *step {
            Step::Gate(y, Gate::Not(a)) => (vec![a], vec![y]),
            Step::Gate(y, Gate::And(a, b) | Gate::Or(a, b) | Gate::Xor(a, b)) => {
                (vec![a, b], vec![y])
            }
            Step::Gate(y, Gate::Select(s, a, b)) => (vec![s, a, b], vec![y]),
            Step::Read(memory, port) => {
                let memory = &self.memories[memory];
                let writes = memory.writes.iter().filter(|_| memory.forbids_collisions);
                let meeting = writes.flat_map(|write| write.address.iter().chain(&write.enables));
                let port = &memory.reads[port];
                (
                    port.address.iter().chain(meeting).copied().collect(),
                    port.data.clone(),
                )
            }
        }
    }

    /// Puts each step after those that it reads.
    pub(super) fn sorted(mut self) -> Verdict<Self> {
        let ends: Vec<_> = self.steps.iter().map(|step| self.ends(step)).collect();
        let mut drivers = vec![0; self.nets];
        let driven = ends.iter().flat_map(|(_, outputs)| outputs);
        driven.clone().for_each(|&net| drivers[net] += 1);
        let (mut readers, mut missing) = (vec![Vec::new(); self.nets], vec![0; ends.len()]);
        for (step, (inputs, _)) in ends.iter().enumerate() {
            for &net in inputs.iter().filter(|&&net| drivers[net] > 0) {
                readers[net].push(step);
                missing[step] += 1;
            }
        }

        let others = self
            .flip_flops
            .iter()
            .map(|(_, q)| q)
            .chain(self.inputs.iter().flat_map(|input| &self.ports[input]))
            .chain(&[0, 1]);
        others.for_each(|&net| drivers[net] += 1);
        if drivers.iter().any(|&count| count > 1) {
            return Err(Failure::undecided("a signal has two drivers".to_owned()));
        }

        let mut order: Vec<usize> = (0..ends.len()).filter(|&step| missing[step] == 0).collect();
        for done in 0..ends.len() {
            let Some(&step) = order.get(done) else {
                return Err(Failure::undecided(
                    "the RTL has a combinational loop".to_owned(),
                ));
            };
            for &reader in ends[step].1.iter().flat_map(|&net| &readers[net]) {
                missing[reader] -= 1;
                order.extend((missing[reader] == 0).then_some(reader));
            }
        }
        let mut steps: Vec<Option<Step>> = self.steps.into_iter().map(Some).collect();
        self.steps = order
            .into_iter()
            .filter_map(|step| steps[step].take())
            .collect();
        Ok(self)
    }
}
