//! The datasheet of one instance: the bundle's README.md.

use polargen_code_files::export::bit_line;
use polargen_codes::error::Result;
use polargen_files::frames::BitOrder;
use serde::Serialize;

use super::header::BundleVariables;
use super::ip_xact;
use super::vhdl::VhdlNames;
use crate::design::memory::{Memory, Ram, Usage};
use crate::design::stage::Stage;
use crate::design::stream::{Field, Stream};
use crate::design::verilog::hex_digits;
use crate::design::{Design, top};
use crate::encoder::frame::{Beats, Frame};
use crate::encoder::vectors::{PATTERN, worked_message};
use crate::encoder::{Encoder, wording};
use crate::options::{Input, Target, option_word};

/// The datasheet's path, unless another bundle in the same folder already uses it.
pub(super) const README: &str = "README.md";
/// The longest list of bits that is printed in full.
const MAX_LISTED: usize = 64;
/// The number of beats that are printed at each end of a long frame.
const END_BEATS: usize = 4;

/// What the datasheets of all kinds of encoder show.
#[derive(Serialize)]
struct Datasheet<'a> {
    order: String,
    options: String,
    target: String,
    /// The path of the constraints.
    constraints: &'a str,
    vhdl: VhdlNames,
    /// The folder of the IP-XACT component, if the bundle has one.
    ip_folder: Option<String>,
    rows: usize,
    is_bytes: bool,
    msb_first: bool,
    port_meanings: Vec<&'static str>,
    notes: Vec<String>,
    /// The worked example, as text and as beats.
    pattern: String,
    message: String,
    codeword: String,
    in_fields: &'a [Field],
    out_fields: &'a [Field],
    in_beats: Vec<BeatRow>,
    out_beats: Vec<BeatRow>,
    stages: Vec<StageRow<'a>>,
    /// The memories that are written, their total size in bits, and the ROMs.
    memories: Vec<&'a Memory>,
    memory_bits: usize,
    tables: Vec<&'a Memory>,
    rams: Vec<&'a Ram>,
}

#[derive(Serialize)]
struct StageRow<'a> {
    name: &'a str,
    job: &'a str,
    latency: usize,
}

#[derive(Serialize)]
struct BeatRow {
    number: usize,
    /// The part of the frame, as a Verilog range.
    range: String,
    /// The value of each field.
    values: Vec<String>,
    is_last: bool,
    follows_gap: bool,
}

/// `worked` is the frame of [`worked_message`].
pub(super) fn text(encoder: &dyn Encoder, worked: &Frame, constraints: &str) -> Result<String> {
    let (design, description) = (encoder.design(), encoder.describe());
    let meaning = |port: &str| {
        let special = description
            .port_meanings
            .iter()
            .find(|special| special.0 == port);
        special.map_or_else(|| default_meaning(design, port), |special| special.1)
    };
    fn stage_row<'a>((input, stage): (&Stream, &'a Stage)) -> StageRow<'a> {
        StageRow {
            name: stage.name,
            job: &stage.job,
            latency: stage.latency(input),
        }
    }
    let (tables, memories): (_, Vec<_>) = design
        .memories()
        .partition(|memory| memory.usage == Usage::Table);
    let variables = Datasheet {
        order: wording::order(design),
        options: design.settings.command_line(description.implied_options),
        target: option_word(design.settings.target),
        constraints,
        vhdl: VhdlNames::of(design),
        ip_folder: ip_xact::is_for(design).then(|| ip_xact::folder(design.name.as_str())),
        rows: design.datapath.rows,
        is_bytes: design.has_byte_streams(),
        msb_first: design.settings.bit_order == BitOrder::MsbFirst,
        port_meanings: top::ports(design)
            .iter()
            .map(|port| meaning(&port.name))
            .collect(),
        notes: notes(design),
        pattern: bits(&PATTERN),
        message: bits(&worked_message(&*encoder.codes()[0])),
        codeword: bits(worked.expected.x()),
        in_fields: &design.input.fields,
        out_fields: &design.output().fields,
        in_beats: beats(design, &worked.input),
        out_beats: beats(design, &worked.output),
        stages: design.stages_with_inputs().map(stage_row).collect(),
        memory_bits: memories.iter().map(|memory| memory.bits()).sum(),
        rams: memories.iter().flat_map(|memory| &memory.rams).collect(),
        memories,
        tables,
    };
    encoder
        .datasheet()?
        .with(&variables)
        .with(&BundleVariables::of(design))
        .render()
}

/// Formats bits as text, with index 0 first.
fn bits(bits: &[bool]) -> String {
    let more = if bits.len() > MAX_LISTED { "…" } else { "" };
    bit_line(&bits[..bits.len().min(MAX_LISTED)]).replace('\n', more)
}

/// Formats a word as a Verilog literal, and omits the middle of a wide one.
fn literal(word: &[bool]) -> String {
    let width = word.len();
    match width {
        ..=16 => format!("{width}'b{}", bits(word).chars().rev().collect::<String>()),
        17..=128 => format!("{width}'h{}", hex_digits(word)),
        _ => {
            let (high, low) = (hex_digits(&word[width - 64..]), hex_digits(&word[..64]));
            format!("{width}'h{high}…{low}")
        }
    }
}

fn beats(design: &Design, frame: &Beats) -> Vec<BeatRow> {
    let (count, width) = (frame.count, frame.fields[0].0.width);
    let is_shown = |number: usize| number < END_BEATS || number + END_BEATS >= count;
    let beat = |number: usize| {
        let low = design.word_of_beat(count, number) * width;
        BeatRow {
            number,
            range: if width == 1 {
                low.to_string()
            } else {
                format!("{}:{low}", low + width - 1)
            },
            values: frame.beat(number).map(literal).collect(),
            is_last: number + 1 == count,
            follows_gap: number > 0 && !is_shown(number - 1),
        }
    };
    (0..count).filter(|&n| is_shown(n)).map(beat).collect()
}

fn default_meaning(design: &Design, port: &str) -> &'static str {
    match port {
        "aresetn" => {
            "Synchronous reset, active low. One cycle is enough. It discards every frame in flight."
        }
        "s_axis_tdata" if design.settings.input == Input::Packed => "A word of the message",
        "s_axis_tdata" => "A word of message bits and frozen values",
        "s_axis_tkeep" => "Marks the bytes of the beat that belong to the packet",
        "s_axis_tuser" => "The word's mask: 1 marks an information lane",
        "s_axis_tdest" => "The number of the frame's code",
        "s_axis_tid" => "A tag of your own, which is sampled on the first beat of a frame",
        "s_axis_tvalid" => "The input beat is valid",
        "s_axis_tready" => "The encoder is ready for an input beat",
        "s_axis_tlast" if design.has_byte_streams() => "Marks the last beat of a packet",
        "s_axis_tlast" => {
            "Marks the last beat of a frame. It may be tied low if every frame has its full length."
        }
        "m_axis_tdata" => "A word of the codeword",
        "m_axis_tkeep" => "Marks the bytes of the beat that belong to the codeword",
        "m_axis_tuser" => "The corresponding word of u",
        "m_axis_tdest" => "The number of the codeword's code",
        "m_axis_tid" => "The tag of the codeword's frame, on every beat",
        "m_axis_tvalid" => "The output beat is valid",
        "m_axis_tready" => "The sink is ready for an output beat",
        "m_axis_tlast" => "Marks the last beat of a codeword",
        _ => "Pulses high for one cycle for each malformed frame",
    }
}

/// The notes that apply to this encoder in particular.
fn notes(design: &Design) -> Vec<String> {
    let mut notes = Vec::new();
    let settings = &design.settings;
    if matches!(settings.target, Target::Ice40 | Target::Generic)
        && design.memories().any(|memory| memory.may_be_block)
    {
        notes.push(format!(
            "**On an iCE40, hold the reset for at least 10 µs after configuration**, which is {} cycles at {} MHz. \
             This design has memories that may become block RAM, which reads as zeros just after configuration. \
             [IceStorm's report](https://github.com/YosysHQ/icestorm/issues/76) observed this for about 36 cycles, \
             which is 3 µs at 12 MHz; the rest is margin. Later resets need no wait.",
            (10.0 * settings.clock_mhz).ceil(),
            settings.clock_mhz
        ));
    }
    if !design.stages.iter().any(|stage| stage.has_error) {
        notes.push(
            "Every beat is a whole frame, so `s_axis_tlast` is ignored and `frame_error` stays low. \
             An extra beat gives an extra codeword."
                .to_owned(),
        );
    }
    notes.extend(design.stages.iter().flat_map(|stage| stage.notes.clone()));
    notes
}
