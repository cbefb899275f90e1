//! The planner of each stage. A planner takes the stream that reaches its stage, and gives the stage's template with
//! its variables, the stream that leaves it, and its timing.

mod by_code;
pub(crate) mod bytes;
pub(crate) mod crc;
pub(crate) mod framer;
pub(crate) mod ids;
pub(crate) mod lengths;
pub(crate) mod network;
pub(crate) mod nr;
pub(crate) mod packets;
pub(crate) mod pipeline;
pub(crate) mod resize;
pub(crate) mod reverse;
pub(crate) mod reverse_slots;
mod rom;
pub(crate) mod sending;
pub(crate) mod shorten;
