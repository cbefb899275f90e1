//! A design under test (DUT) for fault injection: an encoder, and the stimulus that its netlists must pass.

use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use fastrand::Rng;

use crate::case::TestCase;
use crate::link_traffic::traffic_with_backlog;
use crate::testbench::Testbench;
use crate::traffic::{check_output, full_traffic, tagged};

pub trait Dut {
    /// The folder of its bundle.
    fn folder(&self) -> &Path;

    /// The name that appears in every failure message about this encoder.
    fn name(&self) -> &dyn Display;

    /// The encoder's fixed codes, which the proofs of a whole netlist need.
    fn case(&self) -> Option<&TestCase>;

    /// How many different seeds of the stimulus are tried.
    fn traffic_seeds(&self) -> u64;

    /// Panics if the netlist in `file` fails with this seed of the stimulus.
    fn check(&self, file: &str, traffic_seed: u64);

    /// The options that make `prove` check the frame in a failure message, if it checks only a few frames by default.
    fn options_for(&self, _failure: &str) -> Option<String> {
        None
    }

    /// The failure message for the netlist in `file` with this seed of the stimulus, or `None` if it passes.
    fn failure(&self, file: &str, traffic_seed: u64) -> Option<String> {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| ()));
        let verdict = panic::catch_unwind(AssertUnwindSafe(|| self.check(file, traffic_seed)));
        panic::set_hook(hook);
        let failure = *verdict.err()?.downcast::<String>().unwrap();
        // A message that does not name the encoder means that a tool failed, and not the netlist.
        assert!(failure.contains(&self.name().to_string()), "{failure}");
        Some(failure)
    }
}

impl Dut for Testbench<'_> {
    fn folder(&self) -> &Path {
        Testbench::folder(self)
    }

    fn name(&self) -> &dyn Display {
        self.case
    }

    fn case(&self) -> Option<&TestCase> {
        Some(self.case)
    }

    /// The sweeps simulate each kind of encoder with many random stimuli, so it is fair to try this many on a fault.
    fn traffic_seeds(&self) -> u64 {
        20
    }

    fn check(&self, file: &str, traffic_seed: u64) {
        let traffic = if self.case.link.is_some() {
            traffic_with_backlog
        } else {
            full_traffic
        };
        let rng = &mut Rng::with_seed(traffic_seed);
        let scenarios = tagged(self.case, traffic(self.case, rng), rng);
        check_output(self.case, &scenarios, &self.run_sources(file, &scenarios));
    }
}
