//! Maps an encoder to standard cells with Yosys, and times it with OpenSTA.

use std::io::Read;
use std::path::Path;

use polargen_codes::error::{Error, Result, refuse};

use super::netlist::{self, NETLIST};
use super::{CriticalPath, Figures};
use crate::bundle::{PORT_SHARE_PERCENT, Rtl};
use crate::disk::write;
use crate::encoder::Encoder;
use crate::tools::{self, Program, Status, Tool, YOSYS};

const OPENSTA: Tool = Tool {
    commands: &["sta", "opensta"],
    install: "sudo apt-get install opensta",
    min_version: None,
};

const LIBRARY: &str = "cells.lib";
const GATES: &str = "gates.v";
/// A Liberty file declares its library within this many bytes, after any licence.
const HEADER_BYTES: u64 = 1 << 16;

/// ABC maps the logic as it stands, and then buffers and sizes the gates. Its usual script also restructures the logic,
/// after which a simulator may see an X pass a gate that masks it in the RTL.
const ABC_SCRIPT: &str = "+strash;&get,-n;&nf;&put;buffer,-p;upsize;dnsize";

/// Mapping these two gates shows which cells the library has for them.
const PROBES: &str = "\
module nand2 (input a, b, output y); assign y = ~(a & b); endmodule
module inverter (input a, output y); assign y = ~a; endmodule
";

/// The longest path between registers, and the longest from or to a port. With a period of 0, each slack is minus the
/// time that its path takes.
const TIMING: &str = "\
set_cmd_units -time ns
create_clock -name aclk -period 0 [get_ports aclk]
set inputs [delete_from_list [all_inputs] [get_ports aclk]]
set_input_delay -clock aclk 0 $inputs
set_output_delay -clock aclk 0 [all_outputs]
report_checks -digits 4 -from [all_registers -clock_pins] -to [all_registers -data_pins]
report_checks -digits 4 -from $inputs
report_checks -digits 4 -to [all_outputs]
";

/// Returns the figures, and the mapped netlist as Verilog.
pub(crate) fn measure(
    encoder: &dyn Encoder,
    liberty: &Path,
    status: Status,
) -> Result<(Figures, String)> {
    check_library(liberty)?;
    let (yosys, sta, scratch) = (YOSYS.find()?, OPENSTA.find()?, tools::scratch()?);
    let (folder, name) = (scratch.path(), encoder.design().name.as_str());
    std::fs::copy(liberty, folder.join(LIBRARY)).map_err(Error::io("read", liberty))?;
    let flow = Flow { yosys, folder };
    let in_library = |error| match error {
        Error::Tool(reason) => Error::Tool(format!(
            "with the library {}, {}",
            liberty.display(),
            reason.replace(LIBRARY, "it")
        )),
        other => other,
    };

    let (inverter, nand_area) = flow.probe().map_err(in_library)?;
    let rtl = Rtl::of(encoder)?;
    let job = || flow.map(&rtl, name, &inverter);
    let mapped = tools::watched(vec![job], &mut || status("mapping with Yosys")).remove(0);
    let (area, flip_flops) = mapped.map_err(in_library)?;
    let primitives = netlist::count_cells(folder, name)?;
    if let Some(kind) = primitives.keys().find(|kind| kind.starts_with('$')) {
        refuse!("{} has no cell for the design's {kind}", liberty.display());
    }
    let job = || flow.time(sta, name);
    let timed = tools::watched(vec![job], &mut || status("timing with OpenSTA")).remove(0);
    let (nanoseconds, critical_path) = timed.map_err(in_library)?;

    let file_name = liberty.file_name().unwrap_or_default().to_string_lossy();
    let figures = Figures {
        device: format!("Standard cells of {file_name}"),
        cells: primitives.values().sum(),
        flip_flops,
        area: Some(area.round() as usize),
        gate_equivalents: Some((area / nand_area).round() as usize),
        clock_caveat: Some("before layout, with no wire delays and an ideal clock"),
        critical_path: Some(critical_path),
        primitives,
        ..Figures::new(encoder, Some((1e5 / nanoseconds).round() / 100.0))
    };
    Ok((figures, flow.read(GATES)?))
}

/// Refuses a file that is plainly not a library, because Yosys's message for one does not say so.
fn check_library(path: &Path) -> Result<()> {
    let mut header = Vec::new();
    let file = std::fs::File::open(path).map_err(Error::io("read", path))?;
    let mut file = file.take(HEADER_BYTES);
    (file.read_to_end(&mut header)).map_err(Error::io("read", path))?;
    let shown = path.display();
    if header.starts_with(b"\x1f\x8b") {
        refuse!("{shown} is compressed; unpack it with gunzip, and give the result to --liberty");
    }
    let text = String::from_utf8_lossy(&header);
    let mut after_keywords = text.split("library").skip(1);
    if header.contains(&0) || !after_keywords.any(|rest| rest.trim_start().starts_with('(')) {
        refuse!(
            "{shown} is not a Liberty file; --liberty takes the text form of a cell library, which usually ends in .lib"
        );
    }
    Ok(())
}

struct Flow<'a> {
    yosys: Program,
    folder: &'a Path,
}

impl Flow<'_> {
    /// The name of the library's smallest inverter, and the area of its smallest two-input NAND.
    fn probe(&self) -> Result<(String, f64)> {
        write::into_scratch(self.folder, [("probes.v", PROBES)])?;
        self.yosys(&format!(
            "read_verilog probes.v; techmap; abc -liberty {LIBRARY} -script +strash;map,-a; opt_clean; \
             tee -q -o area.txt stat -liberty {LIBRARY} nand2; write_json {NETLIST}"
        ))?;
        let inverter = netlist::count_cells(self.folder, "inverter")?.pop_first();
        let inverter = inverter.ok_or_else(|| Error::Tool("Yosys found no inverter".to_owned()))?;
        Ok((inverter.0, self.area()?))
    }

    /// Writes the netlist as [`GATES`] and as [`NETLIST`], and returns its area and the number of its flip-flops.
    fn map(&self, rtl: &Rtl, top: &str, inverter: &str) -> Result<(f64, usize)> {
        // ABC buffers and sizes gates only if it has constraints. Without that, one small gate drives every enable.
        let constraints = format!("set_driving_cell {inverter}\nset_load 0\n");
        write::into_scratch(self.folder, rtl.files().chain([("abc.txt", &*constraints)]))?;
        let files = Vec::from_iter(rtl.files().map(|(path, _)| path)).join(" ");
        self.yosys(&format!(
            "read_verilog {files}; synth -flatten -noabc -top {top}; delete t:$scopeinfo; splitnets; \
             tee -q -o flip_flops.txt select -count t:$_*DFF*; rename -wire t:$_*DFF*; dfflibmap -liberty {LIBRARY}; \
             abc -liberty {LIBRARY} -constr abc.txt -script {ABC_SCRIPT}; setundef -zero; opt_clean -purge; \
             tee -q -o area.txt stat -liberty {LIBRARY}; write_verilog -noattr -noexpr {GATES}; write_json {NETLIST}"
        ))?;
        let counted = self.read("flip_flops.txt")?;
        let flip_flops = counted
            .split_whitespace()
            .find_map(|word| word.parse().ok());
        Ok((self.area()?, flip_flops.unwrap_or(0)))
    }

    /// The shortest clock period in ns that meets the bundle's constraints, and the path that sets it.
    fn time(&self, sta: Program, top: &str) -> Result<(f64, CriticalPath)> {
        let script =
            format!("read_liberty {LIBRARY}\nread_verilog {GATES}\nlink_design {top}\n{TIMING}");
        write::into_scratch(self.folder, [("timing.tcl", &*script)])?;
        let run = sta.run(
            self.folder,
            &["-no_init", "-no_splash", "-exit", "timing.tcl"],
        )?;
        let paths = Vec::from_iter(run.log.split("Startpoint: ").skip(1).filter_map(timed_path));
        // OpenSTA ends with status 0 whatever has gone wrong.
        let Ok([internal, from_port, to_port]) = <[_; 3]>::try_from(paths) else {
            let reason = run.log.lines().find(|line| line.starts_with("Error"));
            let reason = reason.unwrap_or("it reported no path");
            return Err(Error::Tool(format!("OpenSTA failed: {reason}")));
        };
        let inside_share = 1.0 - PORT_SHARE_PERCENT as f64 / 100.0;
        let at_ports = [from_port, to_port].map(|(delay, path)| (delay / inside_share, path));
        let longer = |one: (f64, _), other: (f64, _)| if other.0 > one.0 { other } else { one };
        Ok(at_ports.into_iter().fold(internal, longer))
    }

    fn area(&self) -> Result<f64> {
        let report = self.read("area.txt")?;
        let line = report.lines().find(|line| line.contains("Chip area for"));
        let area = line.and_then(|line| line.rsplit(' ').next()?.parse().ok());
        area.filter(|&area| area > 0.0)
            .ok_or_else(|| Error::Tool("Yosys found no area for the cells".to_owned()))
    }

    fn yosys(&self, script: &str) -> Result<()> {
        self.yosys.run(self.folder, &["-q", "-p", script])?.check()
    }

    fn read(&self, file: &str) -> Result<String> {
        let path = self.folder.join(file);
        std::fs::read_to_string(&path).map_err(Error::io("read", &path))
    }
}

/// The delay and the ends of the path that OpenSTA reports after the word `Startpoint`.
fn timed_path(report: &str) -> Option<(f64, CriticalPath)> {
    // Yosys names a flip-flop after its signal and, following a `$`, its type.
    let name = |text: &str| Some(text.split(['$', ' ', '\n']).next()?.to_owned());
    let slack = report.lines().find(|line| line.contains(" slack "))?;
    let slack: f64 = slack.split_whitespace().next()?.parse().ok()?;
    let path = CriticalPath {
        from: name(report)?,
        to: name(report.split_once("Endpoint: ")?.1)?,
    };
    Some((-slack, path))
}
