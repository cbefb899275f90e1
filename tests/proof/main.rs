//! Verification with external tools: formal proofs with sby, and cocotbext-axi as an independent client.
//!
//! The ignored tests are the deeper proofs, which `scripts/prove` runs.

#[path = "../common/mod.rs"]
mod common;

mod client;
mod codewords;
mod handshake;
mod sby;

/// Whether this build can generate the encoder for these options.
fn is_built_in(options: &str) -> bool {
    cfg!(feature = "rust-hdl") || !options.contains("--core paper")
}
