//! Tests of the generated bundle under the real tools, and of the board example and the Cargo package.

#[path = "../common/mod.rs"]
mod common;

mod board;
mod constraints;
mod datasheet;
mod fusesoc;
mod harness;
mod manifest;
mod names;
mod nr;
mod package;
mod ports;
mod testbench;
mod timing;
mod version;
