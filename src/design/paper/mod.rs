//! The paper's machine, as a block for [RustHDL](https://docs.rs/rust-hdl/0.46.0) designs.
//!
//! `examples/rust_hdl_parent.rs` builds [`Core`] into a parent design, simulates it and emits it.

mod bank;
mod elaborate;
mod machine;

pub(super) use bank::FIRST_RAM_LAYER;
pub(crate) use elaborate::verilog;
pub use machine::Core;
