//! Measures a design with Yosys and nextpnr.

mod family;
mod log;
mod netlist;
mod route;

use std::collections::BTreeMap;

pub(crate) use family::Ecp5Size;
use family::{Family, Needs};
use polargen_codes::error::Result;
use route::{CriticalPath, Job};
use serde::Serialize;

use crate::encoder::Encoder;
use crate::tools::{self, Status};

/// nextpnr aims at this clock, or at `--clock-mhz` if that is higher.
const GOAL_MHZ: f64 = 200.0;

/// The figures of one design, wrapper included. These are the keys of `synth --json`.
#[derive(Debug, Serialize)]
pub(crate) struct Figures {
    pub(crate) device: &'static str,
    /// Logic cells after packing, or LUTs of all uses where there is no place and route.
    pub(crate) cells: usize,
    pub(crate) luts: usize,
    pub(crate) flip_flops: usize,
    pub(crate) shift_luts: usize,
    pub(crate) lut_rams: usize,
    pub(crate) block_rams: usize,
    pub(crate) block_ram_unit: &'static str,
    /// On iCE40: cells, plus 240 for each block RAM.
    pub(crate) area: Option<usize>,
    pub(crate) clocks_per_frame: usize,
    /// The median of `seed_mhz`.
    pub(crate) mhz: Option<f64>,
    pub(crate) seed_mhz: Vec<f64>,
    /// The clock that the user asks for, and whether `mhz` reaches it.
    pub(crate) clock_mhz: f64,
    pub(crate) meets_clock: Option<bool>,
    pub(crate) coded_mbps: Option<f64>,
    pub(crate) message_mbps: Option<f64>,
    pub(crate) critical_path: Option<CriticalPath>,
    /// Yosys's cells, by type.
    pub(crate) primitives: BTreeMap<String, usize>,
}

/// Synthesizes the design, and places and routes it with seeds 1 to `seeds` where nextpnr can.
/// `more_options` are the user's own, for nextpnr.
pub(crate) fn measure(
    encoder: &dyn Encoder,
    seeds: usize,
    size: Option<Ecp5Size>,
    more_options: &str,
    status: Status,
) -> Result<Figures> {
    let (design, code) = (encoder.design(), &encoder.codes()[0]);
    let family = Family::of(design.settings.target);
    let scratch = tools::scratch()?;
    let folder = scratch.path();
    // A missing router is reported before synthesis has taken its time.
    let router = match &family.router {
        Some(router) => Some((router, router.tool.find()?)),
        None => None,
    };
    let primitives = netlist::synthesize(encoder, family.synthesis, folder, status)?;
    let count = |prefixes: &[&str]| -> usize {
        let matches = |kind: &str| prefixes.iter().any(|prefix| kind.starts_with(prefix));
        let kinds = primitives.iter().filter(|(kind, _)| matches(kind));
        kinds.map(|(_, count)| count).sum()
    };

    let (luts, shift_luts) = (count(family.luts), count(family.shift_luts));
    let (lut_rams, flip_flops) = (count(family.lut_rams), count(family.flip_flops));
    let block_rams = family.block_rams.iter();
    let block_rams = block_rams
        .map(|&(kind, units)| units * count(&[kind]))
        .sum();
    let unpacked_cells = luts + shift_luts + lut_rams * family.luts_per_ram;
    let needs = Needs {
        luts: luts + shift_luts,
        flip_flops,
        lut_rams,
        block_rams,
    };
    let device = family.device(size, needs);

    let clock_mhz = design.settings.clock_mhz;
    let mut routed = match router {
        Some((router, program)) => {
            let goal_mhz = clock_mhz.max(GOAL_MHZ);
            Job {
                router,
                program,
                folder,
                device,
                goal_mhz,
                more_options: &route::options(lut_rams, more_options),
            }
            .run_seeds(seeds, status)?
        }
        None => Vec::new(),
    };
    let seed_mhz = routed.iter().map(|run| run.mhz).collect();
    routed.sort_by(|a, b| a.mhz.total_cmp(&b.mhz));
    let median = routed.get(routed.len().saturating_sub(1) / 2);

    let cells = median.map_or(unpacked_cells, |run| run.cells);
    let clocks_per_frame = design.cycles_per_frame(0);
    let rate = |bits: usize| median.map(|run| run.mhz * bits as f64 / clocks_per_frame as f64);
    Ok(Figures {
        device: device.name,
        cells,
        luts,
        flip_flops,
        shift_luts,
        lut_rams,
        block_rams,
        block_ram_unit: family.block_ram_unit,
        area: family.cells_per_block.map(|each| cells + each * block_rams),
        clocks_per_frame,
        mhz: median.map(|run| run.mhz),
        seed_mhz,
        clock_mhz,
        meets_clock: median.map(|run| run.mhz >= clock_mhz),
        coded_mbps: rate(code.codeword_bits()),
        message_mbps: rate(code.message_bits()),
        critical_path: median.and_then(|run| run.critical_path.clone()),
        primitives,
    })
}
