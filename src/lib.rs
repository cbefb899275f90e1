//! Generates synthesizable Verilog for polar encoders.

#![warn(missing_docs)]

mod code;
mod construct;
mod error;
mod export;
mod model;
mod read;

#[doc(hidden)]
pub mod cli;
#[cfg(feature = "rust-hdl")]
pub mod paper;

pub use code::Code;
pub use construct::Construction;
pub use error::{Error, Result};
pub use model::Encoded;
