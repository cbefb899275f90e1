//! The frames of the bench of the 5G NR chain.

use polargen_codes::error::Result;
use polargen_codes::nr::{self, Channel, samples};

use crate::bundle::vectors::{Noise, Transfer, worked_message};
use crate::design::Design;
use crate::design::frame::Frame;
use crate::design::stages::nr::Nr;

pub(super) fn worked_frame(design: &Design, nr: &Nr) -> Result<Frame> {
    let rnti = if nr.code.channel() == Channel::Dci {
        samples::RNTI
    } else {
        0
    };
    Frame::of_payload(design, &nr.code, &worked_message(design), rnti)
}

/// The datasheet's worked frame; that code too short, too long and with an E too small; and a sample of each rule.
pub(in crate::bundle) fn transfers(design: &Design, nr: &Nr) -> Result<Vec<Transfer>> {
    let (mut noise, code, width) = (Noise::default(), &nr.code, design.input.data_width());
    let mut transfers = vec![Transfer::of(design, &worked_frame(design, nr)?)];

    let beats = code.a().div_ceil(width);
    for sent in [beats.div_ceil(2), beats + 2] {
        let mut payload = noise.bits(code.a().min(sent * width), 4);
        payload.resize(code.a(), false);
        let mut transfer = Transfer::of(design, &Frame::of_payload(design, code, &payload, 0)?);
        noise.resize(&mut transfer.sent, sent, true);
        transfers.push(Transfer {
            is_malformed: sent != beats,
            ..transfer
        });
    }
    transfers.push(Transfer {
        control: Some(nr::control_word(
            code.channel() as u8,
            code.a() as u16,
            code.k() as u16 - 1,
            0,
        )),
        is_malformed: true,
        answer: None,
        ..Transfer::of(design, &worked_frame(design, nr)?)
    });

    for code in samples::of_each_rule(&nr.channels)? {
        let (payload, rnti) = (noise.bits(code.a(), 4), noise.below(1 << 16) as u16);
        transfers.push(Transfer::of(
            design,
            &Frame::of_payload(design, &code, &payload, rnti)?,
        ));
    }
    Ok(transfers)
}
