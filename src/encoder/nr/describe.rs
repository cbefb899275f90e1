//! An encoder of 5G NR, in words.

use polargen_codes::error::{Result, counted};
use polargen_codes::nr::samples::{RNTI, timed_pairs};
use polargen_codes::nr::{Channel, Code, Frame, Mode};
use serde::Serialize;

use super::values::Values;
use crate::design::Design;
use crate::design::stages::nr::{self, NrBuild, NrSpeed};
use crate::encoder::wording::{self, Description};
use crate::template::{Filled, template};

#[derive(Serialize)]
struct NrDatasheet {
    channels: String,
    /// The frames of the table of speeds.
    timed: Vec<NrFrameRow>,
    worked: NrFrameRow,
    /// The RNTI and the control word of the worked example, in hexadecimal, and its c_init if it has one.
    rnti: Option<String>,
    c_init: Option<u32>,
    control_word: String,
    input_heading: &'static str,
    manifest_extra: &'static str,
}

#[derive(Serialize)]
struct NrFrameRow {
    channel: Channel,
    a: usize,
    e: usize,
    blocks: usize,
    n: usize,
    k: usize,
    mode: Mode,
    speed: NrSpeed,
}

/// The cell of the worked example, which is also a sidelink identity.
const CELL: u32 = 501;

pub(super) fn worked_frame(build: &NrBuild) -> Frame {
    let mut frame = Values::plain(&build.channels).frame;
    if build.code.channel() == Channel::Dci {
        frame.rnti = RNTI;
    }
    frame.c_init = build.code.channel().usual_c_init(CELL).unwrap_or(CELL);
    frame
}

pub(super) fn description(design: &Design, build: &NrBuild) -> Description {
    let beats = format!("beats of {}", counted(design.input.data_width(), "bit"));
    let speed = nr::speed(build, &build.code);
    let if_changed = match speed.changed > speed.repeated {
        true => format!("or {} if the code changes on every frame", speed.changed),
        false => "even if the code changes on every frame".to_owned(),
    };
    let (standards, scrambled) = match build.channels.is_scrambled() {
        true => ("TS 38.212 and 38.211", " and scrambled"),
        false => ("TS 38.212", ""),
    };
    let fields = match build.channels.control_bits() {
        64 => "A, E and RNTI",
        _ => "A, E, RNTI, c_init and SSB",
    };
    Description {
        title: "5G NR polar encoder with AXI4-Stream ports".to_owned(),
        facts: vec![
            (
                "code",
                format!(
                    "the polar chain of 5G NR (3GPP {standards}), for {}",
                    channels(build)
                ),
            ),
            (
                "control",
                format!("one word per frame on s_axis_ctrl, with the channel, {fields}"),
            ),
            ("input", format!("the A bits of the payload, in {beats}")),
            (
                "output",
                format!("the E rate-matched{scrambled} bits, in {beats}"),
            ),
            ("order", wording::order(design)),
        ],
        speed: format!(
            "for {}: at most {} cycles per frame, {if_changed}",
            build.code, speed.repeated
        ),
        throughput_scope: ", as a lower bound if that frame is repeated",
        storage: Vec::new(),
        port_meanings: &[
            (
                "s_axis_ctrl_tdata",
                "A frame's [control word](#the-control-word)",
            ),
            ("s_axis_ctrl_tvalid", "The control word is valid"),
            (
                "s_axis_ctrl_tready",
                "The encoder is ready for a control word",
            ),
            ("s_axis_tdata", "A word of the payload"),
            ("s_axis_tlast", "Marks the last beat of a payload"),
            ("m_axis_tdata", "A word of the E rate-matched bits"),
        ],
        implied_options: &["order"],
    }
}

pub(super) fn datasheet(build: &NrBuild) -> Result<Filled> {
    let row = |code: &Code| NrFrameRow {
        channel: code.channel(),
        a: code.a(),
        e: code.e(),
        blocks: code.blocks(),
        n: code.n(),
        k: code.k(),
        mode: code.mode(),
        speed: nr::speed(build, code),
    };
    let rows = |&channel: &Channel| {
        timed_pairs(channel)
            .iter()
            .map(move |&(a, e)| Ok(row(&Code::new(channel, a, e)?)))
    };
    let (frame, channel) = (worked_frame(build), build.code.channel());
    let word = build.code.full_control_word(&frame, &build.channels)?;
    let variables = NrDatasheet {
        channels: channels(build),
        timed: build
            .channels
            .iter()
            .flat_map(rows)
            .collect::<Result<_>>()?,
        worked: row(&build.code),
        rnti: (channel == Channel::Dci).then(|| format!("{:#X}", frame.rnti)),
        c_init: frame.has_c_init(channel).then_some(frame.c_init),
        control_word: format!(
            "{word:0digits$x}",
            digits = build.channels.control_bits() / 4
        ),
        input_heading: "Payload bits",
        manifest_extra: "",
    };
    Ok(template!("hdl_templates/bundle/README_nr.md")
        .fill(build)
        .with(&variables))
}

/// Such as "dci, pbch and uci".
fn channels(build: &NrBuild) -> String {
    let list = build.channels.to_string();
    match list.rsplit_once(',') {
        Some((first, last)) => format!("{} and {last}", first.replace(',', ", ")),
        None => list,
    }
}
