//! The speed of the wide chain: bounds for any frame, and the cycles of the datasheet's worked frame.
//!
//! The tests hold simulation to both.

use std::cmp::Ordering;

use polargen_codes::code::construct::nr5g;
use polargen_codes::nr::interleavers::{INPUT, triangle, triangle_side};
use polargen_codes::nr::{CRC24C, Code};

use crate::design::cores::lanes;
use crate::design::stages::nr::NrBuild;
use crate::design::stages::nr::speed::{FrameTimeline, NrSpeed};

/// The bounds that the datasheet states as formulas.
pub(in crate::design::stages::nr) fn speed(build: &NrBuild, code: &Code) -> NrSpeed {
    let (p, width) = (build.datapath.p, build.port_width);
    let (n, e) = (code.n(), code.sizes().block_e());
    let side = if code.channel().is_uplink() {
        triangle_side(e)
    } else {
        0
    };
    let parity_pass = if code.parity_set().is_empty() {
        0
    } else {
        n / p
    };
    let of_block = (5 * n.max(e) + 2 * p * side) / (4 * p) + 24 + parity_pass;
    let of_ports = (code.a().div_ceil(width) + 28 * code.blocks()).max(code.e().div_ceil(width));
    let cycles = (code.blocks() * of_block).max(if width < p { of_ports } else { 0 });

    let to_triangle = if side > 0 {
        16 + (code.a() + e + side).div_ceil(p) + side
    } else {
        0
    };
    let to_convert = match width.cmp(&p) {
        Ordering::Less => code.a().div_ceil(width),
        Ordering::Equal => 0,
        Ordering::Greater => width / p,
    };
    let latency = 3 * n / p + 96 + to_triangle + to_convert;
    NrSpeed {
        repeated: cycles,
        changed: cycles,
        repeated_latency: latency,
        changed_latency: latency,
    }
}

/// The words that `segment` sends before a message, which for a DCI hold its 24 leading ones.
pub(super) fn preamble_words(build: &NrBuild) -> usize {
    if build.nr.dci {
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

/// The cycles from the start of a row to its word of u: the mask, the spreader, and any parity-check bits.
pub(super) fn place_latency(build: &NrBuild) -> usize {
    4 + (build.datapath.log_p + 6) + if build.nr.uplink { 3 } else { 0 }
}

/// The cycle in which the first code block begins, and that in which the first beat of the payload can pass `control`.
const BEGINS: usize = 8;
const PASSES: usize = 7;

/// The cycles in which the beats of the worked payload are taken, and those in which its words enter `segment`.
fn payload_cycles(build: &NrBuild) -> (Vec<usize>, Vec<usize>) {
    let (p, width, a) = (build.datapath.p, build.port_width, build.code.a());
    let (mut beats, mut words) = (Vec::new(), Vec::new());
    let mut word_taken = BEGINS + preamble_words(build);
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

/// The worked frame, which has one code block and no parity-check bits, through the idle chain.
pub(in crate::design::stages::nr) fn lone_frame(build: &NrBuild) -> FrameTimeline {
    let (code, p) = (&build.code, build.datapath.p);
    let is_stored = match (code.channel().is_uplink(), build.nr.downlink) {
        (true, has_interleaver) => block_end(build) + 1 + usize::from(has_interleaver),
        (false, _) => block_end(build) + interleaver_steps(build) + 13,
    };
    let set = code.info_set();
    let ranks = nr5g::below(code.n())
        .enumerate()
        .filter(|(_, index)| set.contains(index));
    let is_queued = BEGINS + 15 + ranks.last().map_or(0, |entry| entry.0) / scan_bits(build);
    let u = is_stored.max(is_queued) + 3 + place_latency(build);
    let reads = u + lanes::transform(&build.datapath, "core").latency + code.n() / p + 3;

    // The bits of each chunk that reaches `pack`, from cycle `first` on.
    let chunks = |bits: usize| (0..bits).step_by(p).map(move |start| (bits - start).min(p));
    let (first, counts): (usize, Vec<usize>) = match code.channel().is_uplink() {
        false => (reads + 8, chunks(code.e()).collect()),
        true => {
            let sent = |cells: &[usize]| cells.iter().filter(|&&cell| cell < code.e()).count();
            let counts = Vec::from_iter(
                triangle(code.e()).flat_map(|column| Vec::from_iter(column.chunks(p).map(sent))),
            );
            (reads + 8 + counts.len() + 9, counts)
        }
    };
    // A word leaves after the chunk that overflows it, and the last word after the end of the frame.
    let (mut output, mut bits) = (Vec::new(), 0);
    for (cycle, count) in (first + 6..).zip(&counts) {
        bits += count;
        output.extend((bits > (output.len() + 1) * p).then_some(cycle));
    }
    output.push(first + counts.len() + 6);
    FrameTimeline {
        payload: payload_cycles(build).0,
        block: block_start(build),
        u,
        output,
    }
}
