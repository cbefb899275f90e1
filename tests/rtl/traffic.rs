//! The traffic that every encoder must survive, and the judgement of what it did.

use fastrand::Rng;
use polargen::Core;

use crate::bench::{Bench, Episode, Log};
use crate::case::{Beat, Case, random_bits};

/// Rows enough to fill any small encoder, and then keep it full for a while.
const BACKLOG_ROWS: usize = 32;

/// `length` random beats, with tlast on the last if `marked`. Padding bits are random too.
pub fn frame(case: &Case, length: usize, marked: bool, rng: &mut Rng) -> Vec<Beat> {
    let eighths = rng.u8(0..=8);
    let mut beats: Vec<Beat> = (0..length)
        .map(|beat| Beat {
            data: random_bits(case.p, rng),
            user: (0..case.p).map(|_| rng.u8(0..8) < eighths).collect(),
            last: marked && beat + 1 == length,
            ..Beat::default()
        })
        .collect();
    if case.core == Core::TwoPass {
        for (beat, mask) in beats.iter_mut().zip(case.words(&case.mask)) {
            beat.data
                .iter_mut()
                .zip(mask)
                .for_each(|(bit, info)| *bit &= info);
        }
    }
    beats
}

/// More frames for an encoder whose pipeline holds several, and none for the others. Most are whole.
fn backlog(case: &Case, rng: &mut Rng) -> Vec<Vec<Beat>> {
    let full = case.beats();
    (0..BACKLOG_ROWS / case.rows())
        .map(|_| frame(case, rng.usize(1..=2 * full).min(full), true, rng))
        .collect()
}

pub fn drained(stalls: (u8, u8), frames: Vec<Vec<Beat>>) -> Episode {
    let beats = frames.concat();
    Episode {
        stalls,
        drains: vec![beats.len()],
        beats,
        ..Episode::default()
    }
}

/// Frames back to back, with no stalls. At run time each has its own length.
pub fn unbroken(case: &Case, rng: &mut Rng) -> Episode {
    let length = |number: usize, rng: &mut Rng| match case.runtime && number > 0 {
        true => 1 << rng.u32(0..=case.rows().ilog2()),
        false => case.beats(),
    };
    let count = if case.runtime { 8 } else { 3 };
    let frames = (0..count).map(|number| frame(case, length(number, rng), true, rng));
    drained((0, 0), frames.collect())
}

/// Whole frames under stalls, and then some cut short. All but the first kind end in tlast.
pub fn rough(case: &Case, stalls: (u8, u8), rng: &mut Rng) -> Episode {
    let full = case.beats();
    let mut frames = vec![frame(case, full, false, rng), frame(case, full, true, rng)];
    for length in [rng.usize(1..=full), 1, (full - 1).max(1), full] {
        frames.push(frame(case, length, true, rng));
    }
    frames.extend(backlog(case, rng));
    let mut episode = drained(stalls, frames);
    // A pause between frames, long enough for the pipeline to empty.
    episode.drains.push(full);
    episode
}

/// A frame and part of the next, and then a reset while the pipeline is full.
pub fn interrupted(case: &Case, stalls: (u8, u8), rng: &mut Rng) -> Episode {
    let part = rng.usize(0..case.beats());
    let frames = [
        frame(case, case.beats(), true, rng),
        frame(case, part, false, rng),
    ];
    Episode {
        stalls,
        beats: frames.concat(),
        drains: Vec::new(),
        ..Episode::default()
    }
}

/// Everything: full speed, stalls on each side, tlast tied low, short frames, and resets.
pub fn everything(case: &Case, rng: &mut Rng) -> Vec<Episode> {
    let tied_low = (0..2)
        .map(|_| frame(case, case.beats(), false, rng))
        .collect();
    vec![
        unbroken(case, rng),
        interrupted(case, (0, 0), rng),
        rough(case, (3, 3), rng),
        interrupted(case, (0, 6), rng),
        drained((4, 0), tied_low),
        rough(case, (0, 5), rng),
        // A source so slow that even frames of one beat have gaps between them, while the sink stalls.
        drained((7, 6), backlog(case, rng)),
    ]
}

/// Less of the same, for long frames.
pub fn brief(case: &Case, rng: &mut Rng) -> Vec<Episode> {
    let lengths = [case.beats(), rng.usize(1..=case.beats())];
    let frames = lengths
        .map(|length| frame(case, length, true, rng))
        .to_vec();
    vec![
        unbroken(case, rng),
        interrupted(case, (1, 1), rng),
        drained((1, 1), frames),
    ]
}

/// Checks the output of every episode, and the speed of those with no stalls.
pub fn judge(case: &Case, episodes: &[Episode], logs: &[Log]) {
    for (number, (episode, log)) in episodes.iter().zip(logs).enumerate() {
        let mut input = episode.beats.clone();
        let is_drained = !episode.drains.is_empty();
        if !is_drained {
            // Until the reset, the output must be the start of what any ending would give.
            input.push(Beat {
                last: true,
                ..case.zero_beat()
            });
        }
        let (expected, short) = case.respond(&input);
        let wrong = (0..log.beats.len()).find(|&i| expected.get(i) != Some(&log.beats[i]));
        assert_eq!(wrong, None, "{case}: wrong beat in episode {number}");
        if is_drained {
            assert_eq!(
                log.beats.len(),
                expected.len(),
                "{case}: beats of episode {number}"
            );
            assert_eq!(log.errors, short, "{case}: frame_error in episode {number}");
        } else {
            assert_eq!(log.errors, 0, "{case}: frame_error in episode {number}");
        }
        if is_drained && episode.stalls == (0, 0) {
            match &case.link {
                Some(link) => crate::link_traffic::judge_speed(case, link, log),
                None => judge_speed(case, log),
            }
        }
    }
}

fn judge_speed(case: &Case, log: &Log) {
    let clocks = &log.out_clocks;
    if case.core != Core::Paper {
        let gaps = clocks[clocks.len() - 1] - clocks[0] + 1 - clocks.len();
        assert_eq!(gaps, 0, "{case}: idle clocks in an unbroken stream");
    } else if !case.runtime {
        let mixed = case
            .mask
            .chunks(case.p)
            .filter(|row| row.first() != row.last())
            .count();
        let expected = case.rows() + if case.systematic { mixed } else { 0 };
        let ends: Vec<usize> = clocks
            .chunks(case.rows())
            .map(|frame| frame[frame.len() - 1])
            .collect();
        assert_eq!(ends[2] - ends[1], expected, "{case}: clocks a frame");
    }
    if !case.packed && !case.ascending && case.core != Core::TwoPass {
        let latency = clocks[0] - log.in_clocks[0];
        assert!(
            latency <= 2 * case.p.ilog2() as usize + 12,
            "{case}: latency {latency}"
        );
    }
}

/// Lints the encoder, and runs it through `traffic`.
pub fn exercise(case: &Case, traffic: fn(&Case, &mut Rng) -> Vec<Episode>, rng: &mut Rng) {
    let bench = Bench::new(case);
    bench.lint();
    let episodes = traffic(case, rng);
    judge(case, &episodes, &bench.run(&episodes));
}
