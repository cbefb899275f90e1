//! Measures an encoder on an FPGA, with Yosys and nextpnr.

use polargen_codes::error::Result;

use super::family::{DeviceSize, Family, Needs};
use super::route::{self, Job};
use super::{Figures, netlist};
use crate::encoder::Encoder;
use crate::tools::{self, Status};

/// nextpnr aims at this clock, or at `--clock-mhz` if that is higher.
const GOAL_MHZ: f64 = 200.0;

/// Synthesizes the design, and places and routes it with seeds 1 to `seeds` where nextpnr can.
/// `more_options` are the user's own, for nextpnr.
pub(crate) fn measure(
    encoder: &dyn Encoder,
    family: &Family,
    seeds: usize,
    size: Option<DeviceSize>,
    more_options: &str,
    status: Status,
) -> Result<Figures> {
    let scratch = tools::scratch()?;
    let folder = scratch.path();
    // A missing router is reported before synthesis has taken its time.
    let router = match &family.router {
        Some(router) => Some((router, router.tool.find()?)),
        None => None,
    };
    let primitives = netlist::synthesize(encoder, family, folder, status)?;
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

    let clock_mhz = encoder.design().settings.clock_mhz;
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
    let figures = Figures::new(encoder, median.map(|run| run.mhz));
    let clock_caveat = family.router.as_ref().and_then(|router| router.optimism);
    Ok(Figures {
        device: device.name.to_owned(),
        cells,
        luts,
        flip_flops,
        shift_luts,
        lut_rams,
        block_rams,
        block_ram_unit: Some(family.block_ram_unit),
        area: family.cells_per_block.map(|each| cells + each * block_rams),
        seed_mhz,
        // An optimistic model can show that a clock is missed, but not that it is met.
        meets_clock: (figures.meets_clock).filter(|&is_met| !is_met || clock_caveat.is_none()),
        clock_caveat,
        critical_path: median.and_then(|run| run.critical_path.clone()),
        primitives,
        ..figures
    })
}
