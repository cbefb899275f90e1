//! The report of `polargen info --nr`.

use std::fmt;

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels, Code, Frame, Mode};
use serde::Serialize;

use super::output;

/// The fields are the keys of `--json`. Those after `blocks` describe one code block.
#[derive(Serialize)]
pub(super) struct NrReport {
    channel: Channel,
    a: usize,
    e: usize,
    /// In hexadecimal.
    control_word: String,
    scrambled: bool,
    /// It is null if the frame has no use for one.
    c_init: Option<u32>,
    blocks: usize,
    block_e: usize,
    k: usize,
    crc_bits: usize,
    n: usize,
    mode: Mode,
    parity_set: Vec<usize>,
    info_set: Vec<usize>,
}

impl NrReport {
    pub(super) fn new(code: &Code, frame: &Frame, channels: &Channels) -> Result<Self> {
        let word = code.full_control_word(frame, channels)?;
        Ok(Self {
            channel: code.channel(),
            a: code.a(),
            e: code.e(),
            control_word: format!("0x{word:0digits$X}", digits = channels.control_bits() / 4),
            scrambled: frame.is_scrambled,
            c_init: frame.has_c_init(code.channel()).then_some(frame.c_init),
            blocks: code.blocks(),
            block_e: code.sizes().block_e(),
            k: code.k(),
            crc_bits: code.sizes().crc.degree(),
            n: code.n(),
            mode: code.mode(),
            parity_set: code.parity_set().to_vec(),
            info_set: code.info_set(),
        })
    }
}

impl fmt::Display for NrReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            channel,
            a,
            e,
            blocks,
            block_e,
            k,
            crc_bits,
            n,
            mode,
            ..
        } = self;
        writeln!(out, "Frame            5G NR {channel}, A = {a}, E = {e}")?;
        writeln!(out, "Control word     {}", self.control_word)?;
        writeln!(
            out,
            "Code blocks      {blocks} of K = {k}, with a CRC of {crc_bits} bits"
        )?;
        writeln!(out, "Code             N = {n}, non-systematic")?;
        writeln!(out, "Rate matching    {mode}, to {block_e} bits")?;
        if let Some(c_init) = self.c_init {
            let of = if self.scrambled {
                ""
            } else {
                ", of the payload only"
            };
            writeln!(out, "Scrambling       c_init = {c_init}{of}")?;
        }
        writeln!(out, "Information set  {}", output::indices(&self.info_set))?;
        if !self.parity_set.is_empty() {
            writeln!(
                out,
                "Parity checks    {}, which are in the information set",
                output::indices(&self.parity_set)
            )?;
        }
        Ok(())
    }
}
