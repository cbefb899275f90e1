//! The coding stages of a 5G NR chain with P from 4 to 32, in which a change of code costs nothing.
//!
//! Each stage copies what it needs of the configuration when a code block begins. No stream between these stages ever
//! stalls: a code block starts into a stage only when that has room for all of it.

mod code_fields;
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
