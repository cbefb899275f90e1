//! The coding stages of a 5G NR chain with P from 4 to 32, in which a change of code costs nothing.
//!
//! Each stage copies what it needs of the configuration when a code block begins. No stream between these stages ever
//! stalls: a code block starts into a stage only when that has room for all of it.

mod code_fields;
mod crc;
mod interleave;
mod place;
mod rate_match;
mod rom;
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
