//! Tests of users' files, through the binary and the library: sets, sequences, messages and exported codes.

#[path = "../common/mod.rs"]
mod common;

mod arrays;
mod beats;
mod exports;
mod formats;
mod forms;
mod harness;
mod library;
mod limits;
mod lists;
mod messages;
mod notations;
mod options;
mod patterns;
mod reference;
mod sequences;
mod sets;
mod sim;
mod tables;
