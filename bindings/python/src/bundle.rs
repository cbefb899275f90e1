//! The top module of a bundle.

use std::ffi::OsString;
use std::path::PathBuf;

use polargen::cli::bindings::{self, Beat};
use pyo3::prelude::*;

use crate::run;

/// The control word, the input beats and the output beats.
type Frame = (Option<u128>, Vec<Beat>, Vec<Beat>);

#[pyclass(frozen, module = "polargen._native")]
pub(crate) struct Streams(pub(crate) bindings::Streams);

#[pymethods]
impl Streams {
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn ports(&self) -> Vec<(String, usize)> {
        self.0.ports()
    }

    fn rtl_files(&self, py: Python<'_>, folder: PathBuf) -> PyResult<Vec<PathBuf>> {
        run(py, || self.0.rtl_files(&folder))
    }

    /// `message` has a byte for each bit.
    fn frame(&self, py: Python<'_>, arguments: Vec<OsString>, message: &[u8]) -> PyResult<Frame> {
        let bits = Vec::from_iter(message.iter().map(|&bit| bit == 1));
        let frame = run(py, || self.0.frame(&arguments, &bits))?;
        Ok((frame.control, frame.input, frame.output))
    }
}
