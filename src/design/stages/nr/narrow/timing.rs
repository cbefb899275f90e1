//! The cycle in which each step of the chain happens, when no stream stalls.
//!
//! The stages hand a code block on only when the next is free, so their times are worked out together. The tests hold
//! these figures against simulation, cycle for cycle.

use std::iter::repeat_n;

use polargen_codes::nr::Code;
use polargen_codes::nr::interleavers::{self, INPUT};

use crate::design::cores::lanes;
use crate::design::stages::nr::build::NrBuild;
use crate::design::stages::nr::control::RULES;
use crate::design::stages::nr::speed::{FrameTimeline, NrSpeed};

/// The registers of the input interleaver, and those after a row's address in `place`, `set` and `match`.
pub(super) const INTERLEAVE: usize = 2;
const PLACE: usize = 6;
const SET: usize = 6;
const MATCH: usize = 5;
/// After so many frames of one code, they leave at their steady rate.
const SETTLING_FRAMES: usize = 4;

pub(in crate::design::stages::nr) fn speed(build: &NrBuild, code: &Code) -> NrSpeed {
    let run = |is_new: bool| {
        let mut chain = ChainTiming::new(build);
        let frames: Vec<FrameTimeline> = (0..SETTLING_FRAMES)
            .map(|_| chain.frame(code, is_new))
            .collect();
        let first_beat = |frame: usize| match (&frames[frame].output, chain.port_width / chain.p) {
            (words, 1) => words[0],
            (words, gathered) => words[gathered.min(words.len()) - 1] + 1,
        };
        (
            first_beat(SETTLING_FRAMES - 1) - first_beat(SETTLING_FRAMES - 2),
            first_beat(0),
        )
    };
    let ((repeated, repeated_latency), (changed, changed_latency)) = (run(false), run(true));
    NrSpeed {
        repeated,
        changed,
        repeated_latency,
        changed_latency,
    }
}

/// The first frame after a reset, of the design's own code.
pub(in crate::design::stages::nr) fn lone_frame(build: &NrBuild) -> FrameTimeline {
    ChainTiming::new(build).frame(&build.code, true)
}

struct ChainTiming {
    p: usize,
    port_width: usize,
    core_latency: usize,
    interleave_latency: usize,
    /// The first cycles in which a word can be taken, a pass over u can open, and `match` can take a block over.
    control_free: usize,
    place_free: usize,
    match_free: usize,
}

impl ChainTiming {
    fn new(build: &NrBuild) -> Self {
        Self {
            p: build.datapath.p,
            port_width: build.port_width,
            core_latency: lanes::transform(&build.datapath, "core").latency,
            interleave_latency: if build.nr.downlink { INTERLEAVE } else { 0 },
            control_free: 0,
            place_free: 0,
            match_free: 0,
        }
    }

    /// `is_new` says that its A differs from the frame before, and so both its set and its interleaver.
    fn frame(&mut self, code: &Code, is_new: bool) -> FrameTimeline {
        let mut frame = FrameTimeline::default();
        let (k, plan) = (code.k(), self.control_free + RULES + 1);
        let has_set = if is_new { plan + code.n() + SET + 1 } else { 0 };
        let numbering = if is_new && !code.channel().is_uplink() {
            INPUT.len() + 3
        } else {
            0
        };

        // The cycle in which each bit of a block enters the CRC.
        let mut moves: Vec<usize> = (plan + numbering + 2..).take(k).collect();
        let (mut message_moves, mut arrivals) = (Vec::new(), Vec::new());
        frame.block = moves[0] + 1;
        for block in 0..code.blocks() {
            let is_whole = moves[k - 1] + self.interleave_latency + 2;
            let starts = (is_whole.max(has_set) + 1).max(self.place_free) + dry_pass(code);
            if block == 0 {
                frame.u = starts + PLACE + 1;
            }
            self.control_free = starts + 2;
            arrivals.extend(self.read(code, starts));

            // The next block's first bits fill the interleaver's registers, and wait there.
            message_moves.extend(&moves[..k - code.sizes().crc.degree()]);
            let early = (moves[k - 1] + 2..).take(self.interleave_latency);
            moves = early.chain(starts + 1..).take(k).collect();
        }

        // A beat is taken as the last bit of the one before moves on, unless it is a single bit itself.
        let zeros_in_front = if code.blocks() > 1 { code.a() % 2 } else { 0 };
        let payload = &message_moves[zeros_in_front..][..code.a()];
        frame.payload = match self.port_width {
            1 => payload.to_vec(),
            width => {
                let later = (1..code.a().div_ceil(width)).map(|beat| payload[beat * width - 1]);
                std::iter::once(plan).chain(later).collect()
            }
        };

        // A word leaves one cycle after the bit that follows it has come, and the last one after the frame's end.
        arrivals.resize(code.e(), self.match_free - 2);
        let followers = arrivals.into_iter().skip(self.p).step_by(self.p);
        frame.output = followers
            .chain([self.match_free - 1])
            .map(|cycle| cycle + 1)
            .collect();
        frame
    }

    /// For a code block that starts for the core in cycle `starts`, the cycle in which each sent bit reaches `pack`.
    fn read(&mut self, code: &Code, starts: usize) -> Vec<usize> {
        let (e, p) = (code.sizes().block_e(), self.p);
        let is_whole = starts + PLACE + 1 + code.n() / p + self.core_latency;
        // The bits that are sent in each slot.
        let (is_sized, slots): (usize, Vec<usize>) = if code.channel().is_uplink() {
            let sent = |cells: &[usize]| cells.iter().filter(|&&cell| cell < e).count();
            let slots = interleavers::triangle(e)
                .flat_map(|column| Vec::from_iter(column.chunks(p).map(sent)));
            (starts + 1 + interleavers::triangle_side(e), slots.collect())
        } else {
            // The end shows three slots late.
            (
                0,
                (0..e.div_ceil(p) + 3)
                    .map(|slot| e.saturating_sub(slot * p).min(p))
                    .collect(),
            )
        };
        let taken_over = (is_whole.max(is_sized) + 1).max(self.match_free);
        self.place_free = taken_over + 2;
        self.match_free = taken_over + slots.len() + MATCH + 3;
        let cycles = (taken_over + 1 + MATCH..).zip(slots);
        cycles
            .flat_map(|(cycle, bits)| repeat_n(cycle, bits))
            .collect()
    }
}

/// The cycles of the pass that sums a block for its parity-check bits. It stops four rows after the lowest bit.
fn dry_pass(code: &Code) -> usize {
    let lowest = code
        .info_set()
        .into_iter()
        .find(|index| !code.parity_set().contains(index));
    match lowest.filter(|_| !code.parity_set().is_empty()) {
        Some(lowest) => ((code.n() - 1 - lowest) / 2 + 4).min(code.n() / 2) + PLACE + 1,
        None => 0,
    }
}

#[cfg(test)]
mod tests {
    use polargen_codes::nr::{Channel, Channels};

    use super::*;
    use crate::design::stages::nr::speed::MOST_CYCLES;
    use crate::options::Settings;

    /// These are counts of cycles, which `tests/rtl/nr` holds against simulation.
    #[test]
    fn no_code_of_a_wide_grid_takes_more_cycles_than_the_benchmark_allows() {
        let channels = Channels::new(&[Channel::Dci, Channel::Pbch, Channel::Uci]).unwrap();
        let payloads = (1..=40)
            .chain((41..=1706).step_by(37))
            .chain([140, 1012, 1706]);
        let lengths: Vec<usize> = (21..300)
            .step_by(3)
            .chain((300..2200).step_by(53))
            .chain([864, 8192, 16385])
            .collect();
        for p in [1, 2] {
            let settings = Settings {
                parallel: p,
                ..Settings::default()
            };
            let build = NrBuild::new(&channels, &settings).unwrap();
            let pairs = payloads
                .clone()
                .flat_map(|a| lengths.iter().map(move |&e| (a, e)));
            for code in pairs.flat_map(|(a, e)| {
                channels
                    .iter()
                    .filter_map(move |&channel| Code::new(channel, a, e).ok())
            }) {
                let speed = speed(&build, &code);
                let bound = code.blocks() * (5 * code.n().max(code.sizes().block_e()) / 4 + 64);
                assert!(speed.repeated <= bound, "P = {p}, {code}: {speed:?}");
                assert!(
                    speed.changed <= speed.repeated + 600,
                    "P = {p}, {code}: {speed:?}"
                );
                assert!(speed.changed <= MOST_CYCLES, "P = {p}, {code}: {speed:?}");
            }
        }
    }
}
