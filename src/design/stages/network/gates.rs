//! The XOR network of a fixed code: the paper's algorithm, run once on symbols.

use std::collections::HashMap;

use polargen_codes::code::Code;
use polargen_codes::code::crc::Crc;

/// An input bit or a gate. The inputs are numbered first, and each gate after both of its operands.
pub(super) type Node = usize;

/// A node or 0, plus a constant. Constants cost no gate, and are added at the outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Term {
    pub(super) node: Option<Node>,
    pub(super) constant: bool,
}

impl Term {
    pub(super) fn of(node: Node) -> Self {
        Self {
            node: Some(node),
            constant: false,
        }
    }

    fn fixed(constant: bool) -> Self {
        Self {
            node: None,
            constant,
        }
    }
}

pub(super) struct Network {
    pub(super) inputs: usize,
    /// The operands of each gate. Every gate is needed by some output.
    pub(super) gates: Vec<[Node; 2]>,
    /// The codeword with its padding, and then u if it is wanted.
    pub(super) outputs: Vec<Term>,
    /// For each output that is a bit of x, its index there. The others count on from their own places.
    pub(super) indices: Vec<usize>,
}

impl Network {
    /// The input is the message if `packed`, and otherwise every known bit in its position. The codeword is padded to
    /// `width` bits.
    pub(super) fn of(code: &Code, packed: bool, width: usize, emit_u: bool) -> Self {
        let inputs = if packed {
            code.message_bits()
        } else {
            code.rate_matching().u_bits()
        };
        let mut builder = Builder {
            inputs,
            gates: Vec::new(),
            known: HashMap::new(),
        };
        let mut known: Vec<Term> = (0..inputs).map(Term::of).collect();
        if packed {
            let check = code.crc().map(|crc| builder.check_bits(crc));
            known = code.placed(
                known.into_iter().chain(check.into_iter().flatten()),
                Term::fixed,
            );
        }
        known.resize(code.n(), Term::default());

        let x_is_known: Vec<bool> = code
            .mask()
            .iter()
            .map(|&info| info && code.is_systematic())
            .collect();
        let mut u = known.clone();
        let (x, mut indices) = (builder.solve(&x_is_known, &mut u), code.sent_indices());
        let mut outputs = Vec::from_iter(indices.iter().map(|&index| x[index]));
        outputs.resize(width, Term::default());
        outputs.extend(u.into_iter().filter(|_| emit_u));
        indices.extend(indices.len()..outputs.len());
        builder.pruned(outputs, indices)
    }

    pub(super) fn nodes(&self) -> usize {
        self.inputs + self.gates.len()
    }

    /// The operands of a gate. An input has none.
    pub(super) fn operands(&self, node: Node) -> &[Node] {
        node.checked_sub(self.inputs)
            .map_or(&[], |gate| &self.gates[gate])
    }
}

struct Builder {
    inputs: usize,
    gates: Vec<[Node; 2]>,
    /// The gate of each pair of operands, so that none is built twice.
    known: HashMap<[Node; 2], Node>,
}

impl Builder {
    fn xor(&mut self, a: Term, b: Term) -> Term {
        let node = match (a.node, b.node) {
            (Some(a), Some(b)) => self.gate([a.min(b), a.max(b)]),
            (node, None) | (None, node) => node,
        };
        Term {
            node,
            constant: a.constant ^ b.constant,
        }
    }

    fn gate(&mut self, [low, high]: [Node; 2]) -> Option<Node> {
        match high.checked_sub(self.inputs).map(|gate| self.gates[gate]) {
            _ if low == high => None,
            Some([one, other] | [other, one]) if one == low => Some(other),
            _ => Some(*self.known.entry([low, high]).or_insert_with(|| {
                self.gates.push([low, high]);
                self.inputs + self.gates.len() - 1
            })),
        }
    }

    /// Returns x for a sub-block of the code, and replaces its known bits with u.
    ///
    /// x = (x' ⊕ x'', x''), where x' and x'' are the transforms of the halves of u. So the upper half is
    /// solved first, and the lower half then for its known bits of x XOR those of x''.
    fn solve(&mut self, x_is_known: &[bool], known: &mut [Term]) -> Vec<Term> {
        let half = known.len() / 2;
        if half == 0 {
            return known.to_vec();
        }
        let (low, high) = known.split_at_mut(half);
        let x_high = self.solve(&x_is_known[half..], high);
        let given = low.to_vec();
        for i in (0..half).filter(|&i| x_is_known[i]) {
            low[i] = self.xor(low[i], x_high[i]);
        }
        let mut x = self.solve(&x_is_known[..half], low);
        for i in 0..half {
            x[i] = if x_is_known[i] {
                given[i]
            } else {
                self.xor(x[i], x_high[i])
            };
        }
        x.extend(x_high);
        x
    }

    /// The CRC of the inputs, in the order in which it follows them.
    fn check_bits(&mut self, crc: Crc) -> Vec<Term> {
        // Each message bit's contribution to the remainder. The last bit is shifted through the CRC register once, and
        // each earlier bit one step more.
        let steps = std::iter::successors(Some(crc.advance(0, [true])), |&contribution| {
            Some(crc.advance(contribution, [false]))
        });
        let mut contributions: Vec<u64> = steps.take(self.inputs).collect();
        contributions.reverse();
        let constants = crc.of(&vec![false; self.inputs]);
        let bit = |(power, constant): (usize, bool)| {
            let term = |(input, contribution): (Node, &u64)| Term {
                node: (contribution >> power & 1 == 1).then_some(input),
                constant: false,
            };
            let terms: Vec<Term> = contributions.iter().enumerate().map(term).collect();
            Term {
                constant,
                ..self.sum(&terms)
            }
        };
        (0..crc.degree()).rev().zip(constants).map(bit).collect()
    }

    /// XORs the terms in a tree. Every list is split at the same places, so that the CRC bits share small subtrees.
    fn sum(&mut self, terms: &[Term]) -> Term {
        if let [term] = terms {
            return *term;
        }
        let (low, high) = terms.split_at(terms.len().next_power_of_two() / 2);
        let (low, high) = (self.sum(low), self.sum(high));
        self.xor(low, high)
    }

    /// Drops the gates that no output needs.
    fn pruned(self, mut outputs: Vec<Term>, indices: Vec<usize>) -> Network {
        let inputs = self.inputs;
        let mut is_needed = vec![false; inputs + self.gates.len()];
        outputs
            .iter()
            .filter_map(|term| term.node)
            .for_each(|node| is_needed[node] = true);
        for (gate, operands) in self.gates.iter().enumerate().rev() {
            if is_needed[inputs + gate] {
                operands.iter().for_each(|&node| is_needed[node] = true);
            }
        }

        let (mut numbers, mut gates) = (Vec::from_iter(0..inputs), Vec::new());
        for (gate, operands) in self.gates.iter().enumerate() {
            numbers.push(inputs + gates.len());
            gates.extend(is_needed[inputs + gate].then(|| operands.map(|node| numbers[node])));
        }
        outputs
            .iter_mut()
            .for_each(|term| term.node = term.node.map(|node| numbers[node]));
        Network {
            inputs,
            gates,
            outputs,
            indices,
        }
    }
}
