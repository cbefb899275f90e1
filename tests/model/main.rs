//! Tests of the model, the constructions, the error-rate simulation, `info` and the RustHDL block.

#[path = "../common/mod.rs"]
mod common;

mod ber;
mod constructions;
mod encode;
mod info;
mod link;
mod nr;
#[cfg(feature = "rust-hdl")]
mod paper_core;
mod reference;
mod scrambling;
mod sending;

fn membership(code: &polargen::Code) -> Vec<bool> {
    let mut mask = vec![false; code.n()];
    for index in code.info_set() {
        mask[index] = true;
    }
    mask
}
