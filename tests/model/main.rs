//! Tests of the model, the constructions, `info` and the RustHDL block.

mod constructions;
mod encode;
mod info;
#[cfg(feature = "rust-hdl")]
mod paper_core;

use std::path::{Path, PathBuf};

/// A folder of the reference data, or `None` if there is no reference data.
fn reference(folder: &str) -> Option<PathBuf> {
    let Some(root) = std::env::var_os("POLARGEN_REFERENCE_DATA") else {
        eprintln!("the reference data is absent: POLARGEN_REFERENCE_DATA is not set");
        return None;
    };
    Some(Path::new(&root).join(folder))
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn read_indices(path: &Path) -> Vec<usize> {
    let parse = |word: &str| word.parse().unwrap();
    read(path).split_whitespace().map(parse).collect()
}

fn membership(code: &polargen::Code) -> Vec<bool> {
    let mut mask = vec![false; code.n()];
    for index in code.info_set() {
        mask[index] = true;
    }
    mask
}
