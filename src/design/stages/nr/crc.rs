//! The stage that cuts a payload into blocks, and gives each its CRC.

use polargen_codes::code::crc::Crc;
use polargen_codes::error::Result;
use polargen_codes::nr::{CRC6, CRC11, CRC24C};
use serde_json::json;

use super::plan::{HAS_PARITY, IS_DCI, K, PADS_PAYLOAD, RNTI, STARTS, TWO_BLOCKS, UPLINK, Wire};
use crate::design::Design;
use crate::design::stage::{Field, Stage, Stream};
use crate::design::verilog::hex_where;
use crate::design::verilog::template::rtl;

pub(super) fn plan(design: &Design, _: &Stream) -> Result<Option<Stage>> {
    let nr = super::of(design)?;
    let all = [
        ("CRC24C", CRC24C, nr.downlink),
        ("CRC11", CRC11, nr.uplink),
        ("CRC6", CRC6, nr.uplink),
    ];
    let crcs: Vec<(&str, Crc)> = all
        .into_iter()
        .filter(|crc| crc.2)
        .map(|(name, crc, _)| (name, crc))
        .collect();
    let degree = crcs[0].1.degree();
    let literal = |value: u64| hex_where(degree, |bit| value >> bit & 1 == 1);
    let taps = |&(name, crc): &(&str, Crc)| {
        let [polynomial, ..] = crc.values();
        json!({ "name": name, "taps": literal(polynomial << (degree - crc.degree())) })
    };
    let [_, after_ones, _] = CRC24C.after_ones().values();
    let holes = json!({
        "degree": degree,
        "k_bits": nr.k_bits(),
        "crcs": Vec::from_iter(crcs.iter().map(taps)),
        "after_ones": literal(after_ones),
    });

    let fields = vec![
        Field {
            name: "data",
            width: 1,
        },
        Field {
            name: "place",
            width: nr.k_bits(),
        },
    ];
    let output = super::of_blocks(
        nr,
        fields,
        nr.code.k(),
        super::timing::lone_frame(design, nr).block,
    );
    let job = if nr.uplink {
        "Pads or splits the payload"
    } else {
        "Pads the payload"
    };
    Ok(Some(Stage {
        job: format!("{job}, and appends the CRC"),
        caption: "K bits".to_owned(),
        sides: Wire::inputs(
            design,
            &[
                &STARTS,
                &K,
                &IS_DCI,
                &RNTI,
                &UPLINK,
                &HAS_PARITY,
                &TWO_BLOCKS,
                &PADS_PAYLOAD,
            ],
        ),
        ..Stage::new("crc", rtl!("nr/crc"), holes, output)
    }))
}
