//! Reads users' files as their own tools wrote them, and writes codewords.
//!
//! Files of messages and codewords are streamed. A [`frames::Format`] reads [`frames::Messages`] of a
//! [`frames::MessageLength`], and formats the codewords.
//!
//! The other modules are the layer below that, which the readers of code files use too. [`signature`] recognises a binary
//! file, [`npy`] reads a NumPy array, and [`text`] decodes lines and splits them into tokens. Nothing here knows of a
//! hardware design, and nothing writes to the disk.
//!
//! This crate serves polargen's other crates, and may change in any release.

pub mod frames;
pub mod npy;
pub mod signature;
pub mod text;
