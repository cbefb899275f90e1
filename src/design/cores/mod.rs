//! The cores that encode a row per cycle. Each turns a row of known bits into a word of x, behind the same ports.

mod banks;
pub(super) mod lanes;
mod pair;
#[cfg(feature = "rust-hdl")]
mod paper;
mod plan;
mod skew;
mod two_pass;
mod wavefront;

pub(crate) use plan::CorePlan;
use polargen_codes::error::Result;
pub(super) use wavefront::LaneGroup;

use super::Design;
use super::stream::Signal;
use crate::options::Core;

/// Plans the design's core. The `unrolled` core has no rows, so it gives `None`, and is a stage of its own.
pub(crate) fn plan(design: &Design, is_systematic: bool) -> Result<Option<CorePlan>> {
    let datapath = &design.datapath;
    Ok(Some(match design.settings.core {
        Core::Unrolled => return Ok(None),
        Core::Lanes if is_systematic => lanes::solve(datapath, design.input.has(Signal::User)),
        Core::Lanes => lanes::transform(datapath, "core"),
        Core::TwoPass => two_pass::plan(datapath),
        #[cfg(feature = "rust-hdl")]
        Core::Paper => paper::plan(datapath, design.name.as_str(), is_systematic)?,
        #[cfg(not(feature = "rust-hdl"))]
        Core::Paper => polargen_codes::error::refuse!(
            "--core paper needs the rust-hdl feature, which this build leaves out"
        ),
    }))
}
