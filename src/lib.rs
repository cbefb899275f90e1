//! Generates synthesizable Verilog for polar encoders.

#![warn(missing_docs)]

mod bundle;
mod code;
mod construct;
mod design;
mod error;
mod export;
mod frame;
mod hardware;
mod manifest;
mod model;
mod name;
mod read;
mod sim;
mod synth;
mod template;
mod tool;

#[doc(hidden)]
pub mod cli;
#[cfg(feature = "rust-hdl")]
pub mod paper;

pub use bundle::Bundle;
pub use code::Code;
pub use construct::Construction;
pub use error::{Error, Result};
pub use hardware::{Core, Hardware, Input, Order, Target};
pub use manifest::read_manifest;
pub use model::Encoded;
