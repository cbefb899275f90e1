//! All file output goes through this module, so that none of the user's files is lost.

pub(crate) mod hash;
pub(crate) mod roles;
pub(crate) mod write;
