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
//!
//! A [`Frame`] adds the scrambling and what a MIB needs. [`Bundle::from_coding`](crate::Bundle::from_coding) generates an
//! encoder that scrambles, from [`Channels::scrambled`].
//!
//! ```
//! use polargen::nr::{Channel, Channels, Code, Frame};
//!
//! let mut frame = Frame::default();
//! frame.is_scrambled = true;
//! frame.c_init = Channel::Mib.usual_c_init(501)?;
//! frame.ssb_index = 2;
//! let code = Code::new(Channel::Mib, 24, 864)?;
//! assert_eq!(code.encode_frame(&[false; 24], &frame)?.len(), 864);
//!
//! let channels = Channels::new(&[Channel::Dci, Channel::Mib])?.scrambled(true);
//! assert_eq!(code.full_control_word(&frame, &channels)?, 0x2_000001F5_0003_0000_0360_0018);
//! # Ok::<(), polargen::Error>(())
//! ```

pub use polargen_codes::nr::{Channel, Channels, Code, Frame, Mode};
