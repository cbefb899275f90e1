//! A build of the chain that gets faults. Each draw of its traffic is one of the tests of `frames`.

use std::fmt::Display;
use std::path::Path;

use fastrand::Rng;
use polargen::nr::Code;

use super::build::{ALL, Build, episode};
use super::frames::{BORDERS, LONGEST, rough};
use crate::case::Case;
use crate::victim::Victim;

pub struct Chain {
    build: Build,
    folder: tempfile::TempDir,
}

impl Chain {
    /// This one build has every stage and every rule.
    pub fn with_everything() -> Self {
        let build = Build::new(ALL, 2, Some(8));
        let folder = build.folder();
        Self { build, folder }
    }
}

impl Victim for Chain {
    fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn name(&self) -> &dyn Display {
        &self.build
    }

    fn case(&self) -> Option<&Case> {
        None
    }

    fn draws(&self) -> u64 {
        4
    }

    fn check(&self, file: &str, draw: u64) {
        let (build, rng) = (&self.build, &mut Rng::with_seed(draw));
        let mut of_words = |words: &[(u8, u16, u16)]| {
            Vec::from_iter(words.iter().map(|&word| build.frame(word, rng)))
        };
        let (frames, stalls) = match draw {
            // Most faults show on any frame, and a netlist is slow to simulate. So a few short frames come first.
            0 => (
                of_words(&[
                    (0, 7, 108),
                    (0, 41, 80),
                    (3, 0, 0),
                    (2, 13, 43),
                    (2, 77, 131),
                ]),
                (1, 1, 20),
            ),
            1 => (of_words(BORDERS), (1, 1, 20)),
            2 => (rough(build, rng), (5, 6, 100)),
            _ => (of_words(LONGEST), (0, 0, 0)),
        };
        build.judge(
            &frames,
            &build.play(&self.folder, file, &[episode(&frames, stalls)])[0],
        );
    }

    fn options_for(&self, complaint: &str) -> Option<String> {
        let digits = complaint.split_once("the frame of word ")?.1.get(..16)?;
        let word = u64::from_str_radix(digits, 16).ok()?;
        let channel = *ALL.get((word >> 48 & 3) as usize)?;
        let code = Code::new(channel, (word as u16).into(), ((word >> 16) as u16).into()).ok()?;
        Some(format!(
            "--channel {channel} --a {} --e {}",
            code.a(),
            code.e()
        ))
    }
}
