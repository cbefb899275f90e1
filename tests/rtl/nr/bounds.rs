//! Holds the chain to the bounds on its speed, with a new code on every frame.

use fastrand::Rng;
use polargen::nr::Channel::{Dci, Sci1, Sci2, Uci};
use polargen::nr::{Channel, Code};

use super::build::{ALL, EVERY, NrBuild, RTL, scenario};
use super::timing::starts;

/// The frames of a run, which alternate between two codes.
const FRAMES: usize = 7;

/// The datasheet's formulas for the cycles per frame and the latency, on ports that are as wide as the chain.
fn bounds(code: &Code, p: usize) -> [f64; 2] {
    let e = code.e() / code.blocks();
    let side = match code.channel() {
        Uci | Sci2 => (1..).find(|side| side * (side + 1) / 2 >= e).unwrap(),
        _ => 0,
    };
    let [a, e, n, p, side] = [code.a(), e, code.n(), p, side].map(|number| number as f64);
    let has_parity = f64::from(!code.parity_set().is_empty());
    let blocks = code.blocks() as f64;
    if p <= 2.0 {
        let first_step = if code.channel() == Uci {
            n
        } else {
            n.max(code.k() as f64 + 168.0)
        };
        let uplink = side + has_parity * n / 2.0;
        return [
            blocks * (first_step.max(n.max(e) / p) + 24.0 + uplink),
            first_step + n / p + 48.0 + uplink,
        ];
    }

    let uplink_latency = if side > 0.0 {
        16.0 + (a + e + side) / p + side
    } else {
        0.0
    };
    [
        blocks * (1.25 * n.max(e) / p + 24.0 + side / 2.0 + has_parity * n / p),
        3.0 * n / p + 96.0 + uplink_latency,
    ]
}

/// Each code alternates with one whose A and E are both one more, or else both one less. An even E changes by two.
fn check(build: NrBuild, codes: &[(Channel, usize, usize)]) {
    let (folder, rng) = (build.folder(), &mut Rng::with_seed(1));
    let pair = |&(channel, a, e): &(Channel, usize, usize)| {
        let step = if channel == Sci2 { 2 } else { 1 };
        let other =
            Code::new(channel, a + 1, e + step).or_else(|_| Code::new(channel, a - 1, e - step));
        Some([Code::new(channel, a, e).ok()?, other.ok()?])
    };
    let pairs = Vec::from_iter(codes.iter().filter_map(pair));
    assert!(2 * pairs.len() > codes.len());
    let run = |pair: &[Code; 2]| {
        let codes = pair.iter().cycle().take(FRAMES);
        Vec::from_iter(codes.map(|code| build.of_length(code, code.a(), rng)))
    };
    let runs = Vec::from_iter(pairs.iter().map(run));
    let scenarios = Vec::from_iter(runs.iter().map(|frames| scenario(frames, (0, 0, 0))));
    let logs = build.simulate(&folder, RTL, &scenarios);

    let mut misses = Vec::new();
    for ((pair, frames), log) in pairs.iter().zip(&runs).zip(&logs) {
        build.check_output(frames, log);
        let (starts, [first, second]) = (
            starts(log),
            pair.each_ref().map(|code| bounds(code, build.p)),
        );
        let cycles = (starts[FRAMES - 1] - starts[FRAMES - 3]) as f64;
        let latency = (starts[0] - log.control_cycles[0]) as f64;
        // The datasheet says that in a narrow chain, a frame may take as long as a neighbour of a greater N.
        let most_cycles = match build.p <= 2 && pair[0].n() != pair[1].n() {
            true => 2.0 * first[0].max(second[0]),
            false => first[0] + second[0],
        };
        if cycles > most_cycles || latency > first[1] {
            misses.push(format!(
                "{}: {} cycles and a latency of {latency}, for {first:?}",
                pair[0],
                cycles / 2.0
            ));
        }
    }
    assert!(misses.is_empty(), "{build}\n{}", misses.join("\n"));
}

/// The shortest frames, where the fixed costs count most, and those in which each step has the most work for its N.
const HARDEST: &[(Channel, usize, usize)] = &[
    (Dci, 1, 36),
    (Dci, 39, 63),
    (Dci, 40, 108),
    (Dci, 103, 127),
    (Dci, 139, 163),
    (Dci, 139, 300),
    (Dci, 40, 432),
    (Dci, 40, 1728),
    (Uci, 12, 21),
    (Uci, 18, 28),
    (Uci, 18, 220),
    (Uci, 20, 31),
    (Uci, 116, 127),
    (Uci, 260, 271),
    (Uci, 520, 531),
    (Uci, 1011, 1022),
    (Uci, 1100, 1122),
];

#[test]
fn the_hardest_frames_stay_within_the_bounds() {
    for p in [4, 32] {
        check(NrBuild::new(ALL, p, None), HARDEST);
    }
    let is_short = |code: &(Channel, usize, usize)| code.2 < 256;
    let short = Vec::from_iter(HARDEST.iter().copied().filter(is_short));
    check(NrBuild::new(ALL, 2, None), &short);
}

#[test]
fn scrambled_frames_and_the_sidelink_stay_within_the_same_bounds() {
    let codes = [
        (Dci, 1, 36),
        (Uci, 12, 21),
        (Sci1, 39, 63),
        (Sci2, 12, 36),
        (Sci2, 38, 62),
        (Sci2, 102, 126),
        (Sci2, 138, 162),
        (Sci2, 35, 288),
    ];
    for p in [2, 4, 32] {
        check(NrBuild::new(EVERY, p, None).scrambled(), &codes);
    }
}

#[test]
#[ignore = "slow; scripts/soak-nr runs it"]
fn a_grid_of_frames_stays_within_the_bounds_at_every_width() {
    let payloads = [1, 12, 19, 20, 40, 70, 104, 139, 250, 500, 1000, 1705];
    let lengths = [
        32, 48, 64, 108, 128, 145, 216, 256, 300, 432, 512, 600, 1024, 1728,
    ];
    let pairs = payloads.into_iter().flat_map(|a| lengths.map(|e| (a, e)));
    let all = pairs.flat_map(|(a, e)| [(Dci, a, e), (Uci, a, e)]);
    let mut codes = Vec::from_iter(all.filter(|&(channel, a, e)| Code::new(channel, a, e).is_ok()));
    codes.extend(HARDEST);
    for p in [32, 16, 8, 4, 2, 1] {
        check(NrBuild::new(ALL, p, None), &codes);
    }
}
