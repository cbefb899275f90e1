//! The datasheet of one instance: the bundle's README.md.

use polargen_codes::code::Code;
use polargen_codes::error::Result;
use polargen_files::export::bit_line;
use polargen_files::frames::BitOrder;
use serde::Serialize;
use serde_json::json;

use super::describe;
use super::vectors::{PATTERN, worked_message};
use crate::design::frame::{Beats, Frame, word_of_beat};
use crate::design::hardware::{Order, Target, option_word};
use crate::design::stage::{Memory, Role, Stage, Stream};
use crate::design::verilog::hex_digits;
use crate::design::verilog::template::template;
use crate::design::{Design, top};

/// The longest list of bits or indices that is printed whole.
const MAX_LISTED: usize = 64;
/// The beats that are printed at each end of a long frame.
const END_BEATS: usize = 4;

#[derive(Serialize)]
struct Beat {
    number: usize,
    /// The part of the frame, as in Verilog.
    range: String,
    /// The value of each field.
    values: Vec<String>,
    is_last: bool,
    follows_gap: bool,
}

/// The datasheet of an encoder of fixed codes.
pub(super) fn text(design: &Design, constraints: &str) -> Result<String> {
    let (code, hardware) = (design.code(), &design.hardware);
    let worked = Frame::of_message(design, 0, &worked_message(design))?;
    let mut context = context(design, &worked, constraints)?;
    context.insert("systematic", &code.is_systematic());
    context.insert("ascending", &(design.order == Order::Ascending));
    context.insert(
        "has_frozen_values",
        &design
            .codes
            .iter()
            .any(|code| code.frozen_values().contains(&true)),
    );
    context.insert("clocks_per_frame", &design.clocks_per_frame(0));
    let rate = |bits: usize| bits as f64 * hardware.clock_mhz / design.clocks_per_frame(0) as f64;
    let indices = code.info_set();
    let listed = indices.iter().take(MAX_LISTED).map(usize::to_string);
    let more = if code.k() > MAX_LISTED { ", …" } else { "" };
    for (key, text) in [
        ("source", describe::source(code)),
        ("input", describe::input(design)),
        ("size", describe::size(code)),
        ("output", describe::output(design)),
        ("coded_rate", bit_rate(rate(code.codeword_bits()))),
        ("message_rate", bit_rate(rate(code.message_bits()))),
        ("info_set", listed.collect::<Vec<_>>().join(", ") + more),
    ] {
        context.insert(key, &text);
    }

    let row = |(number, code): (usize, &Code)| {
        json!({
            "size": describe::size(code), "source": describe::source(code), "clocks": design.clocks_per_frame(number),
            "message_bits": code.message_bits(), "codeword_bits": code.codeword_bits(),
        })
    };
    context.insert(
        "codes",
        &design.codes.iter().enumerate().map(row).collect::<Vec<_>>(),
    );
    context.insert("crc", &code.crc().map(describe::crc));
    context.insert("is_shortened", &design.codes.iter().any(Code::is_shortened));
    context.insert("in_bits", &design.input.bits[0]);
    template!("hdl_templates/bundle/README.md").render(&context)
}

/// What every datasheet shows. `worked` is the frame of [`worked_message`].
pub(super) fn context(design: &Design, worked: &Frame, constraints: &str) -> Result<tera::Context> {
    let (hardware, mut context) = (&design.hardware, super::context(design)?);
    for (key, text) in [
        ("order", describe::order(design)),
        ("options", describe::options(design)),
        ("target", option_word(hardware.target)),
        ("constraints", constraints.to_owned()),
        ("mhz", hardware.clock_mhz.to_string()),
        ("pattern", bits(&PATTERN)),
        ("message", bits(&worked_message(design))),
        ("codeword", bits(worked.expected.x())),
    ] {
        context.insert(key, &text);
    }
    context.insert("is_bytes", &hardware.bus_width.is_some());
    context.insert("msb_first", &(hardware.bit_order == BitOrder::MsbFirst));
    context.insert("in_fields", &design.input.fields);
    context.insert("out_fields", &design.output().fields);
    context.insert("in_beats", &beats(design, &worked.input(design)));
    context.insert("out_beats", &beats(design, &worked.output(design)));
    let ports = top::ports(design);
    context.insert(
        "port_meanings",
        &Vec::from_iter(ports.iter().map(|port| meaning(design, &port.name))),
    );

    let stage = |(input, stage): (&Stream, &Stage)| json!({ "name": stage.name, "job": stage.job, "latency": stage.output.clocks[0] - input.clocks[0] });
    context.insert("stages", &design.links().map(stage).collect::<Vec<_>>());
    context.insert("notes", &notes(design));
    let (tables, memories): (Vec<&Memory>, Vec<_>) = design
        .memories()
        .partition(|memory| memory.role == Role::Table);
    context.insert(
        "memory_bits",
        &memories.iter().map(|m| m.words * m.width).sum::<usize>(),
    );
    context.insert("memories", &memories);
    context.insert("tables", &tables);
    Ok(context)
}

fn bit_rate(megabits: f64) -> String {
    match megabits {
        ..1.0 => format!("{:.1} kb/s", megabits * 1e3),
        1e3.. => format!("{:.2} Gb/s", megabits / 1e3),
        _ => format!("{megabits:.1} Mb/s"),
    }
}

/// Bits as text, index 0 first.
fn bits(bits: &[bool]) -> String {
    let more = if bits.len() > MAX_LISTED { "…" } else { "" };
    bit_line(&bits[..bits.len().min(MAX_LISTED)]).replace('\n', more)
}

/// A word as a Verilog literal, with the middle of a wide one left out.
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

fn beats(design: &Design, frame: &Beats) -> Vec<Beat> {
    let (count, width) = (frame.count, design.input.data_width());
    let is_shown = |number: usize| number < END_BEATS || number + END_BEATS >= count;
    let beat = |number: usize| {
        let low = word_of_beat(design, count, number) * width;
        Beat {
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

fn meaning(design: &Design, port: &str) -> &'static str {
    match port {
        "aresetn" => {
            "Synchronous reset, active low. One clock is enough. It drops every frame in flight."
        }
        "s_axis_ctrl_tdata" => "A frame's [control word](#the-control-word)",
        "s_axis_ctrl_tvalid" => "The source offers a control word",
        "s_axis_ctrl_tready" => "The encoder takes it",
        "s_axis_tdata" if design.nr.is_some() => "A word of the payload",
        "s_axis_tlast" if design.nr.is_some() => "The beat ends a payload",
        "m_axis_tdata" if design.nr.is_some() => "A word of the E bits that are sent",
        "s_axis_tdata" if design.packed => "A word of the message",
        "s_axis_tdata" => "A word of message bits and frozen values",
        "s_axis_tkeep" => "The bytes of the beat that belong to the packet",
        "s_axis_tuser" => "The word's mask: 1 marks an information lane",
        "s_axis_tdest" => "The number of the frame's code",
        "s_axis_tvalid" => "The source offers a beat",
        "s_axis_tready" => "The encoder takes it",
        "s_axis_tlast" if design.hardware.bus_width.is_some() => "The beat ends a packet",
        "s_axis_tlast" if design.runtime_code => {
            "The beat ends a frame. Tie it low if every frame is N bits long."
        }
        "s_axis_tlast" => "The beat ends a frame. Tie it low if every frame is whole.",
        "m_axis_tdata" => "A word of the codeword x",
        "m_axis_tkeep" => "The bytes that belong to the codeword",
        "m_axis_tuser" => "The same word of u",
        "m_axis_tdest" => "The number of the codeword's code",
        "m_axis_tvalid" => "The encoder offers a beat",
        "m_axis_tready" => "The sink takes it",
        "m_axis_tlast" => "The beat ends a codeword",
        _ => "High for one clock for each malformed frame",
    }
}

/// What the user of this encoder must know, beyond what holds for all.
fn notes(design: &Design) -> Vec<String> {
    let mut notes = Vec::new();
    let hardware = &design.hardware;
    if matches!(hardware.target, Target::Ice40 | Target::Generic)
        && design.memories().any(|memory| memory.may_be_block)
    {
        notes.push(format!(
            "**On an iCE40, hold the reset for at least 10 µs after configuration**, which is {} clocks at {} MHz. \
             This design has memories that may become block RAM, and that reads as zeros at first. \
             [IceStorm's report](https://github.com/YosysHQ/icestorm/issues/76) saw it for about 36 clocks, \
             which is 3 µs at 12 MHz; the rest is margin. Later resets need no wait.",
            (10.0 * hardware.clock_mhz).ceil(),
            hardware.clock_mhz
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
