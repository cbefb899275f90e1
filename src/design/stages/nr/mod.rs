//! The stages that only the 5G NR chain has.
//!
//! `control` turns each control word into a configuration, and holds that on sideband wires while the stages up to
//! `place` work on the frame. `match` copies what it needs when a code block starts. Three code blocks can therefore be
//! in flight at once: one comes in while its information set is worked out, one passes the core, and one leaves.

mod build;
mod config;
pub(crate) mod control;
pub(crate) mod crc;
pub(crate) mod interleave;
pub(crate) mod place;
pub(crate) mod rate_match;
pub(crate) mod timing;
pub(crate) mod transform;

pub(crate) use build::NrBuild;
pub(crate) use config::{input_lengths, output_lengths};
