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
        let splits = design.clocks_per_frame() > design.rows;
        let rows = design.code.mask().rchunks(design.p);
        let waits: Vec<usize> = rows
            .scan(0, |sum, row| {
                *sum += usize::from(splits && row.contains(&!row[0]));
                Some(*sum)
            })
            .collect();

        let inputs = if design.reverse_input {
            (0..design.beats).collect()
        } else {
            // A wait stops the input too, which by then is this many rows ahead of the core.
            let lead = (design.latency() - design.buffer_latency()).saturating_sub(2 + waits[0]);
            let clock = |row: usize| 1 + row + row.checked_sub(lead).map_or(0, |row| waits[row]);
            let later = freeing_rows(design).into_iter().map(clock);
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

/// For each input beat, the row that takes it from the input register, and so lets the next one in.
fn freeing_rows(design: &Design) -> Vec<usize> {
    if !design.packed {
        return (0..design.rows).collect();
    }
    // Word w of the message is first needed by the row that has its bit w·P, counted from the top.
    let bits = design.code.mask().iter().rev().enumerate();
    let rows = bits.filter_map(|(place, &info)| info.then_some(place / design.p));
    let needing = std::iter::once(0).chain(rows.step_by(design.p).skip(1));
    if design.code.k().is_multiple_of(design.p) {
        needing.collect()
    } else {
        // With padding, each such word ends in the next beat, which is taken a row later.
        std::iter::once(0)
            .chain(needing.map(|row| row + 1))
            .collect()
    }
}
