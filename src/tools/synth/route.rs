//! Place and route with nextpnr, and its report.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::family::Device;
use super::netlist::NETLIST;
use crate::error::{Error, Result};
use crate::tools::{self, Program, Status, Tool};

pub(super) struct Router {
    pub(super) tool: Tool,
    /// The parts of a logic cell. The design takes as many cells as it uses of the scarcer part.
    pub(super) cells: &'static [&'static str],
}

/// The result of one seed.
pub(super) struct Routed {
    pub(super) cells: usize,
    pub(super) mhz: f64,
    pub(super) critical_path: Option<CriticalPath>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct CriticalPath {
    pub(crate) from: String,
    pub(crate) to: String,
}

#[derive(Deserialize)]
struct Report {
    utilization: BTreeMap<String, Use>,
    fmax: BTreeMap<String, Clock>,
    critical_paths: Vec<TimedPath>,
}

#[derive(Deserialize)]
struct Use {
    used: usize,
}

#[derive(Deserialize)]
struct Clock {
    achieved: f64,
}

#[derive(Deserialize)]
struct TimedPath {
    from: String,
    to: String,
    path: Vec<Segment>,
}

#[derive(Deserialize)]
struct Segment {
    net: Option<String>,
    to: Pin,
}

#[derive(Deserialize)]
struct Pin {
    cell: String,
    port: String,
}

/// The netlist in `folder`, on one device.
pub(super) struct Job<'a> {
    pub(super) router: &'a Router,
    pub(super) program: Program,
    pub(super) folder: &'a Path,
    pub(super) device: &'a Device,
    pub(super) goal_mhz: f64,
    /// The user's own, for nextpnr.
    pub(super) more_options: &'a str,
}

impl Job<'_> {
    /// Runs seeds 1 to `seeds`, as many at once as there are cores.
    pub(super) fn run_seeds(&self, seeds: usize, status: Status) -> Result<Vec<Routed>> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let device = self.device.name.split(',').next().unwrap_or_default();
        let mut results = Vec::new();
        for batch in Vec::from_iter(1..=seeds).chunks(cores) {
            let mut tell = || {
                let log = std::fs::read_to_string(self.folder.join(log_file(batch[0])));
                let phase = phase(&log.unwrap_or_default());
                status(&format!("{device}, seed {} of {seeds}: {phase}", batch[0]));
            };
            let jobs = batch.iter().map(|&seed| move || self.run(seed)).collect();
            for result in tools::watched(jobs, &mut tell) {
                results.push(result?);
            }
        }
        Ok(results)
    }

    fn run(&self, seed: usize) -> Result<Routed> {
        let Self {
            router,
            program,
            folder,
            device,
            goal_mhz,
            more_options,
        } = *self;
        let report = format!("report{seed}.json");
        let options = format!(
            "{} --json {NETLIST} --freq {goal_mhz} --timing-allow-fail --seed {seed} --report {report} --log {} {more_options}",
            device.options,
            log_file(seed)
        );
        let run = program.run(folder, &options.split_whitespace().collect::<Vec<_>>())?;
        if let Some(shortage) = shortage(&run.log).filter(|_| !run.succeeded) {
            let reason = format!("the design does not fit the {}: {shortage}", device.name);
            return Err(Error::Tool(reason));
        }
        run.check()?;

        let report: Report = tools::read_json(&folder.join(report))?;
        let clocks = report.fmax.values().map(|clock| clock.achieved);
        let mhz = clocks.reduce(f64::min);
        let mhz = mhz.ok_or_else(|| Error::Tool("nextpnr reported no clock".to_owned()))?;
        let used = router
            .cells
            .iter()
            .filter_map(|part| report.utilization.get(*part));
        let clocked = |path: &&TimedPath| path.from == path.to && path.from.contains("clk");
        Ok(Routed {
            cells: used.map(|part| part.used).max().unwrap_or(0),
            mhz: (mhz * 100.0).round() / 100.0,
            critical_path: report.critical_paths.iter().find(clocked).and_then(ends),
        })
    }
}

fn log_file(seed: usize) -> String {
    format!("seed{seed}.log")
}

/// What nextpnr is doing, by its log so far. The router's lines end in `| arcs left | seconds seconds|`.
fn phase(log: &str) -> String {
    let of_line = |line: &str| match line.split('|').collect::<Vec<_>>()[..] {
        [_, _, _, left, _, _] => Some(format!(
            "routing, {} connections to go",
            left.trim().parse::<usize>().ok()?
        )),
        _ if line.starts_with("Info: Routing") => Some("routing".to_owned()),
        _ if line.contains("annealing placer") => Some("refining the placement".to_owned()),
        _ if line.contains("analytic") => Some("placing".to_owned()),
        _ => None,
    };
    log.lines()
        .rev()
        .find_map(of_line)
        .unwrap_or_else(|| "packing".to_owned())
}

fn ends(path: &TimedPath) -> Option<CriticalPath> {
    let from = path
        .path
        .iter()
        .find_map(|segment| segment.net.as_deref())?;
    let to = &path.path.last()?.to;
    Some(CriticalPath {
        from: rtl_name(from).to_owned(),
        to: format!("{} (pin {})", rtl_name(&to.cell), to.port),
    })
}

/// Yosys names a cell after a nearby signal, and appends the cells in between. This drops those.
fn rtl_name(name: &str) -> &str {
    let marks = [
        "_SB_", "_LUT4", "_TRELLIS", "_PFUMX", "_CCU2", "_L6MUX", "$",
    ];
    let end = marks.iter().filter_map(|mark| name.find(mark));
    &name[..end.filter(|&end| end > 0).min().unwrap_or(name.len())]
}

/// What the device has too little of, from lines such as `Info: ICESTORM_LC: 9000/ 7680 117%`.
fn shortage(log: &str) -> Option<String> {
    const PINS: &str = "its ports need more pins than the package has; lower --parallel, or use \
                        --target ecp5, which needs no pins";
    let overfull = |line: &str| {
        let (part, counts) = line.strip_prefix("Info:")?.split_once(':')?;
        let (used, rest) = counts.split_once('/')?;
        let used: usize = used.trim().parse().ok()?;
        let available: usize = rest.split_whitespace().next()?.parse().ok()?;
        (used > available).then(|| match part.trim() {
            "SB_IO" => PINS.to_owned(),
            part => format!("it needs {used} of {part}, and there are {available}"),
        })
    };
    let no_pin = |line: &str| line.starts_with("ERROR") && line.contains("$sb_io");
    let unplaced = |line: &str| line.starts_with("ERROR: Unable to");
    // For the ECP5, an earlier table counts the LUTs of LUT RAMs against a quarter of those that there are.
    let (_, table) = log.split_once("Device utilisation").unwrap_or_default();
    (table.lines().find_map(overfull))
        .or_else(|| log.lines().any(no_pin).then(|| PINS.to_owned()))
        .or_else(|| {
            log.lines()
                .any(unplaced)
                .then(|| "it cannot be placed".to_owned())
        })
}

#[cfg(test)]
mod tests {
    use super::shortage;

    /// Lines in the form of nextpnr's log, for a design within the totals of an ECP5-45k.
    const FITS: &str = "\
Info: Logic utilisation before packing:
Info:           RAM LUTs:   8200/5481   149%
Info: Device utilisation:
Info: \t          TRELLIS_FF:   33505/  43848    76%
Info: \t        TRELLIS_RAMW:    2050/   5481    37%
";

    #[test]
    fn a_design_with_much_lut_ram_is_too_large_only_if_a_part_runs_out() {
        assert_eq!(shortage(FITS), None);
        assert_eq!(
            shortage(&FITS.replace("33505", "50463")).as_deref(),
            Some("it needs 50463 of TRELLIS_FF, and there are 43848")
        );
    }
}
