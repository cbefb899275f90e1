//! Runs `sim/scripted_tb.v` under Icarus, and reads its log.

use std::fmt::{Display, Write};
use std::path::Path;

use crate::case::{Beat, Case};
use crate::common::{ROOT, output, succeeds, tool};

/// Traffic from one reset to the next.
#[derive(Clone, Default)]
pub struct Episode {
    /// Eighths of the clocks on which the source and the sink stall.
    pub stalls: (u8, u8),
    pub beats: Vec<Beat>,
    /// Wait for the output to drain after each of these numbers of beats.
    pub drains: Vec<usize>,
    /// Each control word, after the number of beats at which it is queued, and the clocks that one waits on average.
    pub words: Vec<(usize, u64)>,
    pub word_wait: usize,
}

/// What the encoder did in an episode.
#[derive(Default)]
pub struct Log {
    pub word_clocks: Vec<usize>,
    pub in_clocks: Vec<usize>,
    pub out_clocks: Vec<usize>,
    pub beats: Vec<Beat>,
    pub errors: usize,
}

pub struct Bench<'a> {
    pub case: &'a Case,
    folder: tempfile::TempDir,
}

impl<'a> Bench<'a> {
    pub fn new(case: &'a Case) -> Self {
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

    pub fn run(&self, episodes: &[Episode]) -> Vec<Log> {
        self.run_sources("-g2005 -f polar_encoder.f", episodes)
    }

    /// Runs the episodes on whatever these arguments give Icarus to compile.
    pub fn run_sources(&self, sources: &str, episodes: &[Episode]) -> Vec<Log> {
        let case = self.case;
        // Longer than any wait for the next output beat, even behind two buffers.
        let slowest = match &case.link {
            Some(link) => (0..link.codes.len())
                .map(|code| link.least_clocks(case, code))
                .max()
                .unwrap(),
            None => case.rows(),
        };
        let quiet = 64
            + if case.ascending || case.link.is_some() {
                4 * slowest
            } else {
                0
            };
        let shape = Shape {
            width: case.width(),
            defines: case.defines(),
            quiet,
            patience: 100 * slowest + 2000,
        };
        play(self.folder(), case, &shape, sources, episodes)
    }
}

/// Verilator's strictest lint must have nothing to say.
pub fn lint(folder: &Path, about: &dyn Display) {
    let lint = output(&mut tool(
        folder,
        "verilator --lint-only -Wall -f polar_encoder.f",
    ));
    let said = String::from_utf8_lossy(&lint.stderr);
    assert!(lint.status.success() && said.is_empty(), "{about}\n{said}");
    crate::front_ends::check_names(folder);
}

/// What the bench must know of an encoder.
pub struct Shape {
    pub width: usize,
    pub defines: String,
    /// The clocks with no output after which it has drained, and the longest wait for anything.
    pub quiet: usize,
    pub patience: usize,
}

pub fn play(
    folder: &Path,
    about: &dyn Display,
    shape: &Shape,
    sources: &str,
    episodes: &[Episode],
) -> Vec<Log> {
    let Shape {
        width,
        defines,
        quiet,
        patience,
    } = shape;
    std::fs::write(folder.join("script.txt"), script(episodes, *quiet)).unwrap();
    let line = format!(
        "iverilog -o bench -s scripted_tb -Pscripted_tb.P={width} -Pscripted_tb.PATIENCE={patience} {defines} {sources}"
    );
    succeeds(tool(folder, &line).arg(Path::new(ROOT).join("sim/scripted_tb.v")));
    let text = succeeds(&mut tool(folder, "vvp -n bench"));
    assert_eq!(text.lines().last(), Some("end"), "{about}");
    let logs: Vec<Log> = text
        .split("reset\n")
        .take(episodes.len())
        .map(parse)
        .collect();
    assert_eq!(logs.len(), episodes.len(), "{about}");
    logs
}

fn script(episodes: &[Episode], quiet: usize) -> String {
    let hex = |bits: &[bool]| -> String {
        let digit = |nibble: &[bool]| nibble.iter().rfold(0, |v, &bit| 2 * v + u32::from(bit));
        bits.chunks(4)
            .rev()
            .map(|nibble| char::from_digit(digit(nibble), 16).unwrap())
            .collect()
    };
    let mut text = String::new();
    for episode in episodes {
        writeln!(
            text,
            "4 {:x} {:x} {:x} 0",
            episode.stalls.0, episode.stalls.1, episode.word_wait
        )
        .unwrap();
        for (number, beat) in episode.beats.iter().enumerate() {
            for (_, word) in episode.words.iter().filter(|word| word.0 == number) {
                writeln!(text, "5 0 0 {word:x} 0").unwrap();
            }
            writeln!(
                text,
                "{} {} {} 0{} {:x}",
                u8::from(beat.last),
                hex(&beat.data),
                hex(&beat.user),
                hex(&beat.keep),
                beat.dest
            )
            .unwrap();
            if episode.drains.contains(&(number + 1)) {
                writeln!(text, "3 {quiet:x} 0 0 0").unwrap();
            }
        }
        text += "2 0 0 0 0\n";
    }
    text
}

fn parse(text: &str) -> Log {
    let bits = |word: &str| word.bytes().rev().map(|digit| digit == b'1').collect();
    let mut log = Log::default();
    for line in text.lines() {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["word", clock] => log.word_clocks.push(clock.parse().unwrap()),
            ["in", clock] => log.in_clocks.push(clock.parse().unwrap()),
            ["out", clock, last, data, user, keep, dest] => {
                log.out_clocks.push(clock.parse().unwrap());
                log.beats.push(Beat {
                    data: bits(data),
                    user: bits(user),
                    keep: bits(keep.trim_matches('-')),
                    dest: dest.parse().unwrap(),
                    last: last == "1",
                });
            }
            ["error"] => log.errors += 1,
            _ => panic!("the bench said: {line}"),
        }
    }
    log
}
