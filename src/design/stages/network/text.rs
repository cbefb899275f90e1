//! The stages of a network as Verilog.

use std::collections::HashMap;

use serde::Serialize;

use super::fifo;
use super::gates::{Network, Node, Term};
use super::retime::{Exit, Schedule};
use crate::design::verilog::{hex, lines_of};

/// The bits of one assignment. Tools are slow with much longer ones, and with very many short ones.
const SLICE_BITS: usize = 32;

#[derive(Serialize)]
pub(super) struct StageText {
    gates: usize,
    pub(super) width: usize,
    /// The lowest bits of its register, which go to the FIFO.
    pub(super) finished: usize,
    /// The name and the value of each XOR that the stage uses more than once.
    wires: Vec<(String, String)>,
    slices: Vec<RegisterSlice>,
}

#[derive(Serialize)]
pub(super) struct RegisterSlice {
    high: usize,
    low: usize,
    /// The parts of a concatenation.
    lines: Vec<String>,
}

/// Register r_t holds the nodes that stage t or a later stage reads, in order of their numbers. If the outputs leave
/// together, the last register holds the outputs. Otherwise the outputs that leave a register are its lowest bits, in
/// the FIFO's order, and the returned slices collect them from there.
pub(super) fn stages(
    network: &Network,
    schedule: &Schedule,
    exit: Exit,
) -> (Vec<StageText>, Vec<RegisterSlice>) {
    let outputs = if exit == Exit::WhenKnown {
        &network.outputs[..]
    } else {
        &[]
    };
    let ranks = fifo::ranks(outputs, &network.indices, network.nodes());
    let (mut before, mut stored) = (Vec::from_iter(0..network.inputs), HashMap::new());
    let stage = |time: usize| {
        let is_kept = |&node: &Node| (schedule.made[node]..schedule.needed[node]).contains(&time);
        let is_finished = |&node: &Node| ranks[node].is_some() && schedule.made[node] == time;
        let (mut finished, others): (Vec<Node>, Vec<Node>) =
            (0..network.nodes()).filter(is_kept).partition(is_finished);
        finished.sort_by_key(|&node| ranks[node]);
        stored.extend(places(&finished).map(|(node, bit)| (node, (time + 1, bit))));

        let kept = [&finished[..], &others].concat();
        let bits: Vec<Term> = match exit == Exit::Together && time + 1 == schedule.stages {
            true => network.outputs.clone(),
            false => kept.iter().copied().map(Term::of).collect(),
        };
        let gates = (network.inputs..network.nodes()).filter(|&node| schedule.made[node] == time);
        let writer = Writer::new(
            network,
            time,
            &std::mem::replace(&mut before, kept),
            gates.collect(),
            &bits,
        );
        writer.stage(&bits, finished.len())
    };
    let stages = (0..schedule.stages).map(stage).collect();
    let source = |node: Node| {
        stored
            .get(&node)
            .map(|&(store, bit)| (format!("stored_{store}"), bit))
    };
    let one = |node: Node, inverts: bool| {
        let bit = source(node).map(|(vector, bit)| format!("{vector}[{bit}]"));
        format!(
            "{}{}",
            if inverts { "!" } else { "" },
            bit.unwrap_or_default()
        )
    };
    (stages, slices(outputs, &source, &one))
}

fn places(nodes: &[Node]) -> impl Iterator<Item = (Node, usize)> {
    nodes.iter().copied().zip(0..)
}

/// Formats `bits` as concatenations. `source` gives the vector and the bit that hold a node, if there is one, so that
/// adjacent bits become one range. `one` formats any other node, or its inverse.
fn slices(
    bits: &[Term],
    source: &dyn Fn(Node) -> Option<(String, usize)>,
    one: &dyn Fn(Node, bool) -> String,
) -> Vec<RegisterSlice> {
    let copied = |term: &Term| source(term.node?).filter(|_| !term.constant);
    let are_one_part = |low: &Term, high: &Term| {
        let follow =
            copied(low).is_some_and(|(vector, bit)| copied(high) == Some((vector, bit + 1)));
        follow || (low.node.is_none() && high.node.is_none())
    };
    let part = |run: &[Term]| match (run[0].node, copied(&run[0])) {
        (None, _) => hex(&run.iter().map(|term| term.constant).collect::<Vec<_>>()),
        (_, Some((vector, low))) if run.len() > 1 => {
            format!("{vector}[{}:{low}]", low + run.len() - 1)
        }
        (Some(node), _) => one(node, run[0].constant),
    };
    let slice = |(number, bits): (usize, &[Term])| RegisterSlice {
        high: number * SLICE_BITS + bits.len() - 1,
        low: number * SLICE_BITS,
        lines: lines_of(bits.chunk_by(are_one_part).rev().map(part)),
    };
    bits.chunks(SLICE_BITS).enumerate().map(slice).collect()
}

struct Writer<'a> {
    network: &'a Network,
    time: usize,
    /// The bit of each node in the register before the stage.
    before: HashMap<Node, usize>,
    gates: Vec<Node>,
    /// For each node, how often the stage uses it.
    uses: Vec<usize>,
}

impl<'a> Writer<'a> {
    fn new(
        network: &'a Network,
        time: usize,
        before: &[Node],
        gates: Vec<Node>,
        bits: &[Term],
    ) -> Self {
        let mut uses = vec![0; network.nodes()];
        let operands = gates
            .iter()
            .flat_map(|&gate| network.operands(gate))
            .copied();
        operands
            .chain(bits.iter().filter_map(|bit| bit.node))
            .for_each(|node| uses[node] += 1);
        Self {
            network,
            time,
            before: places(before).collect(),
            gates,
            uses,
        }
    }

    fn stage(&self, bits: &[Term], finished: usize) -> StageText {
        let shared = self.gates.iter().filter(|&&gate| self.uses[gate] > 1);
        let source = |node: Node| Some((format!("r_{}", self.time), *self.before.get(&node)?));
        let one = |node: Node, inverts: bool| match inverts {
            true => format!("!{}", self.operand(node)),
            false if source(node).is_none() && self.uses[node] == 1 => self.value(node),
            false => self.operand(node),
        };
        StageText {
            gates: self.gates.len(),
            width: bits.len(),
            finished,
            wires: shared
                .map(|&gate| (self.operand(gate), self.value(gate)))
                .collect(),
            slices: slices(bits, &source, &one),
        }
    }

    fn operand(&self, node: Node) -> String {
        match self.before.get(&node) {
            Some(bit) => format!("r_{}[{bit}]", self.time),
            None if self.uses[node] > 1 => format!("g{}", node - self.network.inputs),
            None => format!("({})", self.value(node)),
        }
    }

    fn value(&self, gate: Node) -> String {
        let operands: Vec<String> = self
            .network
            .operands(gate)
            .iter()
            .map(|&node| self.operand(node))
            .collect();
        operands.join(" ^ ")
    }
}
