//! The one way in which anything is written, so that no file of the user's is lost.

pub(crate) mod hash;
pub(crate) mod roles;
pub(crate) mod write;
