//! Which lanes are solved on which clock.
//!
//! A lane needs only the lanes whose numbers have one more one-bit, so the lanes with the same count
//! form a level. A stage is one clock.

use std::ops::RangeInclusive;

use serde::Serialize;

use super::literal::hex_where;

#[derive(Debug, Serialize)]
pub(crate) struct Wavefront {
    pub(crate) stages: usize,
    pub(crate) lanes: Vec<Stage>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Stage {
    mask: String,
    about: String,
}

impl Wavefront {
    /// A stage for each level, except that the top lane joins the next level: it hears from no other
    /// lane, so it is quick, and that saves a register in every lane.
    pub(super) fn new(p: usize) -> Self {
        let top = p.ilog2();
        let second = top.saturating_sub(1);
        let others = (0..second).rev().map(|ones| ones..=ones);
        Self::of(p, std::iter::once(second..=top).chain(others))
    }

    /// One stage, for a core whose lanes all run in step.
    pub(super) fn flat(p: usize) -> Self {
        Self::of(p, [0..=p.ilog2()].into_iter())
    }

    /// A wavefront whose stages hold the lanes with these numbers of one-bits.
    fn of(p: usize, stages: impl Iterator<Item = RangeInclusive<u32>>) -> Self {
        let stage = |ones: RangeInclusive<u32>| Stage {
            mask: hex_where(p, |lane| ones.contains(&lane.count_ones())),
            about: match (*ones.start(), *ones.end()) {
                (0, 0) => "lane 0".to_owned(),
                (1, 1) => "lanes with 1 one-bit".to_owned(),
                (fewest, most) if fewest == most => format!("lanes with {most} one-bits"),
                (fewest, most) => format!("lanes with {fewest} or {most} one-bits"),
            },
        };
        let lanes: Vec<Stage> = stages.map(stage).collect();
        Self {
            stages: lanes.len(),
            lanes,
        }
    }
}
