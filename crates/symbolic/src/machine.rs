//! Simulates a netlist cycle by cycle, with a [`Form`] in place of each bit.

use crate::algebra::Algebra;
use crate::form::Form;
use crate::netlist::{Gate, MemoryPort, Net, Netlist, NetlistMemory, Step};

pub struct Machine<'a> {
    netlist: &'a Netlist,
    pub algebra: Algebra,
    values: Vec<Form>,
    /// The bits of each memory.
    stored: Vec<Vec<Form>>,
}

impl<'a> Machine<'a> {
    /// The machine at power-up, where only the contents of its ROMs are known.
    pub fn new(netlist: &'a Netlist) -> Self {
        let mut values = vec![Form::Unknown; netlist.nets];
        (values[0], values[1]) = (Form::Constant(false), Form::Constant(true));
        let contents = |memory: &NetlistMemory| {
            let bit = |place: usize| {
                memory
                    .contents
                    .get(place)
                    .copied()
                    .flatten()
                    .map_or(Form::Unknown, Form::Constant)
            };
            (0..memory.words.len() * memory.width).map(bit).collect()
        };
        let stored = netlist.memories.iter().map(contents).collect();
        Self {
            netlist,
            algebra: Algebra::default(),
            values,
            stored,
        }
    }

    /// The machine after one clock edge in reset, with all other inputs unknown. The reset is still asserted.
    pub fn after_reset(netlist: &'a Netlist) -> Self {
        let mut machine = Self::new(netlist);
        machine.drive("aresetn", [Form::Constant(false)]);
        machine.settle();
        machine.clock();
        machine
    }

    pub fn value(&self, net: Net) -> &Form {
        &self.values[net]
    }

    /// Drives an input, if the design has it.
    pub fn drive(&mut self, port: &str, forms: impl IntoIterator<Item = Form>) {
        for (&net, form) in self
            .netlist
            .ports
            .get(port)
            .into_iter()
            .flatten()
            .zip(forms)
        {
            self.values[net] = form;
        }
    }

    pub fn output(&self, port: &str) -> impl Iterator<Item = &Form> {
        self.netlist
            .ports
            .get(port)
            .into_iter()
            .flatten()
            .map(|&net| &self.values[net])
    }

    pub fn settle(&mut self) {
        for step in &self.netlist.steps {
            let (values, algebra) = (&self.values, &mut self.algebra);
            match *step {
                Step::Gate(y, ref gate) => {
                    self.values[y] = match *gate {
                        Gate::Not(a) => values[a].not(),
                        Gate::And(a, b) => algebra.and(&values[a], &values[b]),
                        Gate::Or(a, b) => algebra.or(&values[a], &values[b]),
                        Gate::Xor(a, b) => values[a].xor(&values[b]),
                        Gate::Select(s, a, b) => algebra.select(&values[s], &values[a], &values[b]),
                    }
                }
                Step::Read(memory, port) => self.read(memory, port),
            }
        }
    }

    /// Applies a rising clock edge. The logic must have settled first.
    pub fn clock(&mut self) {
        for (number, memory) in self.netlist.memories.iter().enumerate() {
            for port in &memory.writes {
                self.write(number, port);
            }
        }
        let flip_flops = self.netlist.flip_flops.iter();
        let next: Vec<Form> = flip_flops
            .clone()
            .map(|&(d, _)| self.values[d].clone())
            .collect();
        flip_flops
            .zip(next)
            .for_each(|(&(_, q), form)| self.values[q] = form);
    }

    /// The number on these nets, if it is the same for every message.
    fn number(&self, nets: &[Net]) -> Option<usize> {
        nets.iter()
            .rev()
            .try_fold(0_usize, |number, &net| match self.values[net] {
                Form::Constant(bit) => Some(number.checked_mul(2)? + usize::from(bit)),
                _ => None,
            })
    }

    fn is_enabled(&self, port: &MemoryPort) -> bool {
        port.enables
            .iter()
            .any(|&net| self.values[net] != Form::Constant(false))
    }

    fn read(&mut self, number: usize, port: usize) {
        let memory = &self.netlist.memories[number];
        let port = &memory.reads[port];
        let is_written = |address: usize| {
            let collides = |write: &MemoryPort| {
                self.number(&write.address)
                    .is_none_or(|other| other == address)
                    && self.is_enabled(write)
            };
            memory.forbids_collisions && memory.writes.iter().any(collides)
        };
        let address = self
            .number(&port.address)
            .filter(|&address| memory.words.contains(&address) && !is_written(address));
        for (bit, &net) in port.data.iter().enumerate() {
            let stored = |address: usize| {
                self.stored[number][(address - memory.words.start) * memory.width + bit].clone()
            };
            self.values[net] = address.map_or(Form::Unknown, stored);
        }
    }

    fn write(&mut self, number: usize, port: &MemoryPort) {
        let memory = &self.netlist.memories[number];
        if !self.is_enabled(port) {
            return;
        }
        let address = self.number(&port.address);
        let Some(address) = address.filter(|address| memory.words.contains(address)) else {
            return self.stored[number].fill(Form::Unknown);
        };
        let word = self.stored[number][(address - memory.words.start) * memory.width..].iter_mut();
        for (lane, (bit, &data)) in word.zip(&port.data).enumerate() {
            // Two ports that write the same bit lane in one cycle may collide, and the result is then undefined.
            let writes_lane =
                |port: &&MemoryPort| self.values[port.enables[lane]] != Form::Constant(false);
            let is_alone = memory.writes.iter().filter(writes_lane).count() <= 1;
            let data = if is_alone {
                &self.values[data]
            } else {
                &Form::Unknown
            };
            *bit = self
                .algebra
                .select(&self.values[port.enables[lane]], bit, data);
        }
    }
}
