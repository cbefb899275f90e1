//! The paths of a list decoder, one in each lane.
//!
//! A path keeps its lane for as long as it survives, and a new path takes the lane of the one that it displaces. So
//! most bits leave every lane as it was, and nothing has to be copied.

use super::MAX_LIST_SIZE;
use super::kernels::{GROUP, least};

/// For each lane, the lane that its path was in before.
#[derive(Clone, Copy)]
pub(super) struct Parents([u8; MAX_LIST_SIZE]);

impl Parents {
    fn unmoved() -> Self {
        Self(std::array::from_fn(|lane| lane as u8))
    }

    /// The moves of `earlier` followed by those of `later`, where `None` stands for no move.
    pub(super) fn chain(earlier: Option<Self>, later: Option<Self>, lanes: usize) -> Option<Self> {
        let (Some(Self(earlier)), Some(Self(later))) = (earlier, later) else {
            return earlier.or(later);
        };
        let mut both = Self(later);
        for lane in &mut both.0[..lanes] {
            *lane = earlier[usize::from(*lane) % MAX_LIST_SIZE];
        }
        Some(both)
    }

    pub(super) fn of(&self, lanes: usize) -> &[u8] {
        &self.0[..lanes]
    }
}

pub(super) struct Paths {
    /// The metric of each path, where lower is more likely. It is infinite in a lane that has no path yet.
    metrics: Vec<f32>,
    lanes: usize,
}

impl Paths {
    pub(super) fn new(list: usize) -> Self {
        Self {
            metrics: vec![0.0; list],
            lanes: list.next_power_of_two().max(GROUP),
        }
    }

    pub(super) fn lanes(&self) -> usize {
        self.lanes
    }

    /// Starts a frame, with one path.
    pub(super) fn restart(&mut self) {
        self.metrics.fill(f32::INFINITY);
        self.metrics[0] = 0.0;
    }

    /// The lanes that have a path, with the most likely first.
    pub(super) fn ranked(&self) -> Vec<usize> {
        let mut lanes: Vec<usize> = (0..self.metrics.len()).collect();
        lanes.retain(|&lane| self.metrics[lane].is_finite());
        lanes.sort_by(|&one, &other| self.metrics[one].total_cmp(&self.metrics[other]));
        lanes
    }

    /// Charges each path for the LLRs that speak against a block of frozen bits.
    pub(super) fn freeze(&mut self, llrs: &[f32]) {
        let sums = self.fold(llrs, 0.0, |sum, llr| sum + least(llr, 0.0));
        for (metric, sum) in self.metrics.iter_mut().zip(sums) {
            *metric -= sum;
        }
    }

    /// Whether a block with no frozen bit will leave the list as it is.
    ///
    /// Going against any LLR within the block costs a path at least the smallest of these LLRs. If that puts every path
    /// behind the worst of the list, then each path just follows its own LLRs.
    pub(super) fn is_settled_in(&self, llrs: &[f32]) -> bool {
        let costs = self.fold(llrs, f32::INFINITY, |cost, llr| least(llr.abs(), cost));
        let (mut worst, mut best_branch) = (0.0, f32::INFINITY);
        for (&metric, cost) in self.metrics.iter().zip(costs) {
            worst = if metric > worst { metric } else { worst };
            best_branch = least(metric + cost, best_branch);
        }
        best_branch >= worst
    }

    /// Tries both values of an information bit on every path, and keeps the most likely paths.
    pub(super) fn fork(&mut self, llrs: &[f32], bits: &mut [u8]) -> Parents {
        // The metric of the branch that goes against each path's LLR.
        let mut branches = [0.0; MAX_LIST_SIZE];
        let branches = &mut branches[..self.metrics.len()];
        for (lane, metric) in self.metrics.iter().enumerate() {
            (branches[lane], bits[lane]) = (metric + llrs[lane].abs(), u8::from(llrs[lane] < 0.0));
        }
        // A metric is never negative, so its bits sort as its value does.
        let key = |(lane, metric): (usize, &f32)| u64::from(metric.to_bits()) << 8 | lane as u64;
        let lane = |key: Option<u64>| usize::from(key.unwrap_or(0) as u8);
        let mut parents = Parents::unmoved();
        loop {
            let best = lane(branches.iter().enumerate().map(key).min());
            let worst = lane(self.metrics.iter().enumerate().map(key).max());
            if branches[best] >= self.metrics[worst] {
                return parents;
            }
            self.metrics[worst] = branches[best];
            (parents.0[worst], bits[worst]) = (best as u8, bits[best] ^ 1);
            (branches[best], branches[worst]) = (f32::INFINITY, f32::INFINITY);
        }
    }

    /// Folds the rows of `llrs` in order, in each lane.
    fn fold(
        &self,
        llrs: &[f32],
        start: f32,
        step: impl Fn(f32, f32) -> f32,
    ) -> [f32; MAX_LIST_SIZE] {
        let mut results = [start; MAX_LIST_SIZE];
        let (groups, per_row) = (llrs.as_chunks::<GROUP>().0, self.lanes / GROUP);
        for (first, result) in results.as_chunks_mut::<GROUP>().0[..per_row]
            .iter_mut()
            .enumerate()
        {
            let (mut folded, mut at) = (*result, first);
            while let Some(group) = groups.get(at) {
                for (value, &llr) in folded.iter_mut().zip(group) {
                    *value = step(*value, llr);
                }
                at += per_row;
            }
            *result = folded;
        }
        results
    }
}
