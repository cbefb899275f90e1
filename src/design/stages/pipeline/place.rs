//! The placer, which moves the bits of `packed` input into their lanes: its schedule, its network and its pipeline.

use serde::Serialize;

use super::padded::PaddedCode;
use crate::design::stages::rom::{self, Column};
use crate::design::verilog::{bits_to_count, log2};

/// Levels of two-way multiplexers between two registers.
const LEVELS_PER_CYCLE: usize = 2;

/// What the placer does for one row.
#[derive(Clone, Copy, Debug)]
pub(super) struct PlacerStep {
    /// The row uses up an input word.
    pub(super) take: bool,
    /// A further word enters the window.
    pub(super) load: bool,
    /// The position of the row's lowest message bit in the window.
    pub(super) offset: usize,
}

/// The steps of a frame, in the order of encoding.
///
/// The window sees the message with its padding moved to the end, so that no row needs two new
/// words. If there is padding, a word of the window ends in the next input word, which is taken a
/// row later.
pub(super) fn schedule(code: &PaddedCode, p: usize) -> Vec<PlacerStep> {
    let beats = code.k().div_ceil(p);
    let is_padded = !code.k().is_multiple_of(p);
    let (mut used, mut loaded, mut needs_word) = (0, 0, true);
    let step = |row: &[bool]| {
        let count = row.iter().filter(|&&info| info).count();
        used += count;
        let load = loaded == 0 || used > loaded * p;
        loaded += usize::from(load);
        let take = if is_padded { needs_word } else { load };
        needs_word = load && loaded < beats;
        // With no bits to place any offset serves, and this one needs the least logic.
        let offset = if count == 0 { 0 } else { loaded * p - used };
        PlacerStep { take, load, offset }
    };
    code.mask.rchunks(p).map(step).collect()
}

/// The schedule as fields of the code table.
pub(super) fn fields(steps: &[PlacerStep], p: usize) -> Vec<(&'static str, Vec<Column>)> {
    let offsets: Vec<usize> = steps.iter().map(|step| step.offset).collect();
    let mut fields = vec![
        ("take", vec![steps.iter().map(|step| step.take).collect()]),
        ("load", vec![steps.iter().map(|step| step.load).collect()]),
    ];
    fields.extend((p > 1).then(|| ("offset", rom::columns(&offsets, log2(p)))));
    fields
}

/// For each level i of the spreading network, the lanes that take the bit 2^i lanes below them.
/// `None` marks a lane that no message bit passes.
///
/// The n-th message bit of a row starts in lane n. With the longest hop first, no two bits meet.
pub(super) fn hops(mask: &[bool]) -> Vec<Vec<Option<bool>>> {
    let mut hops = vec![vec![None; mask.len()]; log2(mask.len())];
    let lanes = (0..mask.len()).filter(|&lane| mask[lane]);
    for (start, lane) in lanes.enumerate() {
        let distance = lane - start;
        for (level, arrivals) in hops.iter_mut().enumerate() {
            let still_to_go = distance % (1 << level);
            arrivals[lane - still_to_go] = Some(distance >> level & 1 == 1);
        }
    }
    hops
}

/// The placer's pipeline. Times are in cycles since the start of the row.
#[derive(Debug, Serialize)]
pub(super) struct Placer {
    pub(super) latency: usize,
    /// Message bits in the first input word.
    pub(super) head_bits: usize,
    /// When the entry of the code table arrives, and when the window does.
    entry_time: usize,
    window_time: usize,
    shifts: Vec<Shift>,
    spreads: Vec<Spread>,
    lookups: Vec<PartLookup>,
}

/// One step of the barrel shifter. It uses some bits of the offset from bit `offset_bits - 1` down, and leaves `width` bits.
#[derive(Debug, Serialize)]
struct Shift {
    time: usize,
    offset_bits: usize,
    /// The Verilog for the lowest bit that is kept.
    start: String,
    width: usize,
}

#[derive(Debug, Serialize)]
struct Spread {
    time: usize,
    /// The Verilog for the bits after the hops of this cycle.
    hopped: String,
}

/// A part of the row's word in the code table, and when it is needed.
#[derive(Debug, Serialize)]
struct PartLookup {
    name: String,
    time: usize,
}

/// A register that only keeps a field of the entry for another cycle.
#[derive(Debug, Serialize)]
pub(super) struct Delay {
    name: String,
    range: String,
    source: String,
}

impl Placer {
    /// The placer of one code with `k` message bits.
    pub(super) fn of_one(k: usize, p: usize, has_frozen_values: bool) -> Self {
        let head_bits = (k - 1) % p + 1;
        let window_time = if head_bits < p { 2 } else { 1 };
        Self {
            head_bits,
            ..Self::new(p, [0, window_time], log2(p), has_frozen_values)
        }
    }

    /// The placer of several codes, whose window is a word longer.
    pub(super) fn of_several(p: usize, has_frozen_values: bool) -> Self {
        Self::new(p, [3, 3], log2(p) + 1, has_frozen_values)
    }

    fn new(
        p: usize,
        [entry_time, window_time]: [usize; 2],
        offset_bits: usize,
        has_frozen_values: bool,
    ) -> Self {
        let in_groups = |count: usize| -> Vec<Vec<usize>> {
            let levels: Vec<usize> = (0..count).rev().collect();
            levels
                .chunks(LEVELS_PER_CYCLE)
                .map(<[usize]>::to_vec)
                .collect()
        };
        let shift = |(time, group): (usize, Vec<usize>)| {
            let (high, low) = (group[0], group[group.len() - 1]);
            // Lint wants an index exactly as wide as the window needs.
            let above = bits_to_count(p + (2 << high) - 1) - (high + 1);
            let zeros = |count: usize| (count > 0).then(|| format!("{count}'d0"));
            let parts = [
                zeros(above),
                Some(format!("offset_{time}[{high}:{low}]")),
                zeros(low),
            ];
            Shift {
                time,
                offset_bits: high + 1,
                start: format!(
                    "{{{}}}",
                    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
                ),
                width: p + (1 << low) - 1,
            }
        };
        let shifts: Vec<Shift> = (window_time..)
            .zip(in_groups(offset_bits))
            .map(shift)
            .collect();

        let groups = in_groups(log2(p));
        let first = window_time + shifts.len();
        let latency = first + groups.len().max(1);
        let (mut spreads, mut lookups) = (Vec::new(), Vec::new());
        for time in first..latency {
            let mut hopped = format!("{}_{time}", if time == first { "window" } else { "spread" });
            for level in groups.get(time - first).into_iter().flatten() {
                let name = hop_name(*level);
                hopped = format!("hop({hopped}, {name}_{time}, {})", 1 << level);
                lookups.push(PartLookup { name, time });
            }
            spreads.push(Spread { time, hopped });
        }
        for name in std::iter::once("info").chain(has_frozen_values.then_some("frozen")) {
            lookups.push(PartLookup {
                name: name.to_owned(),
                time: latency - 1,
            });
        }
        Self {
            latency,
            head_bits: p,
            entry_time,
            window_time,
            shifts,
            spreads,
            lookups,
        }
    }

    /// The registers that keep the offset for as long as it is needed, and the index for `index_cycles`.
    pub(super) fn delays(&self, index_bits: usize, index_cycles: usize) -> Vec<Delay> {
        let bits_at = |time: usize| {
            Some(
                self.shifts
                    .iter()
                    .find(|shift| shift.time >= time)?
                    .offset_bits,
            )
        };
        let offsets = (self.entry_time + 1..).map_while(|time| {
            let bits = bits_at(time)?;
            let part = if Some(bits) < bits_at(time - 1) {
                format!("[{}:0]", bits - 1)
            } else {
                String::new()
            };
            Some(Delay {
                name: format!("offset_{time}"),
                range: format!("[{}:0] ", bits - 1),
                source: format!("offset_{}{part}", time - 1),
            })
        });
        let indices = (self.entry_time + 1..index_cycles).map(|time| Delay {
            name: format!("index_{time}"),
            range: format!("[{}:0] ", index_bits - 1),
            source: format!("index_{}", time - 1),
        });
        offsets.chain(indices).collect()
    }
}

/// The part of the code table that says which lanes hop on this level.
pub(super) fn hop_name(level: usize) -> String {
    format!("up{}", 1 << level)
}
