//! The commands, as a user runs them.

#[path = "../common/mod.rs"]
mod common;

mod advice;
mod asic;
mod ber;
mod ber_nr;
#[cfg(unix)]
mod early_errors;
mod folder;
mod from;
mod generate;
mod gowin;
mod link;
mod listings;
mod nr;
mod prove;
mod scrambling;
mod sending;
#[cfg(target_os = "linux")]
mod signals;
mod sim;
mod summary;
mod synth;
mod tags;
mod tool_errors;
mod tutorial;
#[cfg(unix)]
mod versions;
