//! The report of `polargen info --nr`.

use std::fmt;

use polargen_codes::nr::{Channel, Code, Mode};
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
    pub(super) fn new(code: &Code, rnti: u16) -> Self {
        Self {
            channel: code.channel(),
            a: code.a(),
            e: code.e(),
            control_word: format!("{:#018X}", code.control_word(rnti)),
            blocks: code.blocks(),
            block_e: code.sizes().block_e(),
            k: code.k(),
            crc_bits: code.sizes().crc.degree(),
            n: code.n(),
            mode: code.mode(),
            parity_set: code.parity_set().to_vec(),
            info_set: code.info_set(),
        }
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
