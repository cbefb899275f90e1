//! The datasheet of an encoder for 5G NR.

use polargen_codes::error::Result;
use polargen_codes::nr::samples::{RNTI, timed_pairs};
use polargen_codes::nr::{Channel, Code};
use serde_json::{Value, json};

use super::vectors::worked_frame;
use crate::bundle::datasheet;
use crate::design::Design;
use crate::design::stages::nr::{Nr, timing};
use crate::design::verilog::template::template;

pub(in crate::bundle) fn text(design: &Design, nr: &Nr, constraints: &str) -> Result<String> {
    let worked = worked_frame(design, nr)?;
    let row = |code: &Code| {
        json!({
            "channel": code.channel(), "a": code.a(), "e": code.e(), "blocks": code.blocks(), "n": code.n(),
            "k": code.k(), "mode": code.mode(), "speed": timing::speed(design, nr, code),
        })
    };
    let rows = |&channel: &Channel| {
        timed_pairs(channel)
            .iter()
            .map(move |&(a, e)| Ok(row(&Code::new(channel, a, e)?)))
    };

    let mut context = datasheet::context(design, &worked, constraints)?;
    context.insert("channels", &super::channels(nr));
    context.insert(
        "timed",
        &nr.channels
            .iter()
            .flat_map(rows)
            .collect::<Result<Vec<Value>>>()?,
    );
    context.insert("worked", &row(&nr.code));
    context.insert(
        "rnti",
        &(nr.code.channel() == Channel::Dci).then(|| format!("{RNTI:#X}")),
    );
    context.insert(
        "control_word",
        &worked.control.map(|word| format!("{word:016x}")),
    );
    template!("hdl_templates/bundle/README_nr.md").render(&context)
}
