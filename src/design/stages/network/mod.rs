//! The `unrolled` core: a frame a clock, through one pipelined network of XORs that never waits, and a FIFO.

mod fifo;
mod gates;
mod retime;
mod text;

use gates::Network;
use polargen_codes::error::{Result, counted};
use retime::Exit;
use serde_json::json;

use crate::design::Design;
use crate::design::stage::{Stage, Stream, Takes};
use crate::design::verilog::template::rtl;

/// Two-input XORs between two registers, which are two levels of LUTs at the most.
const LEVELS: usize = 4;

pub(super) fn plan(design: &Design, input: &Stream) -> Result<Option<Stage>> {
    if !design.is_unrolled {
        return Ok(None);
    }
    let code = design.code();
    let network = Network::of(code, design.packed, design.emit_u);
    let exit = if input.has_ready {
        Exit::WhenKnown
    } else {
        Exit::Together
    };
    let schedule = retime::schedule(&network, LEVELS, exit);
    let (stages, gathered) = text::stages(&network, &schedule, exit);
    let stored = stages.iter().map(|stage| stage.finished).sum();
    let fifo = input
        .has_ready
        .then(|| fifo::plan(design, schedule.stages, stored));

    let output = Stream {
        fields: design.coded_fields(),
        bits: vec![code.codeword_bits()],
        clocks: vec![input.clocks[0] + schedule.stages + fifo.as_ref().map_or(0, |_| fifo::CLOCKS)],
        has_ready: input.has_ready,
    };
    let holes = json!({
        "has_crc": code.crc().is_some(),
        "has_ready": input.has_ready,
        "levels": LEVELS,
        "inputs": network.inputs,
        "gates": network.gates.len(),
        "registers": stages.iter().map(|stage| stage.width).sum::<usize>(),
        "stages": stages,
        "outputs": network.outputs.len(),
        "gathered": gathered,
        "out_payload": output.payload("out"),
    });
    let job = if code.crc().is_some() {
        "Appends the CRC and encodes"
    } else {
        "Encodes"
    };
    let mut stage = Stage {
        job: format!(
            "{job} a frame a clock, with {}",
            counted(network.gates.len(), "XOR")
        ),
        caption: counted(schedule.stages, "stage"),
        takes: Takes::At(input.clocks.clone()),
        ..Stage::new("network", rtl!("stages/network"), holes, output)
    };
    if let Some((modules, memory)) = fifo {
        stage.modules.extend(modules);
        stage.memories.push(memory);
    }
    Ok(Some(stage))
}
