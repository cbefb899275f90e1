//! The top module: its ports, and the wires between its stages.

use serde::Serialize;
use serde_json::{Value, json};

use super::Design;
use super::stage::{Field, Side, Stage, Stream};
use super::verilog::template::rtl;
use super::verilog::{Module, connection, lines_of, range};

#[derive(Debug, Serialize)]
pub(crate) struct Port {
    pub(crate) name: String,
    pub(crate) width: usize,
    pub(crate) is_input: bool,
    direction: &'static str,
    range: String,
}

/// The signals of the control stream of the 5G NR chain start with this.
pub(crate) const CONTROL: &str = "s_axis_ctrl_t";
pub(crate) const CONTROL_BITS: usize = 64;

/// That stream, as the stage that takes it sees it.
pub(super) fn control_stream() -> [Side; 3] {
    [
        ("s_axis_ctrl_tdata", CONTROL_BITS, true),
        ("s_axis_ctrl_tvalid", 1, true),
        ("s_axis_ctrl_tready", 1, false),
    ]
    .map(|(name, width, is_input)| Side {
        name,
        about: "",
        width,
        is_input,
    })
}

impl Port {
    pub(super) fn of_side(side: &Side) -> Self {
        Self::new(side.name, side.width, side.is_input)
    }

    fn new(name: impl Into<String>, width: usize, is_input: bool) -> Self {
        let name = name.into();
        // Data is a vector even at one bit, so that it can be indexed at every width.
        let is_vector = ["data", "user", "keep", "dest"]
            .iter()
            .any(|field| name.ends_with(field));
        Self {
            range: if is_vector {
                format!("[{}:0] ", width - 1)
            } else {
                range(width)
            },
            direction: if is_input { "input " } else { "output" },
            name,
            width,
            is_input,
        }
    }
}

/// The ports of a stream that enters a module, or leaves it. `ready` goes the other way.
fn stream_ports(prefix: &str, signals: impl Iterator<Item = Field>, enters: bool) -> Vec<Port> {
    let port = |Field { name, width }| {
        Port::new(
            format!("{prefix}{name}"),
            width,
            enters != (name == "ready"),
        )
    };
    signals.map(port).collect()
}

/// The ports of a stage, after its clock and reset.
pub(super) fn stage_ports(input: &Stream, stage: &Stage) -> Vec<Port> {
    let mut ports = stream_ports("in_", input.signals(), true);
    ports.extend(stream_ports("out_", stage.output.signals(), false));
    ports.extend(stage.sides.iter().map(Port::of_side));
    ports.extend(stage.has_error.then(|| Port::new("error", 1, false)));
    ports
}

/// Every port of the top module but `aclk`, in the order of its header.
pub(crate) fn ports(design: &Design) -> Vec<Port> {
    // Users may connect ports by position, so this order stays.
    let order = ["valid", "ready", "last"];
    let mut ports = vec![Port::new("aresetn", 1, true)];
    ports.extend(sides(design).filter(is_port).map(Port::of_side));
    ports.extend(stream_ports(
        "s_axis_t",
        design.input.with_control(order),
        true,
    ));
    ports.extend(stream_ports(
        "m_axis_t",
        design.output().with_control(order),
        false,
    ));
    ports.push(Port::new("frame_error", 1, false));
    ports
}

fn sides(design: &Design) -> impl Iterator<Item = &Side> {
    design.stages.iter().flat_map(|stage| &stage.sides)
}

fn is_port(side: &&Side) -> bool {
    side.name.starts_with(CONTROL)
}

/// The declaration of each wire between the sides of stages, with its meaning.
fn side_wires(design: &Design) -> Vec<String> {
    let driven = sides(design).filter(|side| !side.is_input && !is_port(side));
    let declare = |side: &Side| {
        let name = format!("{};", side.name);
        format!("{:7}{name:20}// {}", Port::of_side(side).range, side.about)
    };
    driven.map(declare).collect()
}

pub(crate) fn module(design: &Design) -> Module {
    let all = std::iter::once(Port::new("aclk", 1, true)).chain(ports(design));
    let width = ports(design)
        .iter()
        .map(|port| port.range.len())
        .max()
        .unwrap_or(0);
    let declare =
        |port: Port| format!("{} wire {:width$}{}", port.direction, port.range, port.name);

    // The wires of a stream are named after the stage that drives it.
    let mut prefixes = vec!["s_axis_t".to_owned()];
    prefixes.extend(design.stages.iter().map(|stage| format!("{}_", stage.name)));
    prefixes[design.stages.len()] = "m_axis_t".to_owned();
    let links = design.links().zip(prefixes.windows(2));
    let stages: Vec<Value> = links
        .map(|((input, stage), ends)| instance(input, stage, &ends[0], &ends[1]))
        .collect();

    let errors = design.stages.iter().filter(|stage| stage.has_error);
    let errors: Vec<String> = errors
        .map(|stage| format!("{}_error", stage.name))
        .collect();
    let holes = json!({
        "ports": all.map(declare).collect::<Vec<_>>(),
        "side_wires": side_wires(design),
        "stages": stages,
        "unused": errors.is_empty().then_some("s_axis_tlast"),
        "errors": errors,
        "has_ready": design.input.has_ready,
    });
    Module::new("", rtl!("top"), holes)
}

/// A stage between the signals that start with `from` and those that start with `to`.
fn instance(input: &Stream, stage: &Stage, from: &str, to: &str) -> Value {
    let wired = |side: &str, prefix: &str, Field { name, .. }| match (prefix, name) {
        // With no stage to frame the input, every beat is a frame.
        ("s_axis_t", "last") if !stage.has_error => connection("in_last", "1'b1"),
        _ => connection(format!("{side}_{name}"), format!("{prefix}{name}")),
    };
    let mut connections: Vec<Vec<String>> = Vec::new();
    for (side, prefix, stream) in [("in", from, input), ("out", to, &stage.output)] {
        let all: Vec<String> = stream
            .signals()
            .map(|signal| wired(side, prefix, signal))
            .collect();
        let (payload, handshake) = all.split_at(all.len() - 2);
        connections.extend([payload.to_vec(), handshake.to_vec()]);
    }

    let sides = stage
        .sides
        .iter()
        .map(|side| connection(side.name, side.name));
    connections.extend(lines_of(sides).into_iter().map(|line| vec![line]));

    let mut wires = Vec::new();
    if to != "m_axis_t" {
        let declare = |field: &Field| format!("[{}:0] {to}{}", field.width - 1, field.name);
        wires.extend(stage.output.fields.iter().map(declare));
        wires.push(format!("{to}last, {to}valid, {to}ready"));
    }
    if stage.has_error {
        wires.push(format!("{}_error", stage.name));
        connections.push(vec![connection("error", format!("{}_error", stage.name))]);
    }
    json!({ "name": stage.name, "job": stage.job, "wires": wires, "connections": connections })
}
