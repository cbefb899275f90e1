//! The polar chain of 5G NR (3GPP TS 38.212), from a payload to its rate-matched bits.
//!
//! A [`Code`] is the chain for one channel, payload length A and output length E. It is the reference
//! for the hardware of [`Bundle::generate_nr`](crate::Bundle::generate_nr).
//!
//! ```
//! use polargen::nr::{Channel, Code, Mode};
//!
//! let code = Code::new(Channel::Dci, 40, 108)?;
//! assert_eq!((code.n(), code.k(), code.mode()), (128, 64, Mode::Shortening));
//! assert_eq!(code.encode(&[true; 40], 0x4601)?.len(), 108);
//! # Ok::<(), polargen::Error>(())
//! ```

pub use polargen_codes::nr::{Channel, Channels, Code, Mode};
