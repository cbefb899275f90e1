//! Which lanes are solved on which clock.
//!
//! Lane j is on level log2(P) − popcount(j), and needs only lanes of the level before. A stage is
//! one clock, and holds one level or several.

use serde::Serialize;

use super::literal::hex_where;
use super::log2;

#[derive(Debug, Serialize)]
pub(crate) struct Wavefront {
    pub(crate) stages: usize,
    /// The most levels in one stage.
    levels: usize,
    /// The lanes whose level is not the first of its stage.
    same_stage: String,
    pub(crate) lanes: Vec<Stage>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Stage {
    mask: String,
    about: String,
}

impl Wavefront {
    pub(super) fn new(p: usize) -> Self {
        if let Ok(sizes) = std::env::var("TUNE_WAVE") {
            let sizes: Vec<usize> = sizes.split(',').map(|s| s.parse().unwrap()).collect();
            return Self::grouped(p, &sizes);
        }
        // The top lane hears from no other, so the next level can follow it in the same clock. That
        // saves a register in every lane. Any further sharing costs more clock than it saves area.
        let mut sizes = vec![1; log2(p).max(1)];
        sizes[0] += usize::from(p > 1);
        Self::grouped(p, &sizes)
    }

    /// One stage, for a core whose lanes all run in step.
    pub(super) fn flat(p: usize) -> Self {
        Self::grouped(p, &[log2(p) + 1])
    }

    /// A wavefront whose stages have `sizes` levels.
    fn grouped(p: usize, sizes: &[usize]) -> Self {
        let level = |lane: usize| log2(p) - lane.count_ones() as usize;
        let mut first_levels = Vec::new();
        let mut lanes = Vec::new();
        let mut first = 0;
        for size in sizes {
            let levels = first..first + size;
            let ones = levels.clone().map(|level| (log2(p) - level).to_string());
            lanes.push(Stage {
                mask: hex_where(p, |lane| levels.contains(&level(lane))),
                about: format!("one-bits in j: {}", ones.collect::<Vec<_>>().join(", ")),
            });
            first_levels.push(first);
            first = levels.end;
        }
        Self {
            stages: sizes.len(),
            levels: sizes.iter().copied().max().unwrap_or(1),
            same_stage: hex_where(p, |lane| !first_levels.contains(&level(lane))),
            lanes,
        }
    }
}
