//! The latencies of the wide chain's stages, and the cycles of the worked frame.

use polargen_codes::code::construct::nr5g;
use polargen_codes::nr::CRC24C;
use polargen_codes::nr::interleavers::INPUT;
use polargen_codes::nr::mib::PAYLOAD_BITS;

use crate::design::cores::lanes;
use crate::design::stages::nr::timeline::{FrameTimeline, bits_per_read, packed};
use crate::design::stages::nr::{NrBuild, mib};

/// The words that `segment` sends before a message, which for a DCI hold its 24 leading ones.
pub(super) fn preamble_words(build: &NrBuild) -> usize {
    if build.nr.leading_ones {
        CRC24C.degree().div_ceil(build.datapath.p)
    } else {
        1
    }
}

/// More than 8 entries per cycle would gain nothing, as the control word and the CRC take as long.
pub(super) fn interleaver_step_bits(build: &NrBuild) -> usize {
    build.datapath.p.min(8)
}

pub(super) fn interleaver_steps(build: &NrBuild) -> usize {
    INPUT.len().div_ceil(interleaver_step_bits(build))
}

/// The entries of the reliability sequence that the search takes per cycle. More than 16 would gain nothing.
pub(super) fn scan_bits(build: &NrBuild) -> usize {
    build.datapath.p.min(16)
}

/// The cycles from a row's mask to its message bits.
pub(super) fn spread_latency(build: &NrBuild) -> usize {
    build.datapath.log_p + 6
}

/// The cycles from the start of a row to its word of u: the mask, the spreader, and any parity-check bits.
pub(super) fn place_latency(build: &NrBuild) -> usize {
    4 + spread_latency(build) + if build.nr.uplink { 3 } else { 0 }
}

/// The cycle in which the first code block begins, and that in which the first beat of the payload can pass `control`.
const BEGINS: usize = 8;
const PASSES: usize = 7;

/// The cycles in which the beats of the worked payload are taken, and those in which its words enter `segment`.
fn payload_cycles(build: &NrBuild) -> (Vec<usize>, Vec<usize>) {
    let (p, width, a) = (build.datapath.p, build.port_width, build.code.a());
    let (mut beats, mut words) = (Vec::new(), Vec::new());
    let mut word_taken = BEGINS + preamble_words(build);
    if build.has_mib_first() {
        let (beats, first) = mib::cycles(build, PASSES);
        return (
            beats,
            (first.max(word_taken + 1)..)
                .take(PAYLOAD_BITS / p)
                .collect(),
        );
    }
    for word in 0..a.div_ceil(p) {
        // A width converter takes a beat as the word before it leaves, and gives its word one cycle after its last beat.
        let count = a.min((word + 1) * p).div_ceil(width) - beats.len();
        let first = match word {
            _ if width == p => word_taken + 1,
            0 => PASSES,
            _ => word_taken,
        };
        beats.extend(first..first + count);
        word_taken = (word_taken + 1).max(if width == p { 0 } else { first + count });
        words.push(word_taken);
    }
    (beats, words)
}

/// The cycles in which the first and the last word of the worked frame's code block leave `crc`.
fn block_start(build: &NrBuild) -> usize {
    payload_cycles(build).1[0] + 4
}

fn block_end(build: &NrBuild) -> usize {
    let last_word = payload_cycles(build).1.pop().unwrap_or_default();
    last_word + 6 + build.code.sizes().crc.degree().div_ceil(build.datapath.p)
}

/// About the cycle in which the worked frame starts to leave `interleave`.
pub(super) fn interleaved_start(build: &NrBuild) -> usize {
    if build.code.channel().is_uplink() {
        return block_start(build) + 1;
    }
    let is_kept = |entry: &(usize, &u8)| usize::from(*entry.1) >= INPUT.len() - build.code.k();
    let overflows = INPUT
        .iter()
        .enumerate()
        .filter(is_kept)
        .nth(build.datapath.p);
    block_end(build)
        + 11
        + overflows.map_or(INPUT.len(), |entry| entry.0) / interleaver_step_bits(build)
}

pub(in crate::design::stages::nr) fn lone_frame(build: &NrBuild) -> FrameTimeline {
    let (code, p) = (&build.code, build.datapath.p);
    let is_stored = match (code.channel().is_uplink(), build.nr.downlink) {
        (true, has_interleaver) => block_end(build) + 1 + usize::from(has_interleaver),
        (false, _) => block_end(build) + interleaver_steps(build) + 12,
    };
    let set = code.info_set();
    let ranks = nr5g::below(code.n())
        .enumerate()
        .filter(|(_, index)| set.contains(index));
    let is_queued = BEGINS + 15 + ranks.last().map_or(0, |entry| entry.0) / scan_bits(build);
    let u = is_stored.max(is_queued) + 3 + place_latency(build);
    let reads = u + lanes::transform(&build.datapath, "core").latency + code.n() / p + 3;

    // A triangle is written completely before it is read.
    let counts = bits_per_read(code, p);
    let to_triangle = if code.channel().has_triangle() {
        counts.len() + 10
    } else {
        0
    };
    let output = packed(&counts, p, reads + 14 + to_triangle, 0);
    FrameTimeline {
        payload: payload_cycles(build).0,
        block: block_start(build),
        u,
        output,
    }
}
