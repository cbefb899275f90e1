//! Users' files: reading code files and frames, and the one way in which anything is written.

pub(crate) mod code_file;
pub(crate) mod frames;
pub(crate) mod hash;
mod npy;
pub(crate) mod roles;
mod signature;
pub(crate) mod text;
pub(crate) mod write;
