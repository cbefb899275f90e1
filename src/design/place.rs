//! The placer of `packed` input: its schedule, its network and its pipeline.

use serde::Serialize;

use super::log2;
use crate::code::Code;

/// Levels of two-way multiplexers between two registers.
const LEVELS_PER_CLOCK: usize = 2;

/// What the placer does for one row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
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
pub(super) fn schedule(code: &Code, p: usize) -> Vec<Step> {
    let beats = code.k().div_ceil(p);
    let is_padded = !code.k().is_multiple_of(p);
    let (mut used, mut loaded, mut owed) = (0, 0, true);
    let step = |row: &[bool]| {
        let count = row.iter().filter(|&&info| info).count();
        used += count;
        let load = loaded == 0 || used > loaded * p;
        loaded += usize::from(load);
        let take = if is_padded { owed } else { load };
        owed = load && loaded < beats;
        // With no bits to place any offset serves, and this one needs the least logic.
        let offset = if count == 0 { 0 } else { loaded * p - used };
        Step { take, load, offset }
    };
    code.mask().rchunks(p).map(step).collect()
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

/// The pipeline. Times are clocks since the row started.
#[derive(Debug, Serialize)]
pub(crate) struct Place {
    pub(crate) clocks: usize,
    /// Message bits in the first input word.
    head_bits: usize,
    window_time: usize,
    offsets: Vec<Offset>,
    shifts: Vec<Shift>,
    spreads: Vec<Spread>,
}

/// The low bits of the offset that are still needed at a time.
#[derive(Debug, Serialize)]
struct Offset {
    time: usize,
    bits: usize,
}

/// A shift by bits `high` to `low` of the offset, which leaves `width` bits.
#[derive(Debug, Serialize)]
struct Shift {
    time: usize,
    high: usize,
    low: usize,
    width: usize,
}

#[derive(Debug, Serialize)]
struct Spread {
    time: usize,
    hops: Vec<usize>,
    lookups: Vec<Lookup>,
}

/// A part of the row's word in the code table.
#[derive(Debug, Serialize)]
struct Lookup {
    name: String,
    part: usize,
}

impl Place {
    pub(super) fn new(code: &Code, p: usize) -> Self {
        let head_bits = (code.k() - 1) % p + 1;
        let window_time = if head_bits < p { 2 } else { 1 };
        let levels: Vec<usize> = (0..log2(p)).rev().collect();
        let groups: Vec<&[usize]> = levels.chunks(LEVELS_PER_CLOCK).collect();

        let shifts: Vec<Shift> = (window_time..)
            .zip(&groups)
            .map(|(time, group)| {
                let low = group[group.len() - 1];
                Shift {
                    time,
                    high: group[0],
                    low,
                    width: p + (1 << low) - 1,
                }
            })
            .collect();
        let spread_time = window_time + shifts.len();
        let offsets = (0..spread_time).filter_map(|time| {
            let next = shifts.iter().find(|shift| shift.time >= time)?;
            let bits = next.high + 1;
            Some(Offset { time, bits })
        });

        let stages = groups.len().max(1);
        let has_frozen_values = code.frozen_values().contains(&true);
        let spread = |stage: usize| {
            let group = groups.get(stage).copied().unwrap_or_default();
            let lookup = |name: String, part: usize| Lookup { name, part };
            let mut lookups: Vec<Lookup> = group
                .iter()
                .map(|level| lookup(format!("up{}", 1 << level), 1 + level))
                .collect();
            if stage + 1 == stages {
                lookups.push(lookup("info".into(), 0));
                lookups.extend(has_frozen_values.then(|| lookup("frozen".into(), 1 + log2(p))));
            }
            Spread {
                time: spread_time + stage,
                hops: group.iter().map(|level| 1 << level).collect(),
                lookups,
            }
        };

        Self {
            clocks: spread_time + stages,
            head_bits,
            window_time,
            offsets: offsets.collect(),
            spreads: (0..stages).map(spread).collect(),
            shifts,
        }
    }
}
