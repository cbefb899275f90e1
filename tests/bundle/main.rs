//! The bundle as its users meet it, under the real tools, with the board example and the package.

#[path = "../common/mod.rs"]
mod common;

mod bench;
mod board;
mod constraints;
mod datasheet;
mod fusesoc;
mod harness;
mod manifest;
mod names;
mod nr;
mod package;
mod timing;
mod version;
