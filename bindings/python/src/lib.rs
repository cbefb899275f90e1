//! The extension module `polargen._native`. The Python package around it is the public interface.
//!
//! Options arrive as arguments of the command line. Everything that may take long runs without the GIL.

mod bundle;
mod model;
mod point;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// Runs `work` without the GIL. Its notes and warnings go to the package, and its error becomes a `ValueError`.
fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> anyhow::Result<T> + Send) -> PyResult<T> {
    let (result, remarks) = py.detach(|| polargen::cli::bindings::collect_remarks(work));
    for remark in remarks {
        py.import("polargen._remarks")?
            .call_method1("tell", (remark,))?;
    }
    result.map_err(|error| PyValueError::new_err(format!("{error:#}")))
}

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use polargen::cli::bindings::{self, OptionKind};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::bundle::Streams;
    #[pymodule_export]
    use crate::model::{Model, Selection};
    #[pymodule_export]
    use crate::point::Point;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn options() -> Vec<(&'static str, String, &'static str)> {
        let word = |kind| match kind {
            OptionKind::Switch => "switch",
            OptionKind::File => "file",
            OptionKind::Value => "value",
        };
        let options = bindings::options().into_iter();
        Vec::from_iter(options.map(|(group, name, kind)| (group, name, word(kind))))
    }

    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
        py.detach(|| polargen::cli::exit_status_of(words))
    }
}
