//! The stages, and the order in which they stand.

mod bytes;
mod crc;
mod framer;
mod lengths;
mod network;
pub(crate) mod nr;
mod packets;
mod pipeline;
mod resize;
mod reverse;
mod shorten;
pub(super) mod slots;

use polargen_codes::error::Result;

use super::Design;
use super::stage::{Stage, Stream};

/// Plans a stage for the stream that reaches it, or gives `None` if the design has no need of it.
pub(super) type Planner = fn(&Design, &Stream) -> Result<Option<Stage>>;

/// From `s_axis` to `m_axis`. The 5G NR chain has its own, [`nr::CHAIN`].
pub(super) const CHAIN: &[Planner] = &[
    packets::plan,
    framer::plan,
    resize::plan_input,
    crc::plan,
    reverse::plan_input,
    shorten::plan_input,
    pipeline::plan,
    network::plan,
    shorten::plan_output,
    reverse::plan_output,
    resize::plan_output,
    bytes::plan,
];
