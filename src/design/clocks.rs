//! The rate and the latency of a design, from the clocks of its stages.

use super::stage::Takes;
use super::{Design, stages};

impl Design {
    /// The clocks of a frame of this code in an unbroken stream, which the slowest stage sets.
    pub(crate) fn clocks_per_frame(&self, code: usize) -> usize {
        let streams =
            std::iter::once(&self.input).chain(self.stages.iter().map(|stage| &stage.output));
        let beats = streams.filter_map(|stream| stream.beats_by_code().nth(code));
        let busy = self
            .stages
            .iter()
            .filter_map(|stage| stage.busy_clocks.get(code).copied());
        beats.chain(busy).max().unwrap_or(1)
    }

    /// The most clocks that any frame takes, or for 5G NR a bound on them.
    pub(crate) fn longest_frame_clocks(&self) -> usize {
        let clocks = (0..self.codes.len()).map(|code| self.clocks_per_frame(code));
        match &self.nr {
            Some(_) => stages::nr::timing::MOST_CLOCKS,
            None => clocks.max().unwrap_or(1),
        }
    }

    /// The clock of the first transfer of a lone frame: its control word, or else its first beat.
    pub(crate) fn first_clock(&self) -> usize {
        if self.nr.is_some() {
            0
        } else {
            self.input_clocks()[0]
        }
    }

    /// The clocks from then to its first output beat, with no stalls.
    pub(crate) fn latency(&self) -> usize {
        self.output().clocks[0] - self.first_clock()
    }

    /// The clock on which each input beat of that frame is taken: the first stage with a say decides.
    pub(crate) fn input_clocks(&self) -> &[usize] {
        let mut skipped = 0;
        for stage in &self.stages {
            match &stage.takes {
                Takes::At(clocks) => return &clocks[skipped..],
                Takes::WithOutput { after } => skipped += after,
            }
        }
        &self.input.clocks
    }

    /// During elaboration, the clocks that a frame takes through the last stage so far.
    pub(super) fn last_stage_clocks(&self) -> usize {
        self.links()
            .last()
            .map_or(0, |(input, stage)| stage.output.clocks[0] - input.clocks[0])
    }
}
