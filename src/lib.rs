//! Generates synthesizable Verilog for polar encoders.
//!
//! A [`Code`] says what is encoded, and [`Hardware`] says how. From the two, [`Bundle::generate`]
//! makes the files that `polargen gen` writes: the RTL, a self-checking testbench, constraints, a
//! FuseSoC core, a datasheet and a manifest. None of this needs an external tool.
//!
//! ```
//! use polargen::{Bundle, Code, Construction, Hardware};
//!
//! let code = Code::construct(1024, 512, Construction::Ga, 2.0)?;
//! let bundle = Bundle::generate(&code, &Hardware::default().parallel(8).name("tx_polar"))?;
//! assert_eq!(bundle.rtl_files().next(), Some("rtl/tx_polar.v"));
//! # Ok::<(), polargen::Error>(())
//! ```
//!
//! [`read_manifest`] reads the code and the options of an existing bundle.
//!
//! # A whole link
//!
//! Codes may have a [`Crc`] and any length, and several may share one encoder behind byte streams.
//!
//! ```
//! use polargen::{Bundle, Code, Construction, Hardware};
//!
//! let rate = |k| Code::construct_shortened(1000, k, Construction::Ga, 2.0)?.with_crc("crc24c".parse()?);
//! let codes = [rate(280)?, rate(536)?];
//! assert_eq!((codes[0].message_bits(), codes[0].codeword_bits()), (256, 1000));
//! Bundle::generate_several(&codes, &Hardware::default().parallel(8).bus_width(32))?;
//! # Ok::<(), polargen::Error>(())
//! ```
//!
//! # 5G NR
//!
//! [`Bundle::generate_nr`] makes one encoder for every legal frame of some channels, and [`nr`] is its model.
//!
//! ```
//! use polargen::{Bundle, Hardware, nr::Channel};
//!
//! Bundle::generate_nr(&[Channel::Dci, Channel::Pbch], &Hardware::default().parallel(2).bus_width(32))?;
//! # Ok::<(), polargen::Error>(())
//! ```
//!
//! # The model
//!
//! [`Code::encode`] is the reference that the hardware is checked against. Its bits have index 0
//! first, and x = u·F^⊗n has no bit reversal. A [`RateMatching`] or [a pattern](Code::with_pattern) sends the bits of x in
//! another order, or only some of them.
//!
//! ```
//! let code = polargen::Code::from_info_set(8, [1, 3, 5, 6, 7])?;
//! let frame = code.encode(&[true, false, true, true, false])?;
//! let codeword: Vec<u8> = frame.x().iter().map(|&bit| bit.into()).collect();
//! assert_eq!(codeword, [0, 1, 1, 0, 0, 1, 1, 0]);
//! # Ok::<(), polargen::Error>(())
//! ```
//!
//! # From a build script
//!
//! With polargen among the `[build-dependencies]`, this is a whole `build.rs`:
//!
//! ```
//! # mod build_script {
#![doc = include_str!("../examples/build_script.rs")]
//! # pub fn run() { main().unwrap() }
//! # }
//! # fn main() {
//! #     let out = tempfile::tempdir().unwrap();
//! #     // SAFETY: the test has a process to itself, with one thread.
//! #     unsafe { std::env::set_var("OUT_DIR", out.path()) };
//! #     build_script::run();
//! #     let top = std::fs::read_to_string(out.path().join("tx_polar/rtl/tx_polar.v")).unwrap();
//! #     assert!(top.contains("module tx_polar (") && top.contains("[31:0] m_axis_tdata"));
//! # }
//! ```
//!
//! # Features
//!
//! `rust-hdl`, on by default, adds [`Core::Paper`] and the `paper` module, which has that core as a
//! block for RustHDL designs. Everything else works without it.

#![warn(missing_docs)]

// The crates under `crates/` hold the codes, the readers of users' files and the kernel of `prove`. Here a code becomes
// a design, then a bundle, and goes to the external tools.
pub mod ber;
pub mod code_file;
pub mod nr;

mod options;

mod design;

mod encoder;

mod bundle;

mod tools;

// The command line, and the utilities that the modules above share.
#[doc(hidden)]
pub mod cli;
mod disk;
mod interrupt;
mod template;

pub use bundle::Bundle;
pub use bundle::manifest::{
    read_manifest, read_manifest_codes, read_manifest_coding, read_manifest_nr,
};
#[cfg(feature = "rust-hdl")]
pub use design::paper;
pub use encoder::Coding;
pub use options::{Core, Hardware, Input, Order, Target};
pub use polargen_codes::model::Encoded;
pub use polargen_codes::{Code, CodewordOrder, Construction, Crc, Error, RateMatching, Result};
pub use polargen_files::frames::BitOrder;
