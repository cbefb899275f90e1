//! The 5G NR chain as a design under test for fault injection. Each traffic seed selects one of the tests in `frames`.

use std::fmt::Display;
use std::path::Path;

use fastrand::Rng;
use polargen::nr::Code;

use super::build::{ALL, NrBuild, scenario};
use super::frames::{BOUNDARIES, LONGEST, irregular};
use crate::case::TestCase;
use crate::dut::Dut;

pub struct NrDut {
    build: NrBuild,
    folder: tempfile::TempDir,
}

impl NrDut {
    /// A build that has every stage and every rule for its P.
    pub fn with_all_stages(p: usize) -> Self {
        let build = NrBuild::new(ALL, p, Some(p.max(8)));
        let folder = build.folder();
        Self { build, folder }
    }
}

impl Dut for NrDut {
    fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn name(&self) -> &dyn Display {
        &self.build
    }

    fn case(&self) -> Option<&TestCase> {
        None
    }

    fn traffic_seeds(&self) -> u64 {
        4
    }

    fn check(&self, file: &str, traffic_seed: u64) {
        let (build, rng) = (&self.build, &mut Rng::with_seed(traffic_seed));
        let mut of_words = |words: &[(u8, u16, u16)]| {
            Vec::from_iter(words.iter().map(|&word| build.frame(word, rng)))
        };
        let (frames, stalls) = match traffic_seed {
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
            1 => (of_words(BOUNDARIES), (1, 1, 20)),
            2 => (irregular(build, rng), (5, 6, 100)),
            _ => (of_words(LONGEST), (0, 0, 0)),
        };
        build.check_output(
            &frames,
            &build.simulate(&self.folder, file, &[scenario(&frames, stalls)])[0],
        );
    }

    fn options_for(&self, failure: &str) -> Option<String> {
        let digits = failure.split_once("the frame of word ")?.1.get(..16)?;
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
