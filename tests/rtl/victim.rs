//! An encoder that gets faults, and the traffic by which the suite judges a netlist of it.

use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use fastrand::Rng;

use crate::bench::Bench;
use crate::case::Case;
use crate::link_traffic::backlogs;
use crate::traffic::{everything, judge};

pub trait Victim {
    /// That of its bundle.
    fn folder(&self) -> &Path;

    /// It is part of every complaint about this encoder.
    fn name(&self) -> &dyn Display;

    /// The encoder's fixed codes, which the proofs of a whole netlist need.
    fn case(&self) -> Option<&Case>;

    /// The number of draws of its traffic.
    fn draws(&self) -> u64;

    /// Panics if the netlist in `file` fails one draw of the traffic.
    fn check(&self, file: &str, draw: u64);

    /// The options that make `prove` take the frame that a complaint names, if it takes only a few by default.
    fn options_for(&self, _complaint: &str) -> Option<String> {
        None
    }

    /// What the suite says against the netlist in `file`, after one draw of its traffic.
    fn complaint(&self, file: &str, draw: u64) -> Option<String> {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| ()));
        let verdict = panic::catch_unwind(AssertUnwindSafe(|| self.check(file, draw)));
        panic::set_hook(hook);
        let complaint = *verdict.err()?.downcast::<String>().unwrap();
        // A complaint that does not name the encoder is the failure of a tool.
        assert!(complaint.contains(&self.name().to_string()), "{complaint}");
        Some(complaint)
    }
}

impl Victim for Bench<'_> {
    fn folder(&self) -> &Path {
        Bench::folder(self)
    }

    fn name(&self) -> &dyn Display {
        self.case
    }

    fn case(&self) -> Option<&Case> {
        Some(self.case)
    }

    /// The sweep gives each kind of encoder many draws of the traffic, so a fault may meet this many.
    fn draws(&self) -> u64 {
        20
    }

    fn check(&self, file: &str, draw: u64) {
        let traffic = if self.case.link.is_some() {
            backlogs
        } else {
            everything
        };
        let episodes = traffic(self.case, &mut Rng::with_seed(draw));
        judge(self.case, &episodes, &self.run_sources(file, &episodes));
    }
}
