//! Runs `sim/scripted_tb.v` under Icarus, and reads its log.

use std::fmt::{Display, Write};
use std::path::Path;

use crate::case::{AxisBeat, TestCase};
use crate::common::{ROOT, output, succeeds, tool};

/// The stimulus from one reset to the next.
#[derive(Clone, Default)]
pub struct Scenario {
    /// How often the source and the sink stall, in eighths of all cycles.
    pub stalls: (u8, u8),
    pub beats: Vec<AxisBeat>,
    /// The source waits for the output to drain after each of these numbers of beats.
    pub drains: Vec<usize>,
    /// Each control word, with the number of beats that are sent before it is queued.
    pub control_words: Vec<(usize, u128)>,
    /// The average number of cycles for which a queued control word waits.
    pub control_delay: usize,
}

/// What the encoder did in one scenario.
#[derive(Default)]
pub struct SimLog {
    pub control_cycles: Vec<usize>,
    pub in_cycles: Vec<usize>,
    pub out_cycles: Vec<usize>,
    pub beats: Vec<AxisBeat>,
    pub errors: usize,
}

pub struct Testbench<'a> {
    pub case: &'a TestCase,
    folder: tempfile::TempDir,
}

impl<'a> Testbench<'a> {
    pub fn new(case: &'a TestCase) -> Self {
        let folder = tempfile::tempdir().unwrap();
        case.bundle().write(folder.path()).unwrap();
        Self { case, folder }
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn lint(&self) {
        lint(self.folder(), self.case);
    }

    pub fn run(&self, scenarios: &[Scenario]) -> Vec<SimLog> {
        self.run_sources("-g2005 -f polar_encoder.f", scenarios)
    }

    /// Runs the scenarios on the design that Icarus compiles from the arguments `sources`.
    pub fn run_sources(&self, sources: &str, scenarios: &[Scenario]) -> Vec<SimLog> {
        let case = self.case;
        // The drain time must exceed any wait for the next output beat, even with input and output buffers.
        let slowest = match &case.link {
            Some(link) => (0..link.codes.len())
                .map(|code| link.min_cycles(case, code))
                .max()
                .unwrap(),
            None => case.rows(),
        };
        let drain_cycles = 64
            + if case.ascending || case.link.is_some() {
                4 * slowest
            } else {
                0
            };
        let config = TestbenchConfig {
            width: case.width(),
            defines: case.defines(),
            drain_cycles,
            timeout_cycles: 100 * slowest + 2000,
        };
        simulate(self.folder(), case, &config, sources, scenarios)
    }
}

/// Fails if Verilator's strictest lint gives any warning.
pub fn lint(folder: &Path, label: &dyn Display) {
    let lint = output(&mut tool(
        folder,
        "verilator --lint-only -Wall -f polar_encoder.f",
    ));
    let stderr = String::from_utf8_lossy(&lint.stderr);
    assert!(
        lint.status.success() && stderr.is_empty(),
        "{label}\n{stderr}"
    );
    crate::front_ends::check_names(folder);
}

/// The parameters and macros that adapt the testbench to an encoder.
pub struct TestbenchConfig {
    pub width: usize,
    pub defines: String,
    /// After this many cycles without output, the encoder counts as drained.
    pub drain_cycles: usize,
    /// A wait that is longer than this counts as a hang.
    pub timeout_cycles: usize,
}

pub fn simulate(
    folder: &Path,
    label: &dyn Display,
    config: &TestbenchConfig,
    sources: &str,
    scenarios: &[Scenario],
) -> Vec<SimLog> {
    let TestbenchConfig {
        width,
        defines,
        drain_cycles,
        timeout_cycles,
    } = config;
    std::fs::write(folder.join("script.txt"), script(scenarios, *drain_cycles)).unwrap();
    let line = format!(
        "iverilog -o testbench -s scripted_tb -Pscripted_tb.P={width} -Pscripted_tb.TIMEOUT_CYCLES={timeout_cycles} {defines} {sources}"
    );
    succeeds(tool(folder, &line).arg(Path::new(ROOT).join("sim/scripted_tb.v")));
    let text = succeeds(&mut tool(folder, "vvp -n testbench"));
    assert_eq!(text.lines().last(), Some("end"), "{label}");
    let logs: Vec<SimLog> = text
        .split("reset\n")
        .take(scenarios.len())
        .map(parse)
        .collect();
    assert_eq!(logs.len(), scenarios.len(), "{label}");
    logs
}

fn script(scenarios: &[Scenario], drain_cycles: usize) -> String {
    let hex = |bits: &[bool]| -> String {
        let digit = |nibble: &[bool]| nibble.iter().rfold(0, |v, &bit| 2 * v + u32::from(bit));
        bits.chunks(4)
            .rev()
            .map(|nibble| char::from_digit(digit(nibble), 16).unwrap())
            .collect()
    };
    let mut text = String::new();
    for scenario in scenarios {
        writeln!(
            text,
            "4 {:x} {:x} {:x} 0",
            scenario.stalls.0, scenario.stalls.1, scenario.control_delay
        )
        .unwrap();
        for (number, beat) in scenario.beats.iter().enumerate() {
            for (_, word) in scenario
                .control_words
                .iter()
                .filter(|word| word.0 == number)
            {
                writeln!(text, "5 {:x} 0 {:x} 0", word >> 64, *word as u64).unwrap();
            }
            writeln!(
                text,
                "{} {} {} 0{} {:x}",
                u8::from(beat.last),
                hex(&beat.data),
                hex(&beat.user),
                hex(&beat.keep),
                u64::from(beat.id) << 6 | beat.dest as u64
            )
            .unwrap();
            if scenario.drains.contains(&(number + 1)) {
                writeln!(text, "3 {drain_cycles:x} 0 0 0").unwrap();
            }
        }
        text += "2 0 0 0 0\n";
    }
    text
}

fn parse(text: &str) -> SimLog {
    let bits = |word: &str| word.bytes().rev().map(|digit| digit == b'1').collect();
    let mut log = SimLog::default();
    for line in text.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["word", cycle] => log.control_cycles.push(cycle.parse().unwrap()),
            ["in", cycle] => log.in_cycles.push(cycle.parse().unwrap()),
            ["out", cycle, last, data, user, keep, dest] => {
                log.out_cycles.push(cycle.parse().unwrap());
                let id_and_dest: u64 = dest.parse().unwrap();
                log.beats.push(AxisBeat {
                    data: bits(data),
                    user: bits(user),
                    keep: bits(keep.trim_matches('-')),
                    dest: id_and_dest as usize % 64,
                    id: (id_and_dest >> 6) as u32,
                    last: last == "1",
                });
            }
            ["error"] => log.errors += 1,
            _ => panic!("unexpected line from the testbench: {line}"),
        }
    }
    log
}
