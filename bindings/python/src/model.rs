//! The codes of an encoder, and the code of one frame.

use std::ffi::OsString;
use std::path::PathBuf;

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use polargen::Coding;
use polargen::cli::bindings;
use polargen_model::{Element, NotABit};
use pyo3::prelude::*;

use crate::bundle::Streams;
use crate::point::Point;
use crate::run;

#[pyclass(frozen, module = "polargen._native")]
pub(crate) struct Model(bindings::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<Self> {
        run(py, || bindings::Model::new(&arguments)).map(Self)
    }

    #[getter]
    fn code_count(&self) -> usize {
        match self.0.coding() {
            Coding::Codes(codes) => codes.len(),
            _ => 0,
        }
    }

    fn manifest(&self, py: Python<'_>) -> PyResult<Option<PathBuf>> {
        run(py, || self.0.manifest())
    }

    fn check(&self, py: Python<'_>, arguments: Vec<OsString>) -> PyResult<()> {
        run(py, || self.0.check(&arguments))
    }

    fn select(
        &self,
        py: Python<'_>,
        arguments: Vec<OsString>,
        message_bits: Option<usize>,
    ) -> PyResult<Selection> {
        run(py, || self.0.select(&arguments, message_bits)).map(Selection)
    }

    fn generate(&self, py: Python<'_>, out: PathBuf, arguments: Vec<OsString>) -> PyResult<String> {
        run(py, || self.0.generate(&out, &arguments))
    }

    fn points(&self, py: Python<'_>, arguments: Vec<OsString>) -> PyResult<Vec<Point>> {
        let points = run(py, || self.0.points(&arguments))?;
        Ok(points.into_iter().map(Point::new).collect())
    }

    fn streams(&self, py: Python<'_>, other: Option<&Self>) -> PyResult<Streams> {
        run(py, || self.0.streams(other.map(|other| &other.0))).map(Streams)
    }
}

/// The messages, one after another. A signed or Boolean array comes as an unsigned view.
#[derive(FromPyObject)]
enum Messages<'py> {
    Of8(PyReadonlyArray1<'py, u8>),
    Of16(PyReadonlyArray1<'py, u16>),
    Of32(PyReadonlyArray1<'py, u32>),
    Of64(PyReadonlyArray1<'py, u64>),
}

#[pyclass(frozen, module = "polargen._native")]
pub(crate) struct Selection(bindings::Selection);

#[pymethods]
impl Selection {
    #[getter]
    fn message_bits(&self) -> usize {
        self.0.message_bits()
    }

    #[getter]
    fn codeword_bits(&self) -> usize {
        self.0.codeword_bits()
    }

    #[getter]
    fn n(&self) -> usize {
        match &self.0 {
            bindings::Selection::Fixed(code) => code.n(),
            bindings::Selection::Nr { code, .. } => code.n(),
        }
    }

    #[getter]
    fn k(&self) -> usize {
        match &self.0 {
            bindings::Selection::Fixed(code) => code.k(),
            bindings::Selection::Nr { code, .. } => code.k(),
        }
    }

    #[getter]
    fn info_set(&self) -> Vec<usize> {
        match &self.0 {
            bindings::Selection::Fixed(code) => code.info_set(),
            bindings::Selection::Nr { code, .. } => code.info_set(),
        }
    }

    /// Fills `codewords`, or gives the position of the first element that is no bit.
    fn encode(
        &self,
        messages: Messages<'_>,
        mut codewords: PyReadwriteArray1<'_, u8>,
    ) -> PyResult<Option<usize>> {
        let codewords = codewords.as_slice_mut()?;
        match messages {
            Messages::Of8(messages) => self.encode_from(messages, codewords),
            Messages::Of16(messages) => self.encode_from(messages, codewords),
            Messages::Of32(messages) => self.encode_from(messages, codewords),
            Messages::Of64(messages) => self.encode_from(messages, codewords),
        }
    }
}

impl Selection {
    fn encode_from<T: Element + numpy::Element>(
        &self,
        messages: PyReadonlyArray1<'_, T>,
        codewords: &mut [u8],
    ) -> PyResult<Option<usize>> {
        let (py, messages) = (messages.py(), messages.as_slice()?);
        let result = py.detach(|| polargen_model::encode(&self.0, messages, codewords));
        Ok(result.err().map(|NotABit(position)| position))
    }
}
