//! Synthesis with Yosys, inside a wrapper that has a register on every port.

use std::collections::BTreeMap;
use std::path::Path;

use polargen_codes::error::{Error, Result};
use serde::{Deserialize, Serialize};

use super::family::Family;
use crate::bundle::Rtl;
use crate::design::port::Port;
use crate::design::top;
use crate::disk::write;
use crate::encoder::Encoder;
use crate::template::template;
use crate::tools::{self, Status};

pub(super) const NETLIST: &str = "netlist.json";

#[derive(Serialize)]
struct WrapperModule<'a> {
    name: &'a str,
    inputs: Vec<Port>,
    outputs: Vec<Port>,
}

#[derive(Deserialize)]
struct MappedNetlist {
    modules: BTreeMap<String, MappedModule>,
}

#[derive(Deserialize)]
struct MappedModule {
    #[serde(default)]
    cells: BTreeMap<String, MappedCell>,
}

#[derive(Deserialize)]
struct MappedCell {
    #[serde(rename = "type")]
    kind: String,
}

/// Synthesizes for the family, leaves [`NETLIST`] in `folder`, and counts its cells by type.
pub(super) fn synthesize(
    encoder: &dyn Encoder,
    family: &Family,
    folder: &Path,
    status: Status,
) -> Result<BTreeMap<String, usize>> {
    let yosys = family.yosys.find()?;
    let (design, rtl) = (encoder.design(), Rtl::of(encoder)?);
    let (inputs, outputs) = top::ports(design)
        .into_iter()
        .partition(|port| port.is_input);
    let variables = WrapperModule {
        name: design.name.as_str(),
        inputs,
        outputs,
    };
    let wrapper = template!("hdl_templates/synth/wrapper.v")
        .fill(&variables)
        .render()?;
    let sources: Vec<_> = rtl.files().chain([("wrapper.v", &*wrapper)]).collect();
    write::into_scratch(folder, sources.iter().copied())?;

    let top = format!("{}_measured", design.name.as_str());
    let files: Vec<&str> = sources.iter().map(|(path, _)| *path).collect();
    let files = files.join(" ");
    // A recent Yosys leaves `$scopeinfo` cells, which an older nextpnr would try to place.
    let (synthesis, finish) = (family.synthesis, family.finish.replace("TOP", &top));
    let script = format!(
        "read_verilog {files}; {synthesis} -top {top}; delete t:$scopeinfo; {finish}write_json {NETLIST}"
    );
    let job = || yosys.run(folder, &["-q", "-p", &script])?.check();
    tools::watched(vec![job], &mut || status("synthesizing with Yosys")).remove(0)?;
    count_cells(folder, &top)
}

/// Counts the cells of one module of the [`NETLIST`] in `folder`, by type.
pub(super) fn count_cells(folder: &Path, top: &str) -> Result<BTreeMap<String, usize>> {
    let netlist: MappedNetlist = tools::read_json(&folder.join(NETLIST))?;
    let module = netlist.modules.get(top);
    let module = module.ok_or_else(|| Error::Tool(format!("Yosys wrote no module {top}")))?;
    let mut counts = BTreeMap::new();
    for cell in module.cells.values() {
        *counts.entry(cell.kind.clone()).or_default() += 1;
    }
    Ok(counts)
}
