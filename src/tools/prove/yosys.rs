//! Converts the RTL to a netlist with Yosys.

use polargen_codes::error::{Error, Result};
use polargen_symbolic::netlist::Netlist;

use super::{Failure, Verdict};
use crate::design::Design;
use crate::disk::write;
use crate::tools::sources::Sources;
use crate::tools::{self, Status, YOSYS};

/// It is an error if Yosys cannot read the RTL, and a failure of the proof if the RTL is not plain synchronous logic.
pub(super) fn read(design: &Design, sources: &Sources, status: Status) -> Result<Verdict<Netlist>> {
    let (yosys, scratch, name) = (YOSYS.find()?, tools::scratch()?, design.name.as_str());
    let mut script = String::new();
    for given in &sources.macros {
        script += &format!("verilog_defines -D{given}\n");
    }
    for file in sources.write(scratch.path())? {
        let dialect = if file.ends_with(".sv") { "-sv" } else { "" };
        script += &format!("read_verilog {dialect} {file}\n");
    }
    // No pass here may optimize, as that could assume a value at power-up. Assertions drive nothing.
    script += &format!(
        "hierarchy -check -top {name}; proc -norom; setattr -mod -unset keep_hierarchy; flatten; \
             delete t:$scopeinfo t:$check t:$assert t:$assume t:$cover; memory_collect; techmap; \
             opt_clean -purge; write_json netlist.json\n"
    );
    write::into_scratch(scratch.path(), [("prove.ys", script.as_str())])?;
    let job = || {
        yosys
            .run(scratch.path(), &["-q", "-s", "prove.ys"])?
            .check()
    };
    tools::watched(vec![job], &mut || status("reading the RTL with Yosys")).remove(0)?;

    let path = scratch.path().join("netlist.json");
    let json = std::fs::read(&path).map_err(Error::io("read", &path))?;
    Ok(Netlist::from_json(&json, name)?.map_err(Failure::undecided))
}
