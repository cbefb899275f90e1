//! The mathematics of polargen. It knows no command-line option, reads no file and designs no hardware.
//!
//! A [`Code`] is an information set, together with any frozen values, [`Crc`], [`RateMatching`] and pattern. It is made
//! from a list of indices or by a [`Construction`]. The other modules work on such a code:
//!
//! - [`model`] has the paper's two encoding algorithms, of which [`Code::encode`] is the first. It is the reference for
//!   everything else. [`model::sliced`] gives the same codewords faster, 64 frames at a time.
//! - [`nr`] has the polar chain of 5G NR. An [`nr::Code`] puts a CRC, interleavers and rate matching around a [`Code`].
//! - [`awgn`] measures the error rate of a code. An [`awgn::AwgnLink`] encodes, adds noise and decodes, and gives
//!   [`awgn::ErrorCounts`].
//!
//! Use it through the `polargen` crate, which re-exports the stable part. Everything else here, and every method that
//! is hidden from the documentation, serves polargen's other crates and may change in any release.
//!
//! A function that checks a value from a user may take a `label`, which is the name that its error gives to the value.
//! That lets the command line name its own options in an error, while this crate knows none of them.

pub mod awgn;
pub mod bits;
pub mod code;
pub mod error;
pub mod model;
pub mod nr;

pub use code::Code;
pub use code::construct::Construction;
pub use code::crc::Crc;
pub use code::rate_matching::{CodewordOrder, RateMatching};
pub use error::{Error, Result};
