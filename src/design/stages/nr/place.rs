//! The stage that works out the information set, and puts a block's bits on it.

use polargen_codes::code::construct::nr5g;
use polargen_codes::error::Result;
use polargen_codes::nr::orders::SUBBLOCKS;
use serde_json::{Value, json};

use super::plan::{
    self, BLOCK_STARTS, BY_WEIGHT, E, HAS_PARITY, IS_NEW, K, PUNCTURES, STARTS, TOP, Wire,
};
use crate::design::stage::{Stage, Stream};
use crate::design::top::Port;
use crate::design::verilog::template::rtl;
use crate::design::verilog::{Module, lines_of};
use crate::design::{Design, storage};

/// The entries of the reliability ROM on a line of its file.
const LINE: usize = 8;

pub(super) fn plan(design: &Design, _: &Stream) -> Result<Option<Stage>> {
    let nr = super::of(design)?;
    let (longest, k_bits, attributes) = (nr.longest(), nr.k_bits(), super::attributes(design));
    let role_bits = 1 + usize::from(nr.uplink);
    let inputs = Wire::inputs(
        design,
        &[
            &STARTS,
            &IS_NEW,
            &K,
            &E,
            &TOP,
            &PUNCTURES,
            &HAS_PARITY,
            &BY_WEIGHT,
        ],
    );

    let holes = json!({ "k_bits": k_bits, "attributes": attributes, "set_connections": plan::handed_on(&inputs) });
    let set = json!({
        "ports": Vec::from_iter(inputs.iter().map(Port::of_side)),
        "k_bits": k_bits,
        "role_bits": role_bits,
        "attributes": attributes,
    });
    let reliability = json!({
        "lengths": Vec::from_iter((SUBBLOCKS.len().ilog2()..=longest.ilog2()).map(|log| sequence(1 << log))),
        "attributes": storage::for_rom(design.hardware.target, 2 * longest, nr.log_n()).1,
    });
    let backward: Vec<usize> = (0..32)
        .flat_map(|block| SUBBLOCKS.iter().position(|&other| other == block))
        .collect();
    let table = |name: &str, blocks: &[usize]| json!({ "name": name, "lines": lines_of(blocks.iter().rev().map(|block| format!("8'd{block}"))) });
    let subblock = json!({ "tables": [table("FORWARD", &SUBBLOCKS.map(usize::from)), table("BACKWARD", &backward)] });

    let output = super::of_blocks(
        nr,
        design.coded_fields(),
        nr.code.n(),
        super::timing::lone_frame(design, nr).u,
    );
    let parity = if nr.uplink {
        ", with any parity-check bits"
    } else {
        ""
    };
    let mut stage = Stage {
        job: format!("Works out the information set, and puts the block on it{parity}"),
        caption: "the set".to_owned(),
        sides: [inputs, Wire::outputs(design, &[&BLOCK_STARTS])].concat(),
        memories: vec![
            super::table("Reliability sequence", 2 * longest, nr.log_n()),
            super::memory("Two information sets", 2 * longest, role_bits),
            super::memory("Two blocks with their CRCs", 2 << k_bits, 1),
        ],
        ..Stage::new("place", rtl!("nr/place"), holes, output)
    };
    stage.modules.extend([
        Module::new("set", rtl!("nr/set"), set),
        Module::new("reliability", rtl!("nr/reliability"), reliability),
        Module::new("subblock", rtl!("nr/subblock"), subblock),
    ]);
    Ok(Some(stage))
}

/// The ROM's indices below `n`, from the least reliable, at the addresses from `n` up. Plain assignments are the form
/// that most tools take for initial contents.
fn sequence(n: usize) -> Value {
    let entry = |(address, index): (usize, usize)| format!("q[{address}] = {index};");
    let entries: Vec<String> = (n..).zip(nr5g::below(n).rev()).map(entry).collect();
    json!({ "n": n, "lines": Vec::from_iter(entries.chunks(LINE).map(|line| line.join(" "))) })
}
