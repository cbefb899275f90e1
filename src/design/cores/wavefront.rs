//! Which lanes are solved in which cycle.
//!
//! A lane needs only the lanes whose numbers have one more one-bit, so the lanes with the same count
//! form a level. Each stage takes one cycle.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::design::verilog::hex_where;

/// Some lanes, and the cycles by which they are delayed.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct LaneGroup {
    pub(crate) time: usize,
    lanes: String,
    #[serde(skip)]
    pub(super) members: Vec<usize>,
    about: String,
}

/// A stage for each level, except that the top lane joins the next level: it depends on no other
/// lane, so it is quick, and that saves a register in every lane.
pub(super) fn stages(p: usize) -> Vec<LaneGroup> {
    let top = p.ilog2();
    let second = top.saturating_sub(1);
    let levels = std::iter::once(second..=top).chain((0..second).rev().map(|ones| ones..=ones));
    levels
        .enumerate()
        .map(|(time, ones)| with_ones(p, time, ones))
        .collect()
}

/// All lanes in step.
pub(super) fn flat(p: usize, time: usize) -> Vec<LaneGroup> {
    vec![with_ones(p, time, 0..=p.ilog2())]
}

fn with_ones(p: usize, time: usize, ones: RangeInclusive<u32>) -> LaneGroup {
    let is_member = |lane: usize| ones.contains(&lane.count_ones());
    LaneGroup {
        time,
        lanes: hex_where(p, is_member),
        members: (0..p).filter(|&lane| is_member(lane)).collect(),
        about: match (*ones.start(), *ones.end()) {
            (0, 0) => "lane 0".to_owned(),
            (1, 1) => "lanes with 1 one-bit".to_owned(),
            (fewest, most) if fewest == most => format!("lanes with {most} one-bits"),
            (fewest, most) => format!("lanes with {fewest} or {most} one-bits"),
        },
    }
}
