//! Generates synthesizable Verilog for polar encoders.

#![warn(missing_docs)]

mod code;
mod error;

#[doc(hidden)]
pub mod cli;

pub use code::Code;
pub use error::{Error, Result};
