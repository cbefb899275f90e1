//! One point of an error-rate curve, whose frames other threads or machines simulate.

use std::ffi::OsString;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anyhow::Result;
use polargen_codes::awgn::{ErrorCounts, Subject};
use polargen_codes::model::sliced::FRAMES;

use super::Model;
use super::arguments::parse;
use crate::ber::{ErrorRates, Simulation};
use crate::cli::ber::{CurveArgs, point_report};

/// The work of the longest task, in decoded bits over all paths. That is a fraction of a second.
const TASK_BITS: usize = 1 << 25;
const MOST_BLOCKS_PER_TASK: usize = 4096;
/// This keeps several workers busy at the start and at the end of a point.
const FEWEST_FRAMES_AHEAD: u64 = 4 * FRAMES as u64;

/// The frames of a point come in numbered blocks, each with its own seed. So a block has the same errors wherever it is
/// simulated, and counting the blocks in order gives the counts of `polargen ber`.
pub struct Point {
    subject: Arc<Subject>,
    number: usize,
    simulation: Simulation,
    pub ebn0_db: f64,
}

impl Model {
    /// The points that these options of `ber` ask for, one curve after another.
    pub fn points(&self, arguments: &[OsString]) -> Result<Vec<Point>> {
        let args: CurveArgs = parse(arguments, &[])?;
        let mut points = Vec::new();
        for (number, subject, simulation) in args.simulations(&self.coding)? {
            points.extend(args.snrs().iter().map(|&ebn0_db| Point {
                subject: subject.clone(),
                number,
                simulation: simulation.clone(),
                ebn0_db,
            }));
        }
        Ok(points)
    }
}

impl Point {
    /// The number of blocks that the point will very likely need, to judge by `counts`. While it is not finished, that
    /// is more than the blocks that have been counted.
    pub fn expected_blocks(&self, counts: &ErrorCounts) -> u64 {
        let limits = self.simulation.limits(&self.subject);
        let (frames, errors) = (counts.frames as f64, counts.frame_errors as f64);
        // This is about the upper end of the 95% interval of the errors that so many frames give.
        let most_errors = errors + 2.0 * errors.sqrt() + 3.0;
        let further = (frames / most_errors * (limits.errors as f64 - errors)) as u64;
        let limit = match counts.frame_errors {
            0 => limits.error_free_frames,
            _ => limits.frames,
        };
        let end = (counts.frames).saturating_add(further.max(FEWEST_FRAMES_AHEAD));
        end.min(limit).div_ceil(FRAMES as u64)
    }

    /// The most blocks that one task should get.
    pub fn blocks_per_task(&self) -> usize {
        let block_bits = FRAMES * self.subject.code().n() * self.simulation.list;
        (TASK_BITS / block_bits).clamp(1, MOST_BLOCKS_PER_TASK)
    }

    /// Simulates these blocks on this thread, and gives the number and the bit errors of each wrong frame. It gives
    /// `None` once `interrupted` is set. The blocks must be among the expected ones.
    pub fn wrong_frames(
        &self,
        blocks: Range<u64>,
        interrupted: &AtomicBool,
    ) -> Option<Vec<(u64, u64)>> {
        let (simulation, subject) = (&self.simulation, &*self.subject);
        let link = simulation.link(subject, interrupted);
        link.wrong_frames(self.ebn0_db, blocks, simulation.limits(subject))
    }

    /// Counts the frames from those in `counts` up to the block `end`, given the wrong ones among them. If they reach a
    /// limit, it gives the point as `ber --json` has it.
    pub fn count(
        &self,
        counts: &mut ErrorCounts,
        end: u64,
        wrong: &[(u64, u64)],
    ) -> Option<String> {
        let (simulation, subject) = (&self.simulation, &*self.subject);
        let mut wrong = wrong.iter().peekable();
        let bit_errors = (counts.frames..end.saturating_mul(FRAMES as u64)).map(|frame| {
            let found = wrong.next_if(|&&(number, _)| number == frame);
            found.map_or(0, |&(_, bit_errors)| bit_errors)
        });
        let is_finished = counts.add_until(simulation.limits(subject), bit_errors);
        is_finished.then(|| {
            let rates = ErrorRates::of(counts, subject, self.ebn0_db);
            point_report(&rates, self.number, simulation.list, subject.order()).to_string()
        })
    }
}
