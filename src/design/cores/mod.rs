//! The kinds of core. Each turns a row of known bits into a word of x, behind the same ports.

mod banks;
mod lanes;
#[cfg(feature = "rust-hdl")]
mod paper;
mod skew;
mod two_pass;
mod wavefront;

use polargen_codes::error::Result;
pub(super) use wavefront::Lanes;

use super::Design;
use super::hardware::Core;
use super::stage::Memory;
use super::verilog::Module;

/// All that the pipeline knows about its core.
pub(super) struct Plan {
    /// The module `core`, and then those below it.
    pub(super) modules: Vec<Module>,
    /// From a row on the input to its word of x.
    pub(super) clocks: usize,
    /// When each lane needs its bit of the mask, counted from the row. Empty if there is no mask.
    pub(super) mask: Vec<Lanes>,
    /// For a core that has `in_ready`: whether it holds a row with this mask for a second clock.
    pub(super) holds: Option<fn(&[bool]) -> bool>,
    pub(super) memories: Vec<Memory>,
}

/// The non-systematic `lanes` core.
pub(super) fn transform(design: &Design) -> Plan {
    lanes::transform(design, "core")
}

/// The `unrolled` core has no rows, and is a stage of its own.
pub(super) fn plan(design: &Design) -> Result<Option<Plan>> {
    let mut plan = match design.hardware.core {
        Core::Unrolled => return Ok(None),
        Core::Lanes if design.code().is_systematic() => lanes::solve(design),
        Core::Lanes => transform(design),
        Core::TwoPass => two_pass::plan(design),
        #[cfg(feature = "rust-hdl")]
        Core::Paper => paper::plan(design)?,
        #[cfg(not(feature = "rust-hdl"))]
        Core::Paper => polargen_codes::error::refuse!(
            "--core paper needs the rust-hdl feature, which this build leaves out"
        ),
    };
    plan.modules[0].fill("takes_mask", &!plan.mask.is_empty());
    plan.modules[0].fill("may_hold", &plan.holds.is_some());
    Ok(Some(plan))
}
