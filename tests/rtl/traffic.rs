//! The stimulus for every encoder, and the checks of its output and throughput.

use fastrand::Rng;
use polargen::Core;

use crate::case::{AxisBeat, TestCase, random_bits};
use crate::testbench::{Scenario, SimLog, Testbench};

/// Enough rows to fill any small encoder and keep it full for a while.
const BACKLOG_ROWS: usize = 32;

/// `length` random beats, with tlast on the last if `marked`. Padding bits are random too.
pub fn frame(case: &TestCase, length: usize, marked: bool, rng: &mut Rng) -> Vec<AxisBeat> {
    let eighths = rng.u8(0..=8);
    let mut beats: Vec<AxisBeat> = (0..length)
        .map(|beat| AxisBeat {
            data: random_bits(case.p, rng),
            user: (0..case.p).map(|_| rng.u8(0..8) < eighths).collect(),
            last: marked && beat + 1 == length,
            ..AxisBeat::default()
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

/// Extra frames to fill a pipeline that holds several frames, and none for a longer code. Most have the full length.
fn backlog(case: &TestCase, rng: &mut Rng) -> Vec<Vec<AxisBeat>> {
    let full = case.beats();
    (0..BACKLOG_ROWS / case.rows())
        .map(|_| frame(case, rng.usize(1..=2 * full).min(full), true, rng))
        .collect()
}

pub fn drained(stalls: (u8, u8), frames: Vec<Vec<AxisBeat>>) -> Scenario {
    let beats = frames.concat();
    Scenario {
        stalls,
        drains: vec![beats.len()],
        beats,
        ..Scenario::default()
    }
}

/// Frames back to back, with no stalls. With a run-time code, each has its own length.
pub fn back_to_back(case: &TestCase, rng: &mut Rng) -> Scenario {
    let length = |number: usize, rng: &mut Rng| match case.runtime && number > 0 {
        true => 1 << rng.u32(0..=case.rows().ilog2()),
        false => case.beats(),
    };
    let count = if case.runtime { 8 } else { 3 };
    let frames = (0..count).map(|number| frame(case, length(number, rng), true, rng));
    drained((0, 0), frames.collect())
}

/// Full frames under stalls, and then some that end early. All but the first frame end with tlast.
pub fn irregular(case: &TestCase, stalls: (u8, u8), rng: &mut Rng) -> Scenario {
    let full = case.beats();
    let mut frames = vec![frame(case, full, false, rng), frame(case, full, true, rng)];
    for length in [rng.usize(1..=full), 1, (full - 1).max(1), full] {
        frames.push(frame(case, length, true, rng));
    }
    frames.extend(backlog(case, rng));
    let mut scenario = drained(stalls, frames);
    // A pause between frames, long enough for the pipeline to empty.
    scenario.drains.push(full);
    scenario
}

/// A frame and part of the next, and then a reset while the pipeline is full.
pub fn interrupted(case: &TestCase, stalls: (u8, u8), rng: &mut Rng) -> Scenario {
    let part = rng.usize(0..case.beats());
    let frames = [
        frame(case, case.beats(), true, rng),
        frame(case, part, false, rng),
    ];
    Scenario {
        stalls,
        beats: frames.concat(),
        drains: Vec::new(),
        ..Scenario::default()
    }
}

/// All scenarios: full rate, stalls on each side, tlast tied low, short frames, and resets.
pub fn full_traffic(case: &TestCase, rng: &mut Rng) -> Vec<Scenario> {
    let tied_low = (0..2)
        .map(|_| frame(case, case.beats(), false, rng))
        .collect();
    vec![
        back_to_back(case, rng),
        interrupted(case, (0, 0), rng),
        irregular(case, (3, 3), rng),
        interrupted(case, (0, 6), rng),
        drained((4, 0), tied_low),
        irregular(case, (0, 5), rng),
        // A source so slow that even frames of one beat have gaps between them, while the sink stalls.
        drained((7, 6), backlog(case, rng)),
    ]
}

/// Fewer scenarios, for encoders with long frames.
pub fn short_traffic(case: &TestCase, rng: &mut Rng) -> Vec<Scenario> {
    let lengths = [case.beats(), rng.usize(1..=case.beats())];
    let frames = lengths
        .map(|length| frame(case, length, true, rng))
        .to_vec();
    vec![
        back_to_back(case, rng),
        interrupted(case, (1, 1), rng),
        drained((1, 1), frames),
    ]
}

/// Gives every beat a random tag, if the encoder has tags.
pub fn tagged(case: &TestCase, mut scenarios: Vec<Scenario>, rng: &mut Rng) -> Vec<Scenario> {
    if let Some(width) = case.id_bits {
        let beats = scenarios
            .iter_mut()
            .flat_map(|scenario| &mut scenario.beats);
        beats.for_each(|beat| beat.id = rng.u32(..) >> (32 - width));
    }
    scenarios
}

/// Checks the output of every scenario, and the throughput of those without stalls.
pub fn check_output(case: &TestCase, scenarios: &[Scenario], logs: &[SimLog]) {
    for (number, (scenario, log)) in scenarios.iter().zip(logs).enumerate() {
        let mut input = scenario.beats.clone();
        let is_drained = !scenario.drains.is_empty();
        if !is_drained {
            // The output before the reset must be a prefix of the output for the completed frame.
            input.push(AxisBeat {
                last: true,
                ..case.zero_beat()
            });
        }
        let (expected, short) = case.expected_output(&input);
        let wrong = (0..log.beats.len()).find(|&i| expected.get(i) != Some(&log.beats[i]));
        assert_eq!(wrong, None, "{case}: wrong beat in scenario {number}");
        if is_drained {
            assert_eq!(
                log.beats.len(),
                expected.len(),
                "{case}: beats of scenario {number}"
            );
            assert_eq!(
                log.errors, short,
                "{case}: frame_error in scenario {number}"
            );
        } else {
            assert_eq!(log.errors, 0, "{case}: frame_error in scenario {number}");
        }
        if is_drained && scenario.stalls == (0, 0) {
            match &case.link {
                Some(link) => crate::link_traffic::check_throughput(case, link, log),
                None => check_throughput(case, log),
            }
        }
    }
}

fn check_throughput(case: &TestCase, log: &SimLog) {
    let cycles = &log.out_cycles;
    if case.core != Core::Paper {
        let gaps = cycles[cycles.len() - 1] - cycles[0] + 1 - cycles.len();
        assert_eq!(gaps, 0, "{case}: idle cycles in a back-to-back stream");
    } else if !case.runtime {
        let mixed = case
            .mask
            .chunks(case.p)
            .filter(|row| row.first() != row.last())
            .count();
        let expected = case.rows() + if case.systematic { mixed } else { 0 };
        let ends: Vec<usize> = cycles
            .chunks(case.rows())
            .map(|frame| frame[frame.len() - 1])
            .collect();
        assert_eq!(ends[2] - ends[1], expected, "{case}: cycles per frame");
    }
    if !case.packed && !case.ascending && case.core != Core::TwoPass {
        let latency = cycles[0] - log.in_cycles[0];
        assert!(
            latency <= 2 * case.p.ilog2() as usize + 12,
            "{case}: latency {latency}"
        );
    }
}

/// Lints the encoder, and runs it through `traffic`.
pub fn lint_and_simulate(
    case: &TestCase,
    traffic: fn(&TestCase, &mut Rng) -> Vec<Scenario>,
    rng: &mut Rng,
) {
    let testbench = Testbench::new(case);
    testbench.lint();
    let scenarios = tagged(case, traffic(case, rng), rng);
    check_output(case, &scenarios, &testbench.run(&scenarios));
}
