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

use super::{Planner, transform};

pub(super) const STAGES: [Planner; 5] = [
    crc::plan,
    |input, build, _| interleave::plan(input, build),
    place::plan,
    |input, build, _| transform::plan(input, build),
    rate_match::plan,
];
