//! The top module: its ports, and the wires between its stages.

use serde::Serialize;

use super::Design;
use super::memory::Memory;
use super::port::{Port, Sideband};
use super::stage::Stage;
use super::stream::{Field, Signal, Stream};
use super::verilog::{Module, connection, lines_of};
use crate::template::rtl;

const INPUT: &str = "s_axis_t";
const OUTPUT: &str = "m_axis_t";

#[derive(Serialize)]
struct TopModule {
    ports: Vec<String>,
    has_control: bool,
    has_ready: bool,
    /// The declaration of each sideband wire, with its meaning.
    sidebands: Vec<String>,
    stages: Vec<StageInstance>,
    /// The `error` outputs of the stages.
    errors: Vec<String>,
}

#[derive(Serialize)]
struct StageInstance {
    name: &'static str,
    job: String,
    /// The declarations of the wires that it drives.
    wires: Vec<String>,
    /// Its connections, line by line.
    connections: Vec<String>,
}

/// Every port of the top module but `aclk`, in the order of its header.
pub(crate) fn ports(design: &Design) -> Vec<Port> {
    // Users may connect ports by position, so this order must stay.
    let order = [Signal::Valid, Signal::Ready, Signal::Last];
    let mut ports = vec![Port::new("aresetn", 1, true)];
    ports.extend(
        sidebands(design)
            .filter(|one| one.is_top_port())
            .map(Sideband::port),
    );
    ports.extend(Port::of_stream(INPUT, design.input.fields_and(order), true));
    ports.extend(Port::of_stream(
        OUTPUT,
        design.output().fields_and(order),
        false,
    ));
    ports.push(Port::new("frame_error", 1, false));
    ports
}

/// The same, after `aclk`.
pub(crate) fn ports_with_clock(design: &Design) -> Vec<Port> {
    [vec![Port::new("aclk", 1, true)], ports(design)].concat()
}

/// Every module of the design, the top module first.
pub(crate) fn modules(design: &Design) -> Vec<Module> {
    let mut modules = vec![top(design)];
    for stage in &design.stages {
        modules.push(Module::new(stage.name, stage.body.clone()));
        let rams = stage.memories.iter().flat_map(Memory::modules);
        for module in stage.modules.iter().cloned().chain(rams) {
            // Two stages, or two memories, may use the same module.
            if modules.iter().all(|known| known.suffix != module.suffix) {
                modules.push(module);
            }
        }
    }
    modules
}

fn sidebands(design: &Design) -> impl Iterator<Item = &Sideband> {
    design.stages.iter().flat_map(|stage| &stage.sidebands)
}

fn top(design: &Design) -> Module {
    let ports = ports_with_clock(design);
    let width = ports.iter().map(|port| port.range.len()).max().unwrap_or(0);
    let declare_port =
        |port: &Port| format!("{} wire {:width$}{}", port.direction, port.range, port.name);
    let driven = sidebands(design).filter(|one| !one.is_input && !one.is_top_port());
    let declare_wire = |wire: &Sideband| {
        let name = format!("{};", wire.name);
        format!("{:7}{name:20}// {}", wire.port().range, wire.about)
    };

    // The wires of a stream are named after the stage that drives it.
    let mut prefixes = vec![INPUT.to_owned()];
    prefixes.extend(design.stages.iter().map(|stage| format!("{}_", stage.name)));
    prefixes[design.stages.len()] = OUTPUT.to_owned();
    let stages = design.stages_with_inputs().zip(prefixes.windows(2));
    let errors = design.stages.iter().filter(|stage| stage.has_error);
    let variables = TopModule {
        ports: ports.iter().map(declare_port).collect(),
        has_control: design.has_control(),
        has_ready: design.input.has_ready(),
        sidebands: driven.map(declare_wire).collect(),
        stages: stages
            .map(|((input, stage), ends)| instance(input, stage, &ends[0], &ends[1]))
            .collect(),
        errors: errors
            .map(|stage| format!("{}_error", stage.name))
            .collect(),
    };
    Module::new("", rtl!("top").fill(&variables))
}

/// A stage between the signals whose names start with `from` and those whose names start with `to`.
fn instance(input: &Stream, stage: &Stage, from: &str, to: &str) -> StageInstance {
    let wired = |side: &str, prefix: &str, Field { signal, .. }| match (prefix, signal) {
        // If no stage frames the input, every beat is a frame.
        (INPUT, Signal::Last) if !stage.has_error => connection("in_last", "1'b1"),
        _ => connection(format!("{side}_{signal}"), format!("{prefix}{signal}")),
    };
    let mut connections = Vec::new();
    for (side, prefix, stream) in [("in", from, input), ("out", to, &stage.output)] {
        let all = Vec::from_iter(stream.signals().map(|field| wired(side, prefix, field)));
        let (payload, handshake) = all.split_at(all.len() - 2);
        connections.extend([payload.join(", "), handshake.join(", ")]);
    }
    connections.extend(lines_of(
        stage
            .sidebands
            .iter()
            .map(|one| connection(one.name, one.name)),
    ));

    let mut wires = Vec::new();
    if to != OUTPUT {
        let declare = |field: &Field| format!("[{}:0] {to}{}", field.width - 1, field.signal);
        wires.extend(stage.output.fields.iter().map(declare));
        let flags = stage.output.signals().skip(stage.output.fields.len());
        wires.push(Vec::from_iter(flags.map(|flag| format!("{to}{}", flag.signal))).join(", "));
    }
    if stage.has_error {
        wires.push(format!("{}_error", stage.name));
        connections.push(connection("error", format!("{}_error", stage.name)));
    }
    StageInstance {
        name: stage.name,
        job: stage.job.clone(),
        wires,
        connections,
    }
}
