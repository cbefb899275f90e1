//! The RTL as gates, flip-flops and memories.

use std::collections::{BTreeSet, HashMap};

/// A signal of one bit. Yosys numbers them from 2, so 0 and 1 are free for the constants.
pub type Net = usize;

pub enum Gate {
    Not(Net),
    And(Net, Net),
    Or(Net, Net),
    Xor(Net, Net),
    /// A multiplexer: the select signal, then the inputs that it chooses at 0 and at 1.
    Select(Net, Net, Net),
}

/// One step in the evaluation of the combinational logic.
pub enum Step {
    Gate(Net, Gate),
    /// A read port, given by the number of its memory and its own number in that memory.
    Read(usize, usize),
}

pub struct MemoryPort {
    pub address: Vec<Net>,
    pub data: Vec<Net>,
    /// The write enables, one per bit. They have no meaning for a read port.
    pub(crate) enables: Vec<Net>,
}

pub struct NetlistMemory {
    pub words: std::ops::Range<usize>,
    pub width: usize,
    /// The contents of a ROM, lowest bit first. A memory that has a write port starts unknown.
    pub contents: Vec<Option<bool>>,
    /// Whether it has `no_rw_check`, which allows any value for a read of the word that is being written.
    pub(crate) forbids_collisions: bool,
    pub reads: Vec<MemoryPort>,
    pub writes: Vec<MemoryPort>,
}

#[derive(Default)]
pub struct Netlist {
    /// The number of nets. One net has no driver, and stands for the values x and z.
    pub nets: usize,
    pub ports: HashMap<String, Vec<Net>>,
    /// The names of those ports that are inputs.
    pub inputs: BTreeSet<String>,
    /// The steps in topological order, so that each comes after those that drive its inputs.
    pub steps: Vec<Step>,
    /// The D input and the Q output of each flip-flop.
    pub flip_flops: Vec<(Net, Net)>,
    pub memories: Vec<NetlistMemory>,
}

/// A netlist, or the reason why the RTL is not plain synchronous logic.
pub type CheckedNetlist = Result<Netlist, String>;

impl Netlist {
    /// The nets that a step reads, and those that it drives.
    pub fn ends(&self, step: &Step) -> (Vec<Net>, Vec<Net>) {
        match *step {
            Step::Gate(y, Gate::Not(a)) => (vec![a], vec![y]),
            Step::Gate(y, Gate::And(a, b) | Gate::Or(a, b) | Gate::Xor(a, b)) => {
                (vec![a, b], vec![y])
            }
            Step::Gate(y, Gate::Select(s, a, b)) => (vec![s, a, b], vec![y]),
            Step::Read(memory, port) => {
                let memory = &self.memories[memory];
                let writes = memory.writes.iter().filter(|_| memory.forbids_collisions);
                let colliding = writes.flat_map(|write| write.address.iter().chain(&write.enables));
                let port = &memory.reads[port];
                (
                    port.address.iter().chain(colliding).copied().collect(),
                    port.data.clone(),
                )
            }
        }
    }

    /// Sorts the steps topologically. It refuses a combinational loop, and a net with two drivers.
    pub fn sorted(mut self) -> CheckedNetlist {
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
            return Err("a signal has two drivers".to_owned());
        }

        let mut order: Vec<usize> = (0..ends.len()).filter(|&step| missing[step] == 0).collect();
        for done in 0..ends.len() {
            let Some(&step) = order.get(done) else {
                return Err("the RTL has a combinational loop".to_owned());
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
