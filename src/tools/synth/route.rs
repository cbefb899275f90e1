//! Place and route with nextpnr, and its report.

use std::collections::BTreeMap;
use std::path::Path;

use polargen_codes::error::{Error, Result};
use serde::Deserialize;

use super::CriticalPath;
use super::family::{Device, PINS, Router};
use super::log::{phase, shortage};
use super::netlist::NETLIST;
use crate::disk::write;
use crate::tools::{self, Program, Status};

/// With this many LUT RAMs, nextpnr's default router stalls on its last connections.
const DENSE_LUT_RAMS: usize = 1000;

/// The result of one seed.
pub(super) struct Routed {
    pub(super) cells: usize,
    pub(super) mhz: f64,
    pub(super) critical_path: Option<CriticalPath>,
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
    /// From [`options`].
    pub(super) more_options: &'a str,
}

impl Job<'_> {
    /// Runs seeds 1 to `seeds`, as many at once as there are cores.
    pub(super) fn run_seeds(&self, seeds: usize, status: Status) -> Result<Vec<Routed>> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let device = self.device.name.split(',').next().unwrap_or_default();
        write::into_scratch(self.folder, self.device.pins.map(|pins| (PINS, pins)))?;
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
        if let Some(shortage) = shortage(&run.log).filter(|_| !run.status.success()) {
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

/// The user's `own` options for nextpnr, after those that the design calls for.
pub(super) fn options(lut_rams: usize, own: &str) -> String {
    // nextpnr refuses an option that comes twice.
    let is_router = |word: &str| word == "--router" || word.starts_with("--router=");
    let names_router = own.split_whitespace().any(is_router);
    if lut_rams < DENSE_LUT_RAMS || names_router {
        own.to_owned()
    } else {
        format!("--router router2 {own}")
    }
}

fn log_file(seed: usize) -> String {
    format!("seed{seed}.log")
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
        "_SB_", "_LUT4", "_TRELLIS", "_PFUMX", "_CCU2", "_L6MUX", "_DFF", "_LUT", "_ALU", "$",
    ];
    let end = marks.iter().filter_map(|mark| name.find(mark));
    &name[..end.filter(|&end| end > 0).min().unwrap_or(name.len())]
}

#[cfg(test)]
mod tests {
    use super::options;

    #[test]
    fn much_lut_ram_takes_router2_unless_the_user_names_a_router() {
        assert_eq!(options(258, ""), "");
        assert_eq!(options(1026, "--placer sa"), "--router router2 --placer sa");
        assert_eq!(
            options(1026, "--router2-alt-weights"),
            "--router router2 --router2-alt-weights"
        );
        for own in [
            "--router router1",
            "--no-tmdriv --router=router1",
            "--no-tmdriv\n--router\trouter1",
        ] {
            assert_eq!(options(1026, own), own);
        }
    }
}
