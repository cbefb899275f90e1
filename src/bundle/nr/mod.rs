//! What the bundle of the 5G NR chain has of its own: its words, its datasheet and the frames of its bench.

pub(super) mod datasheet;
pub(super) mod vectors;

use polargen_codes::error::counted;

use super::describe;
use crate::design::Design;
use crate::design::stages::nr::{Nr, timing};

/// What the encoder takes and gives, as rows of a label and a text.
pub(super) fn facts(design: &Design, nr: &Nr) -> Vec<(&'static str, String)> {
    let beats = format!("beats of {}", counted(design.input.data_width(), "bit"));
    vec![
        (
            "code",
            format!(
                "the polar chain of 5G NR (3GPP TS 38.212), for {}",
                channels(nr)
            ),
        ),
        (
            "control",
            "a word a frame on s_axis_ctrl, with the channel, A, E and RNTI".to_owned(),
        ),
        ("input", format!("the A bits of the payload, in {beats}")),
        ("output", format!("the E rate-matched bits, in {beats}")),
        ("order", describe::order(design)),
    ]
}

pub(super) fn speed(design: &Design, nr: &Nr) -> String {
    let speed = timing::speed(design, nr, &nr.code);
    format!(
        "for {}: {} clocks a frame, or {} if each has a new code",
        nr.code, speed.repeated, speed.changed
    )
}

/// Such as "dci, pbch and uci".
fn channels(nr: &Nr) -> String {
    let list = nr.channels.to_string();
    match list.rsplit_once(',') {
        Some((first, last)) => format!("{} and {last}", first.replace(',', ", ")),
        None => list,
    }
}
