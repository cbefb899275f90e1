//! One point of an error-rate curve.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use polargen::cli::bindings;
use polargen_codes::awgn::ErrorCounts;
use pyo3::prelude::*;

#[pyclass(frozen, module = "polargen._native")]
pub(crate) struct Point {
    point: bindings::Point,
    counts: Mutex<ErrorCounts>,
    is_stopped: AtomicBool,
}

impl Point {
    pub(crate) fn new(point: bindings::Point) -> Self {
        Self {
            point,
            counts: Mutex::default(),
            is_stopped: AtomicBool::new(false),
        }
    }

    fn counts(&self) -> MutexGuard<'_, ErrorCounts> {
        self.counts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Point {
    #[getter]
    fn ebn0_db(&self) -> f64 {
        self.point.ebn0_db
    }

    #[getter]
    fn expected_blocks(&self) -> u64 {
        self.point.expected_blocks(&self.counts())
    }

    #[getter]
    fn blocks_per_task(&self) -> usize {
        self.point.blocks_per_task()
    }

    fn wrong_frames(&self, py: Python<'_>, start: u64, end: u64) -> Option<Vec<(u64, u64)>> {
        py.detach(|| self.point.wrong_frames(start..end, &self.is_stopped))
    }

    fn count(&self, end: u64, wrong: Vec<(u64, u64)>) -> Option<String> {
        self.point.count(&mut self.counts(), end, &wrong)
    }

    fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }
}
