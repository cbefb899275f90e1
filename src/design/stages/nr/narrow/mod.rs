//! The coding stages of a 5G NR chain with P of 1 or 2.
//!
//! The stages up to `place` read the configuration from the sideband wires, and `match` copies what it needs when a code
//! block starts. Three code blocks can be in flight at once: one comes in while its information set is worked out, one
//! passes the core, and one leaves.

mod crc;
mod interleave;
mod place;
mod rate_match;
pub(super) mod timing;

use super::{NrBuild, transform};
use crate::design::Design;

pub(super) fn add_stages(design: &mut Design, build: &NrBuild) {
    design.add(|input| crc::plan(input, build));
    design.add(|input| interleave::plan(input, build));
    design.add(|input| place::plan(input, build));
    design.add(|input| transform::plan(input, build));
    design.add(|input| rate_match::plan(input, build));
}
