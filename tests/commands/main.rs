//! The commands, as a user runs them.

#[path = "../common/mod.rs"]
mod common;

mod ber;
mod folder;
mod generate;
mod link;
mod nr;
mod prove;
mod sim;
mod synth;
mod tutorial;
#[cfg(unix)]
mod versions;
