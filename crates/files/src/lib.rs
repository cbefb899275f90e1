//! The files in which users keep codes and messages, as their own tools wrote them.
//!
//! There are two kinds of file. A [`code_file::ListFile`] holds a code, and is read whole. With the user's
//! [`code_file::ReadOptions`] it gives a [`code_file::Reading`]: an information set, a reliability sequence or frozen
//! values, together with a note and any warnings. [`export`] goes the other way, and formats a set for a decoder.
//!
//! Files of messages and codewords are streamed. A [`frames::Format`] reads [`frames::Messages`] of a
//! [`frames::MessageLength`], and formats the codewords.
//!
//! Both kinds of reader use [`text`], which decodes lines and splits them into tokens. Nothing here knows of a hardware
//! design, and nothing writes to the disk.
//!
//! This crate serves the `polargen` crate, and may change in any release.

pub mod code_file;
pub mod export;
pub mod frames;
mod npy;
mod signature;
pub mod text;
