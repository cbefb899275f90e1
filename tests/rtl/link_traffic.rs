//! The stimulus for links, and the check of their throughput.

use fastrand::Rng;

use crate::case::{AxisBeat, TestCase, random_bits};
use crate::link::LinkConfig;
use crate::testbench::{Scenario, SimLog};
use crate::traffic::drained;

/// How often a back-to-back stream repeats its pattern of codes. The first repetitions fill the buffers.
const REPETITIONS: usize = 6;

/// A well-formed frame with `dest` on its first beat. Everything that the encoder must ignore is random.
fn frame(case: &TestCase, link: &LinkConfig, dest: usize, rng: &mut Rng) -> Vec<AxisBeat> {
    let code = if dest < link.codes.len() { dest } else { 0 };
    let (bytes, lanes) = (
        link.in_bits(case, code).div_ceil(8),
        link.bus.unwrap_or(0) / 8,
    );
    let beats = link.in_beats(case, code);
    let kept = rng.usize(bytes.saturating_sub((beats - 1) * lanes).min(lanes)..=lanes);
    let beat = |number: usize| AxisBeat {
        data: random_bits(case.width(), rng),
        keep: (0..lanes)
            .map(|byte| number + 1 < beats || byte < kept)
            .collect(),
        dest: if number == 0 {
            dest
        } else {
            rng.usize(..1 << link.dest_bits())
        },
        last: number + 1 == beats,
        ..case.zero_beat()
    };
    (0..beats).map(beat).collect()
}

/// A frame with any tdest, which may be malformed: it may have too few or too many beats or bytes, no bytes at all, or
/// null bytes.
fn arbitrary_frame(case: &TestCase, link: &LinkConfig, rng: &mut Rng) -> Vec<AxisBeat> {
    let dest = rng.usize(..1 << link.dest_bits());
    let mut beats = frame(case, link, dest, rng);
    let full = beats.len();
    let length = [
        1,
        (full - 1).max(1),
        full,
        full,
        full,
        full + 1,
        rng.usize(1..=2 * full + 1),
    ][rng.usize(..7)];
    let filler = |_| frame(case, link, dest, rng).remove(0);
    beats.extend((full..length).map(filler));
    beats.truncate(length);
    let kept = if rng.bool() {
        usize::MAX
    } else {
        rng.usize(..=link.bus.unwrap_or(0) / 8)
    };
    for (number, beat) in beats.iter_mut().enumerate() {
        beat.last = number + 1 == length;
        beat.keep = (0..beat.keep.len())
            .map(|byte| !beat.last || byte < kept)
            .collect();
    }
    match rng.u8(..8) {
        // A null byte anywhere before the last beat.
        0 if length > 1 && link.bus.is_some() => {
            let keep = &mut beats[rng.usize(..length - 1)].keep;
            let byte = rng.usize(..keep.len());
            keep[byte] = false;
        }
        // Empty beats either end the packet or come before extra bytes.
        1 | 2 => (beats.iter_mut().skip(full))
            .filter(|beat| !beat.last || rng.bool())
            .for_each(|beat| beat.keep.fill(false)),
        _ => {}
    }
    beats
}

/// Frames back to back, with the codes of `pattern` in turn.
fn back_to_back(case: &TestCase, link: &LinkConfig, pattern: &[usize], rng: &mut Rng) -> Scenario {
    let codes = pattern.repeat(REPETITIONS).into_iter();
    drained(
        (0, 0),
        codes.map(|code| frame(case, link, code, rng)).collect(),
    )
}

pub fn full_traffic(case: &TestCase, rng: &mut Rng) -> Vec<Scenario> {
    let link = case.link.as_ref().unwrap();
    let count = link.codes.len();
    let mut scenarios = vec![back_to_back(case, link, &[rng.usize(..count)], rng)];
    if count > 1 {
        scenarios.push(back_to_back(case, link, &Vec::from_iter(0..count), rng));
    }
    // Enough frames to fill the buffers of a short code.
    let frames = (600 / link.min_cycles(case, 0)).clamp(4, 24);
    for stalls in [(3, 3), (0, 6), (7, 1)] {
        // A frame and part of the next, and then a reset while the stages are full.
        let mut beats = [0, 0].map(|_| frame(case, link, rng.usize(..count), rng));
        beats[1].truncate(rng.usize(..beats[1].len()));
        scenarios.push(Scenario {
            stalls,
            beats: beats.concat(),
            drains: Vec::new(),
            ..Scenario::default()
        });

        let frames: Vec<_> = (0..frames)
            .map(|_| arbitrary_frame(case, link, rng))
            .collect();
        let first = frames[0].len();
        let mut irregular = drained(stalls, frames);
        irregular.drains.push(first);
        scenarios.push(irregular);
    }
    if link.bus.is_some() {
        // A packet's codeword must come out even if the source stops in the middle of the next packet.
        let mut frames = [0, 0].map(|_| frame(case, link, rng.usize(..count), rng));
        frames[1].pop();
        scenarios.push(drained((1, 1), frames.to_vec()));
    } else {
        let mut tied_low = back_to_back(case, link, &[count - 1], rng);
        tied_low.beats.iter_mut().for_each(|beat| beat.last = false);
        scenarios.push(Scenario {
            stalls: (1, 2),
            ..tied_low
        });
    }
    scenarios
}

/// The scenarios of [`full_traffic`], and then enough frames under backpressure to fill every buffer.
pub fn traffic_with_backlog(case: &TestCase, rng: &mut Rng) -> Vec<Scenario> {
    let link = case.link.as_ref().unwrap();
    let mut scenarios = full_traffic(case, rng);
    for stalls in [(0, 7), (0, 2)] {
        let frames = (0..20).map(|_| frame(case, link, rng.usize(..link.codes.len()), rng));
        scenarios.push(drained(stalls, frames.collect()));
    }
    scenarios
}

/// Checks that the last two repetitions of a back-to-back stream take no more than the minimum number of cycles.
pub fn check_throughput(case: &TestCase, link: &LinkConfig, log: &SimLog) {
    let ends: Vec<_> = log
        .beats
        .iter()
        .zip(&log.out_cycles)
        .filter(|(beat, _)| beat.last)
        .collect();
    let timed = &ends[ends.len() / REPETITIONS * (REPETITIONS - 2) - 1..];
    let minimum: usize = timed[1..]
        .iter()
        .map(|(beat, _)| link.min_cycles(case, beat.dest))
        .sum();
    let cycles = timed[timed.len() - 1].1 - timed[0].1;
    assert!(
        cycles <= minimum,
        "{case}: {cycles} cycles, but the minimum is {minimum}"
    );
}
