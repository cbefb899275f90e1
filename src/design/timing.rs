//! The rate and the latency of a design, worked out from the cycles of its stages.

use super::Design;
use super::stage::Takes;

impl Design {
    /// The initiation interval of this code: the cycles per frame in an unbroken stream, which the slowest stage sets.
    pub(crate) fn cycles_per_frame(&self, code: usize) -> usize {
        let outputs = self.stages.iter().map(|stage| &stage.output);
        let streams = std::iter::once(&self.input).chain(outputs);
        let beats = streams.filter_map(|stream| stream.beats_by_code().nth(code));
        let busy = self
            .stages
            .iter()
            .filter_map(|stage| stage.busy_cycles.get(code).copied());
        beats.chain(busy).max().unwrap_or(1)
    }

    /// A bound on the cycles that any frame takes.
    pub(crate) fn longest_frame_cycles(&self) -> usize {
        let of_codes = (0..self.code_count()).map(|code| self.cycles_per_frame(code));
        let bounds = self.stages.iter().map(|stage| stage.most_cycles);
        of_codes.chain(bounds).max().unwrap_or(1)
    }

    /// A bound on the frames that are inside the chain at full rate, if the shortest takes so many cycles.
    pub(crate) fn frames_in_flight(&self, shortest_cycles: usize) -> usize {
        let of_code_0 = self.output().cycles.last().map_or(0, |last| last + 1);
        // The cycles are known for code 0 only. Another frame may take its own length in each buffer and in the core.
        let of_others = match self.code_count() {
            1 => 0,
            _ => 3 * self.longest_frame_cycles(),
        };
        (of_code_0 + of_others).div_ceil(shortest_cycles) + 1
    }

    /// The cycle of the first transfer of a lone frame of code 0: its control word, or else its first beat.
    pub(crate) fn first_cycle(&self) -> usize {
        match self.has_control() {
            true => 0,
            false => self.input_cycles()[0],
        }
    }

    /// The cycles from that transfer to the frame's first output beat, with no stalls.
    pub(crate) fn latency(&self) -> usize {
        self.output().cycles[0] - self.first_cycle()
    }

    /// The cycle in which each input beat of that frame is taken. The first stage that has times of its own decides.
    pub(crate) fn input_cycles(&self) -> &[usize] {
        let mut skipped = 0;
        for stage in &self.stages {
            match &stage.takes {
                Takes::At(cycles) => return &cycles[skipped..],
                Takes::WithOutput { after } => skipped += after,
            }
        }
        &self.input.cycles
    }

    /// While the chain is being built, the latency of its last stage.
    pub(crate) fn last_stage_latency(&self) -> usize {
        let last = self.stages_with_inputs().last();
        last.map_or(0, |(input, stage)| stage.latency(input))
    }
}
