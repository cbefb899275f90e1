//! The mathematics of polargen. It knows no command-line option, reads no file and designs no hardware.
//!
//! A [`Code`] is an information set, with any frozen values, [`Crc`] and shortening. It comes from a list of indices or
//! from a [`Construction`]. [`Code::encode`] is the reference model, and [`model::sliced`] is a faster one for many
//! frames. [`nr`] builds the chain of 5G NR around such a code, and [`awgn`] measures a code's error rate.
//!
//! Use it through the `polargen` crate, which re-exports the stable part. Everything else here, and every method that
//! is hidden from the documentation, serves polargen's other crates and may change in any release.
//!
//! A check whose value a user may give takes a `label`, which is what the error calls that value.

pub mod awgn;
pub mod bits;
pub mod code;
pub mod error;
pub mod model;
pub mod nr;

pub use code::Code;
pub use code::construct::Construction;
pub use code::crc::Crc;
pub use error::{Error, Result};
