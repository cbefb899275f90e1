//! Synthesis with Yosys, inside a wrapper that has a register on every port.

use std::collections::BTreeMap;
use std::path::Path;

use polargen_codes::error::{Error, Result};
use serde::Deserialize;

use crate::bundle::Rtl;
use crate::design::Design;
use crate::design::verilog::template::template;
use crate::disk::write;
use crate::tools::{self, Status, YOSYS};

pub(super) const NETLIST: &str = "netlist.json";

#[derive(Deserialize)]
struct Netlist {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    #[serde(default)]
    cells: BTreeMap<String, Cell>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
}

/// Runs the Yosys command `synthesis`, leaves [`NETLIST`] in `folder`, and counts its cells by type.
pub(super) fn synthesize(
    design: &Design,
    synthesis: &str,
    folder: &Path,
    status: Status,
) -> Result<BTreeMap<String, usize>> {
    let yosys = YOSYS.find()?;
    let rtl = Rtl::of(design)?;
    let (inputs, outputs): (Vec<_>, Vec<_>) = crate::design::top::ports(design)
        .into_iter()
        .partition(|p| p.is_input);
    let mut context = tera::Context::new();
    context.insert("name", &design.name);
    context.insert("inputs", &inputs);
    context.insert("outputs", &outputs);
    let wrapper = template!("hdl_templates/synth/wrapper.v").render(&context)?;
    let sources: Vec<_> = rtl.files().chain([("wrapper.v", &*wrapper)]).collect();
    write::into_scratch(folder, sources.iter().copied())?;

    let top = format!("{}_measured", design.name.as_str());
    let files: Vec<&str> = sources.iter().map(|(path, _)| *path).collect();
    let files = files.join(" ");
    // A new Yosys leaves notes as cells, which an older nextpnr would try to place.
    let script = format!(
        "read_verilog {files}; {synthesis} -top {top}; delete t:$scopeinfo; write_json {NETLIST}"
    );
    let job = || yosys.run(folder, &["-q", "-p", &script])?.check();
    tools::watched(vec![job], &mut || status("synthesizing with Yosys")).remove(0)?;

    let netlist: Netlist = tools::read_json(&folder.join(NETLIST))?;
    let module = netlist.modules.get(&top);
    let module = module.ok_or_else(|| Error::Tool(format!("Yosys wrote no module {top}")))?;
    let mut counts = BTreeMap::new();
    for cell in module.cells.values() {
        *counts.entry(cell.kind.clone()).or_default() += 1;
    }
    Ok(counts)
}
