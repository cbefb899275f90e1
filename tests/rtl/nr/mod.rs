//! Tests of the RTL of the 5G NR chain. Expected values come from the model, or from the reference vectors of other
//! programs.

mod bounds;
mod build;
pub mod dut;
mod frames;
mod scrambling;
mod sets;
mod timing;
