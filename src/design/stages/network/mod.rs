//! The `unrolled` core, which encodes a frame per cycle. It is one pipelined network of XORs that never stalls,
//! followed by a FIFO that takes the sink's backpressure.

mod fifo;
mod gates;
mod retime;
mod text;

use gates::Network;
use polargen_codes::code::Code;
use polargen_codes::error::{Result, counted, refuse};
use retime::Exit;
use serde::Serialize;
use text::{RegisterSlice, StageText};

use crate::design::datapath::Datapath;
use crate::design::stage::{Stage, Takes};
use crate::design::stream::Stream;
use crate::options::{Input, Settings};
use crate::template::rtl;

/// The two-input XORs in a row between two registers, which take at most two levels of LUTs.
const LEVELS: usize = 4;

#[derive(Serialize)]
struct NetworkModule {
    has_crc: bool,
    has_fifo: bool,
    /// Whether some input may reach only bits of x that are not sent.
    may_drop_inputs: bool,
    levels: usize,
    inputs: usize,
    outputs: usize,
    gates: usize,
    register_bits: usize,
    stages: Vec<StageText>,
    /// The bits of the FIFO, back in the order of the codeword.
    gathered: Vec<RegisterSlice>,
}

/// The network includes the code's CRC. Its rate matching and its pattern are only wiring.
pub(crate) fn plan(
    input: &Stream,
    datapath: &Datapath,
    code: &Code,
    settings: &Settings,
) -> Result<Stage> {
    // A width converter needs a power of two.
    let width = match (code.codeword_bits().max(code.n()), settings.bus_width) {
        (bits, None) => bits,
        (bits, Some(_)) => bits.next_power_of_two(),
    };
    let network = Network::of(
        code,
        settings.input == Input::Packed,
        width,
        datapath.emit_u,
    );
    if network.outputs.iter().all(|term| term.node.is_none()) {
        refuse!(
            "--core unrolled would have no logic, because every bit that --pattern sends is a constant; \
             send a bit that depends on the message"
        );
    }
    let has_fifo = input.has_ready();
    let exit = if has_fifo {
        Exit::WhenKnown
    } else {
        Exit::Together
    };
    let schedule = retime::schedule(&network, LEVELS, exit);
    let (stages, gathered) = text::stages(&network, &schedule, exit);
    let finished = Vec::from_iter(stages.iter().map(|stage| stage.finished));
    let fifo = has_fifo.then(|| fifo::plan(datapath.target, &finished));

    let latency = schedule.stages + if has_fifo { fifo::LATENCY } else { 0 };
    let mut fields = datapath.coded_fields(input);
    fields[0].width = width;
    let output = Stream {
        fields,
        handshake: input.handshake,
        bits: vec![code.codeword_bits()],
        cycles: vec![input.cycles[0] + latency],
    };
    let variables = NetworkModule {
        has_crc: code.crc().is_some(),
        has_fifo,
        may_drop_inputs: !code.sends_prefix(),
        levels: LEVELS,
        inputs: network.inputs,
        outputs: network.outputs.len(),
        gates: network.gates.len(),
        register_bits: stages.iter().map(|stage| stage.width).sum(),
        stages,
        gathered,
    };
    let job = if variables.has_crc {
        "Appends the CRC and encodes"
    } else {
        "Encodes"
    };
    let (modules, memories) = fifo.unwrap_or_default();
    Ok(Stage {
        job: format!(
            "{job} one frame per cycle, with {}",
            counted(variables.gates, "XOR")
        ),
        caption: counted(schedule.stages, "stage"),
        accepts: input.handshake,
        takes: Takes::At(input.cycles.clone()),
        modules,
        memories,
        ..Stage::new("network", rtl!("stages/network").fill(&variables), output)
    })
}
