//! Pipelines a network by minimum-register retiming.
//!
//! A node has two times: the stage that computes it, and the last stage that reads it. Their difference is the number
//! of registers that it needs. Every constraint bounds a difference of two times, so steepest descent solves this
//! linear program exactly. It starts with every time at its earliest. While registers can be saved by moving some set
//! of times one stage later, it moves the best such set, which is a minimum cut. The smallest best set is unique, so
//! the result does not depend on the flow algorithm or the platform.

use ac_library::MfGraph;

use super::gates::{Network, Node};

/// When the outputs leave the network.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exit {
    /// All from the last register.
    Together,
    /// Each from the first register that has it.
    WhenKnown,
}

pub(super) struct Schedule {
    pub(super) stages: usize,
    /// For each node, the stage that makes it. The inputs are there in stage 0.
    pub(super) made: Vec<usize>,
    /// For each node, the last stage that reads it. An output is read by the stage after the register that it leaves from.
    pub(super) needed: Vec<usize>,
}

/// The time `later` is at least `gap` after the time `earlier`.
#[derive(Clone, Copy)]
struct Constraint {
    earlier: usize,
    later: usize,
    gap: usize,
}

/// No path inside a stage has more than `levels` gates, and there are as few stages as that allows.
pub(super) fn schedule(network: &Network, levels: usize, exit: Exit) -> Schedule {
    // The times that nodes are made come first, and then those until which they are needed.
    let nodes = network.nodes();
    let mut constraints = constraints(network, levels);
    let outputs = network.outputs.iter().filter_map(|term| term.node);
    constraints.extend(outputs.clone().map(|node| Constraint {
        earlier: node,
        later: nodes + node,
        gap: 1,
    }));
    let mut times = vec![0; 2 * nodes];
    for constraint in &constraints {
        times[constraint.later] =
            times[constraint.later].max(times[constraint.earlier] + constraint.gap);
    }
    let stages = times[..nodes].iter().max().map_or(1, |last| last + 1);
    if exit == Exit::Together {
        outputs.for_each(|node| times[nodes + node] = stages);
    }

    let mut latest = [
        vec![0; network.inputs],
        vec![stages - 1; network.gates.len()],
        vec![stages; nodes],
    ]
    .concat();
    for constraint in constraints.iter().rev() {
        latest[constraint.earlier] =
            latest[constraint.earlier].min(latest[constraint.later] - constraint.gap);
    }
    loop {
        let moving = best_move(&times, &latest, &constraints);
        if moving.is_empty() {
            let needed = times.split_off(nodes);
            return Schedule {
                stages,
                made: times,
                needed,
            };
        }
        moving.into_iter().for_each(|time| times[time] += 1);
    }
}

/// The constraints in topological order: the lower bounds on a time come before the constraints that start from it.
fn constraints(network: &Network, levels: usize) -> Vec<Constraint> {
    let (nodes, mut constraints) = (network.nodes(), Vec::new());
    for later in 0..nodes {
        let mut before: Vec<Node> = vec![later];
        for _ in 0..levels {
            before = before
                .iter()
                .flat_map(|&node| network.operands(node))
                .copied()
                .collect();
        }
        before.retain(|&node| node >= network.inputs);
        before.sort_unstable();
        before.dedup();
        constraints.extend(before.into_iter().map(|earlier| Constraint {
            earlier,
            later,
            gap: 1,
        }));

        let operands = network.operands(later).iter();
        constraints.extend(operands.clone().map(|&earlier| Constraint {
            earlier,
            later,
            gap: 0,
        }));
        constraints.extend(operands.map(|&operand| Constraint {
            earlier: later,
            later: nodes + operand,
            gap: 0,
        }));
    }
    constraints
}

/// The smallest set of times that saves the most registers by moving a stage later.
///
/// Computing a node later saves one register, and reading it later costs one. If a time moves, so must every time that
/// is tied to it by a constraint with no slack.
fn best_move(times: &[usize], latest: &[usize], constraints: &[Constraint]) -> Vec<usize> {
    const TIED: i32 = i32::MAX;
    let can_move = |&time: &usize| times[time] < latest[time];
    let (gain, cost) = (times.len(), times.len() + 1);
    let mut graph = MfGraph::new(times.len() + 2);
    for time in (0..times.len()).filter(can_move) {
        match time < times.len() / 2 {
            true => graph.add_edge(gain, time, 1),
            false => graph.add_edge(time, cost, 1),
        };
    }
    let is_tight = |constraint: &&Constraint| {
        can_move(&constraint.earlier)
            && times[constraint.later] == times[constraint.earlier] + constraint.gap
    };
    for constraint in constraints.iter().filter(is_tight) {
        graph.add_edge(constraint.earlier, constraint.later, TIED);
    }
    graph.flow(gain, cost);
    let moves = graph.min_cut(gain);
    (0..times.len()).filter(|&time| moves[time]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Code;

    /// The registers of an assignment of gates to stages, or `None` if it breaks a constraint.
    fn registers(
        network: &Network,
        made: &[usize],
        stages: usize,
        levels: usize,
        exit: Exit,
    ) -> Option<usize> {
        let (mut depth, mut needed) = (vec![0; made.len()], made.to_vec());
        for gate in network.inputs..made.len() {
            for &operand in network.operands(gate) {
                let inside = made[gate].checked_sub(made[operand])? == 0;
                depth[gate] = depth[gate].max(1 + if inside { depth[operand] } else { 0 });
                needed[operand] = needed[operand].max(made[gate]);
            }
        }
        network
            .outputs
            .iter()
            .filter_map(|term| term.node)
            .for_each(|node| {
                needed[node] = if exit == Exit::Together {
                    stages
                } else {
                    needed[node].max(made[node] + 1)
                }
            });
        let count = needed
            .iter()
            .zip(made)
            .map(|(needed, made)| needed - made)
            .sum();
        depth.iter().all(|&depth| depth <= levels).then_some(count)
    }

    #[test]
    fn no_cut_of_a_small_network_has_fewer_registers() {
        let mut tried = 0;
        let cases = [
            (1, Exit::Together),
            (2, Exit::Together),
            (1, Exit::WhenKnown),
            (2, Exit::WhenKnown),
        ];
        for (set, (levels, exit)) in (1..256).flat_map(|set| cases.map(|case| (set, case))) {
            let code =
                Code::from_info_set(8, (0..8).filter(|index| set >> index & 1 == 1)).unwrap();
            let network = Network::of(&code, true, 8, false);
            let Schedule {
                stages,
                made,
                needed,
            } = schedule(&network, levels, exit);
            let cuts = stages
                .checked_pow(network.gates.len() as u32)
                .filter(|&cuts| cuts < 100_000);
            let Some(cuts) = cuts else { continue };
            let of_cut = |cut: usize| {
                let gates =
                    (0..network.gates.len()).map(|gate| cut / stages.pow(gate as u32) % stages);
                let made: Vec<usize> = vec![0; network.inputs].into_iter().chain(gates).collect();
                registers(&network, &made, stages, levels, exit)
            };
            let claimed = needed
                .iter()
                .zip(&made)
                .map(|(needed, made)| needed - made)
                .sum();
            assert_eq!(
                registers(&network, &made, stages, levels, exit),
                Some(claimed),
                "{set:08b}"
            );
            assert_eq!(
                (0..cuts).filter_map(of_cut).min(),
                Some(claimed),
                "{set:08b}"
            );
            tried += usize::from(stages > 1);
        }
        assert!(tried > 100, "{tried}");
    }
}
