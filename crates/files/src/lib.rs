//! The files in which users keep codes and messages, as their own tools wrote them.
//!
//! A [`code_file::CodeFile`] gives an information set, a reliability sequence or frozen values, and [`export`] writes a
//! set for a decoder. A [`frames::Format`] streams messages in and codewords out. Both stand on [`text`], which decodes
//! lines and cuts them into tokens. Nothing here knows of a hardware design, and nothing writes to the disk.
//!
//! This crate serves the `polargen` crate, and may change in any release.

pub mod code_file;
pub mod export;
pub mod frames;
mod npy;
mod signature;
pub mod text;
