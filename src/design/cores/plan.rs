//! The boundary between a core and the pipeline around it.

use serde::Serialize;

use super::wavefront::LaneGroup;
use crate::design::memory::Memory;
use crate::design::verilog::Module;

/// All that the pipeline knows about its core.
pub(crate) struct CorePlan {
    /// The module `core`, and then the modules below it.
    pub(in crate::design) modules: Vec<Module>,
    /// The cycles from a row at the input to its word of x.
    pub(in crate::design) latency: usize,
    /// When each lane needs its bit of the mask, in cycles after the row. It is empty if the core takes no mask.
    pub(in crate::design) mask: Vec<LaneGroup>,
    /// For a core that has `in_ready`: whether it holds a row with this mask for a second cycle.
    pub(in crate::design) holds: Option<fn(&[bool]) -> bool>,
    pub(in crate::design) memories: Vec<Memory>,
}

/// The optional ports of a core, for the template `core_ports`.
#[derive(Default, Serialize)]
pub(super) struct CorePorts {
    pub(super) takes_mask: bool,
    pub(super) may_hold: bool,
}
