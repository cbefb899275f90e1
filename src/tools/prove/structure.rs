//! The properties that are checked without sending frames: the ports, the paths between them, and the outputs during a
//! reset.

use polargen_symbolic::form::Form;
use polargen_symbolic::machine::Machine;
use polargen_symbolic::netlist::{Gate, Net, Netlist, Step};

use super::{Failure, Verdict};
use crate::design::{Design, top};

/// The outputs that are low from the first edge in reset until the reset has ended.
const LOW_IN_RESET: [&str; 4] = [
    "s_axis_tready",
    "s_axis_ctrl_tready",
    "m_axis_tvalid",
    "frame_error",
];
/// If an output may be high during a reset, a counterexample is sought with this many cycles of idling and then of
/// reset.
const PROBE_CYCLES: usize = 64;

pub(super) fn check_ports(design: &Design, netlist: &Netlist) -> Verdict {
    for port in top::ports(design) {
        let width = netlist.ports.get(&port.name).map_or(0, Vec::len);
        if width != port.width {
            return Err(Failure::undecided(format!(
                "{} has {width} bits in the RTL, and {} by the options; give the bundle's own manifest with --from",
                port.name, port.width
            )));
        }
        if netlist.inputs.contains(&port.name) != port.is_input {
            return Err(Failure::wrong(format!(
                "the port {} has the wrong direction",
                port.name
            )));
        }
    }
    Ok(())
}

/// The first edge here starts from an unknown state, which covers the state before any edge of a reset. So whatever
/// holds after that edge, with the reset still low, holds throughout a reset of any length.
pub(super) fn check_reset(netlist: &Netlist) -> Verdict {
    let mut machine = Machine::after_reset(netlist);
    for level in [false, true] {
        machine.drive("aresetn", [Form::Constant(level)]);
        machine.settle();
        let may_be_high = |port: &&str| {
            machine
                .output(port)
                .any(|form| *form != Form::Constant(false))
        };
        if let Some(port) = LOW_IN_RESET.into_iter().find(may_be_high) {
            return Err(high_in_long_reset(netlist).unwrap_or_else(|| {
                Failure::undecided(format!(
                    "{port} may be high after an edge in reset, depending on the inputs or the state before"
                ))
            }));
        }
    }
    Ok(())
}

/// Resets an idle encoder, whose state is known, for a long time.
fn high_in_long_reset(netlist: &Netlist) -> Option<Failure> {
    let mut machine = Machine::after_reset(netlist);
    for (port, level) in [
        ("s_axis_tvalid", false),
        ("s_axis_ctrl_tvalid", false),
        ("m_axis_tready", true),
    ] {
        machine.drive(port, [Form::Constant(level)]);
    }
    // The outputs are checked in each cycle that follows an edge in reset, including the first cycle after the reset.
    let mut edges_in_reset = 1;
    for is_reset in [false, true, false]
        .into_iter()
        .flat_map(|is_reset| [is_reset; PROBE_CYCLES])
    {
        machine.drive("aresetn", [Form::Constant(!is_reset)]);
        machine.settle();
        let is_high = |port: &&str| {
            machine
                .output(port)
                .any(|form| *form == Form::Constant(true))
        };
        if let Some(port) = LOW_IN_RESET
            .into_iter()
            .find(is_high)
            .filter(|_| edges_in_reset > 0)
        {
            return Some(Failure::wrong(format!(
                "{port} is high after an edge in reset: edge {edges_in_reset} of that reset"
            )));
        }
        machine.clock();
        edges_in_reset = if is_reset { edges_in_reset + 1 } else { 0 };
    }
    None
}

/// Checks that there is no combinational path from an input to a specified output. A path that a constant blocks does
/// not count.
pub(super) fn check_paths(design: &Design, netlist: &Netlist) -> Verdict {
    let mut machine = Machine::new(netlist);
    machine.settle();
    let mut origins: Vec<Option<&str>> = vec![None; netlist.nets];
    for input in &netlist.inputs {
        netlist.ports[input]
            .iter()
            .for_each(|&net| origins[net] = Some(input));
    }
    for step in &netlist.steps {
        let (reads, drives): (Vec<Net>, Vec<Net>) = match *step {
            Step::Gate(y, Gate::Select(select, if_low, if_high)) => match machine.value(select) {
                Form::Constant(level) => (vec![if *level { if_high } else { if_low }], vec![y]),
                _ => netlist.ends(step),
            },
            Step::Gate(..) => netlist.ends(step),
            Step::Read(memory, port) => {
                let port = &netlist.memories[memory].reads[port];
                (port.address.clone(), port.data.clone())
            }
        };
        let origin = reads.iter().find_map(|&net| origins[net]);
        for net in drives
            .into_iter()
            .filter(|&net| *machine.value(net) == Form::Unknown)
        {
            origins[net] = origin;
        }
    }
    for port in top::ports(design).iter().filter(|port| !port.is_input) {
        if let Some(input) = netlist.ports[&port.name]
            .iter()
            .find_map(|&net| origins[net])
        {
            return Err(Failure::wrong(format!(
                "a combinational path runs from {input} to {}",
                port.name
            )));
        }
    }
    Ok(())
}
