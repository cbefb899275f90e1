//! The clock of every beat of one frame, sent to an idle encoder with no stalls.

use crate::design::Design;

/// Clocks count from the one on which the first input beat is taken.
pub(super) struct Timeline {
    pub(super) inputs: Vec<usize>,
    pub(super) outputs: Vec<usize>,
}

impl Timeline {
    pub(super) fn of(design: &Design) -> Self {
        // `waits[r]`: the clocks that the `paper` core has spent on mixed pairs, up to row r.
        let waits: Vec<usize> = (design.slow_rows())
            .scan(0, |sum, slow| {
                *sum += usize::from(slow);
                Some(*sum)
            })
            .collect();

        let inputs = if design.reverse_input {
            (0..design.beats).collect()
        } else {
            // A wait stops the input too, which by then is this many rows ahead of the core.
            let lead = (design.latency() - design.buffer_latency()).saturating_sub(2 + waits[0]);
            let clock = |row: usize| 1 + row + row.checked_sub(lead).map_or(0, |row| waits[row]);
            let later = design.taking_rows().into_iter().map(clock);
            std::iter::once(0).chain(later).take(design.beats).collect()
        };

        let gaps = |row: usize| usize::from(!design.reverse_output) * (waits[row] - waits[0]);
        let latency = design.latency();
        let outputs = (0..design.rows)
            .map(|row| latency + row + gaps(row))
            .collect();
        Self { inputs, outputs }
    }
}
