//! The traffic that a link must survive, and the judgement of its speed.

use fastrand::Rng;

use crate::bench::{Episode, Log};
use crate::case::{Beat, Case, random_bits};
use crate::link::Link;
use crate::traffic::drained;

/// Rounds of an unbroken stream. The first ones fill the buffers.
const ROUNDS: usize = 6;

/// A whole frame with this number on its first beat. All that the encoder must ignore is random.
fn frame(case: &Case, link: &Link, dest: usize, rng: &mut Rng) -> Vec<Beat> {
    let code = if dest < link.codes.len() { dest } else { 0 };
    let (bytes, lanes) = (
        link.in_bits(case, code).div_ceil(8),
        link.bus.unwrap_or(0) / 8,
    );
    let beats = link.in_beats(case, code);
    let kept = rng.usize(bytes.saturating_sub((beats - 1) * lanes).min(lanes)..=lanes);
    let beat = |number: usize| Beat {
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

/// A frame of any number, with beats or bytes too few or too many, down to none at all, and with null bytes.
fn any_frame(case: &Case, link: &Link, rng: &mut Rng) -> Vec<Beat> {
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
        // Empty beats end the packet, or come before bytes that are too many.
        1 | 2 => (beats.iter_mut().skip(full))
            .filter(|beat| !beat.last || rng.bool())
            .for_each(|beat| beat.keep.fill(false)),
        _ => {}
    }
    beats
}

/// Frames back to back, with the codes of `pattern` in turn.
fn unbroken(case: &Case, link: &Link, pattern: &[usize], rng: &mut Rng) -> Episode {
    let codes = pattern.repeat(ROUNDS).into_iter();
    drained(
        (0, 0),
        codes.map(|code| frame(case, link, code, rng)).collect(),
    )
}

pub fn everything(case: &Case, rng: &mut Rng) -> Vec<Episode> {
    let link = case.link.as_ref().unwrap();
    let count = link.codes.len();
    let mut episodes = vec![unbroken(case, link, &[rng.usize(..count)], rng)];
    if count > 1 {
        episodes.push(unbroken(case, link, &Vec::from_iter(0..count), rng));
    }
    // Enough frames to fill the buffers of a short code.
    let frames = (600 / link.least_clocks(case, 0)).clamp(4, 24);
    for stalls in [(3, 3), (0, 6), (7, 1)] {
        // A frame and part of the next, and then a reset while the stages are full.
        let mut beats = [0, 0].map(|_| frame(case, link, rng.usize(..count), rng));
        beats[1].truncate(rng.usize(..beats[1].len()));
        episodes.push(Episode {
            stalls,
            beats: beats.concat(),
            drains: Vec::new(),
            ..Episode::default()
        });

        let frames: Vec<_> = (0..frames).map(|_| any_frame(case, link, rng)).collect();
        let first = frames[0].len();
        let mut rough = drained(stalls, frames);
        rough.drains.push(first);
        episodes.push(rough);
    }
    if link.bus.is_some() {
        // A packet's codeword comes out although the source stops in the next packet.
        let mut frames = [0, 0].map(|_| frame(case, link, rng.usize(..count), rng));
        frames[1].pop();
        episodes.push(drained((1, 1), frames.to_vec()));
    } else {
        let mut tied_low = unbroken(case, link, &[count - 1], rng);
        tied_low.beats.iter_mut().for_each(|beat| beat.last = false);
        episodes.push(Episode {
            stalls: (1, 2),
            ..tied_low
        });
    }
    episodes
}

/// That, and enough frames against a slow sink to fill every buffer.
pub fn backlogs(case: &Case, rng: &mut Rng) -> Vec<Episode> {
    let link = case.link.as_ref().unwrap();
    let mut episodes = everything(case, rng);
    for stalls in [(0, 7), (0, 2)] {
        let frames = (0..20).map(|_| frame(case, link, rng.usize(..link.codes.len()), rng));
        episodes.push(drained(stalls, frames.collect()));
    }
    episodes
}

/// In the last two rounds of an unbroken stream, no frame takes a clock more than it must.
pub fn judge_speed(case: &Case, link: &Link, log: &Log) {
    let ends: Vec<_> = log
        .beats
        .iter()
        .zip(&log.out_clocks)
        .filter(|(beat, _)| beat.last)
        .collect();
    let timed = &ends[ends.len() / ROUNDS * (ROUNDS - 2) - 1..];
    let least: usize = timed[1..]
        .iter()
        .map(|(beat, _)| link.least_clocks(case, beat.dest))
        .sum();
    let clocks = timed[timed.len() - 1].1 - timed[0].1;
    assert!(
        clocks <= least,
        "{case}: {clocks} clocks for what needs {least}"
    );
}
