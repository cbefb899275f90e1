//! The options that choose the codes, shared by every command.

use std::path::PathBuf;

use anyhow::{Result, bail};
use polargen_code_files::{IndexBase, Radix, ReliabilityOrder};
use polargen_codes::CodewordOrder;
use polargen_codes::code::construct::Construction;
use polargen_codes::code::crc::{self, Crc};
use polargen_codes::nr::Channel;

use super::output::tell;
use crate::bundle::manifest;
use crate::disk::roles::Roles;
use crate::options::given_flags;

#[derive(clap::Args)]
#[command(next_help_heading = "Code options")]
pub(super) struct CodeArgs {
    /// Code length: a power of two from 2 to 1048576
    #[arg(long, value_name = "N")]
    pub(super) n: Option<usize>,

    /// Size of the information set, CRC included; a list makes several codes [default: half the length, or that of a given set]
    #[arg(long, value_name = "K", value_delimiter = ',')]
    pub(super) k: Vec<usize>,

    /// Send only the first E bits of the codeword, for any E; a list makes several codes
    #[arg(long, value_name = "E", value_delimiter = ',')]
    pub(super) shorten_to: Vec<usize>,

    /// Send only the last E bits of the codeword, for any E; a list makes several codes
    #[arg(long, value_name = "E", value_delimiter = ',')]
    pub(super) puncture_to: Vec<usize>,

    /// The order of the bits of x in the codeword, before any are dropped [default: natural]
    #[arg(long, value_enum, value_name = "ORDER")]
    pub(super) codeword_order: Option<CodewordOrder>,

    /// Read the positions of the codeword to send, in their order; repeat it for several codes
    #[arg(long, value_name = "FILE")]
    pub(super) pattern: Vec<PathBuf>,

    /// Append a CRC: its polynomial with the leading term, such as 0x11021, or a name such as crc24c
    #[arg(long, value_name = "POLY")]
    crc: Option<String>,

    /// The CRC register's start value, in hexadecimal [default: 0]
    #[arg(long, value_name = "V", value_parser = hexadecimal)]
    crc_init: Option<u64>,

    /// A value that is XORed onto the CRC, in hexadecimal [default: 0]
    #[arg(long, value_name = "V", value_parser = hexadecimal)]
    crc_xor: Option<u64>,

    /// How to choose the information set [default: ga]
    #[arg(long, value_enum, value_name = "METHOD")]
    pub(super) construction: Option<Construction>,

    /// Design point: Eb/N0 in dB, for BPSK over AWGN at the code's rate [default: 2]
    #[arg(long, value_name = "DB", allow_negative_numbers = true)]
    pub(super) design_snr: Option<f64>,

    /// Read the information set: a list of indices, or a mask in which 1 marks an information index; repeat it for several codes
    #[arg(long, value_name = "FILE")]
    pub(super) info_set: Vec<PathBuf>,

    /// Read the frozen set, in the same way
    #[arg(long, value_name = "FILE")]
    pub(super) frozen_set: Vec<PathBuf>,

    /// Read all indices in order of reliability, and take the K most reliable; indices beyond the code length are dropped
    #[arg(long, value_name = "FILE")]
    pub(super) reliability: Option<PathBuf>,

    /// The number from which the files' indices and positions count [default: detected]
    #[arg(long, value_enum, value_name = "BASE")]
    pub(super) index_base: Option<IndexBase>,

    /// The direction of the --reliability file [default: detected]
    #[arg(long, value_enum, value_name = "ORDER")]
    pub(super) reliability_order: Option<ReliabilityOrder>,

    /// The list to take from a file that has several; repeat it for several files
    #[arg(long, value_name = "NAME")]
    pub(super) list_name: Vec<String>,

    /// The list to take from a --pattern file that has several; repeat it for several codes
    #[arg(long, value_name = "NAME")]
    pub(super) pattern_name: Vec<String>,

    /// The radix of the numbers in a set, sequence or pattern that have no prefix [default: detected]
    #[arg(long, value_enum)]
    pub(super) radix: Option<Radix>,

    /// The set is a mask in words of W bits: index i is bit i mod W of word i div W
    #[arg(long, value_name = "W")]
    pub(super) mask_word_bits: Option<usize>,

    /// Reverse the bits of each index of the set, whatever its source
    #[arg(long)]
    pub(super) bit_reversed: bool,

    /// Put the message in u, not in the codeword
    #[arg(long)]
    pub(super) non_systematic: bool,

    /// Read u at the frozen indices, ascending; repeat it for several codes [default: zeros]
    #[arg(long, value_name = "FILE")]
    pub(super) frozen_values: Vec<PathBuf>,

    /// Use the 5G NR polar chain for these channels, instead of the options above
    #[arg(
        long,
        value_enum,
        value_name = "CHANNELS",
        value_delimiter = ',',
        ignore_case = true
    )]
    pub(super) nr: Vec<Channel>,

    /// With --nr, also apply the scrambling of TS 38.211, so that the output is what is sent
    #[arg(long)]
    pub(super) scramble: bool,

    /// Take the settings from a bundle: give its folder, or its manifest such as out/polar_encoder.json
    #[arg(long, value_name = "PATH")]
    pub(super) from: Option<PathBuf>,
}

fn hexadecimal(text: &str) -> Result<u64, &'static str> {
    crc::hexadecimal(text).ok_or("it is not a hexadecimal number")
}

impl CodeArgs {
    /// Whether no code option is given at all.
    pub(super) fn is_empty(&self) -> bool {
        self.from.is_none() && self.nr.is_empty() && !self.scramble && self.first_given().is_none()
    }

    /// The manifest that `--from` names, or that is in the folder that it names.
    pub(super) fn manifest(&self, name: Option<&str>) -> crate::Result<Option<PathBuf>> {
        match &self.from {
            Some(folder) if folder.is_dir() => manifest::find(folder, name).map(Some),
            path => Ok(path.clone()),
        }
    }

    /// The files that the options read.
    pub(super) fn roles(&self) -> Roles {
        self.roles_for(None)
    }

    /// The files that the options read, for a command that has a `--name`.
    pub(super) fn roles_for(&self, name: Option<&str>) -> Roles {
        // If no manifest can be found, reading the settings reports it.
        let manifest = self.manifest(name).unwrap_or_default();
        let mut roles = Roles::default();
        for (option, paths) in [
            ("--info-set", &self.info_set[..]),
            ("--frozen-set", &self.frozen_set),
            ("--reliability", self.reliability.as_slice()),
            ("--frozen-values", &self.frozen_values),
            ("--pattern", &self.pattern),
            ("--from", manifest.as_slice()),
        ] {
            paths.iter().for_each(|path| roles.read(option, path));
        }
        roles
    }

    /// The option that gives the codewords a length other than N, and its values, of which there may be none.
    pub(super) fn lengths(&self) -> (&'static str, &[usize]) {
        match self.puncture_to.is_empty() {
            true => ("--shorten-to", &self.shorten_to),
            false => ("--puncture-to", &self.puncture_to),
        }
    }

    pub(super) fn crc(&self) -> Result<Option<Crc>> {
        let Some(text) = &self.crc else {
            return Ok(None);
        };
        let crc = Crc::parse_given_as("--crc", text)?;
        if let Some(warning) = crc.notation_warning("--crc") {
            tell(format!("warning: {warning}"));
        }
        let (init, xor) = (self.crc_init.unwrap_or(0), self.crc_xor.unwrap_or(0));
        crc.check_fits("--crc-init", init)?;
        crc.check_fits("--crc-xor", xor)?;
        Ok(Some(crc.init(init)?.xor(xor)?))
    }

    /// The name of a code option that the user gave, if there is any.
    pub(super) fn first_given(&self) -> Option<&'static str> {
        let others = [
            ("--n", self.n.is_some()),
            ("--k", !self.k.is_empty()),
            ("--shorten-to", !self.shorten_to.is_empty()),
            ("--puncture-to", !self.puncture_to.is_empty()),
            ("--codeword-order", self.codeword_order.is_some()),
            ("--pattern", !self.pattern.is_empty()),
            ("--crc", self.crc.is_some()),
            ("--crc-init", self.crc_init.is_some()),
            ("--crc-xor", self.crc_xor.is_some()),
            ("--design-snr", self.design_snr.is_some()),
            ("--index-base", self.index_base.is_some()),
            ("--reliability-order", self.reliability_order.is_some()),
            ("--list-name", !self.list_name.is_empty()),
            ("--pattern-name", !self.pattern_name.is_empty()),
            ("--radix", self.radix.is_some()),
            ("--mask-word-bits", self.mask_word_bits.is_some()),
            ("--bit-reversed", self.bit_reversed),
            ("--non-systematic", self.non_systematic),
            ("--frozen-values", !self.frozen_values.is_empty()),
        ];
        given_flags(others).chain(self.sources()).next()
    }

    /// The given options among those that choose the information set.
    fn sources(&self) -> impl Iterator<Item = &'static str> {
        given_flags([
            ("--construction", self.construction.is_some()),
            ("--info-set", !self.info_set.is_empty()),
            ("--frozen-set", !self.frozen_set.is_empty()),
            ("--reliability", self.reliability.is_some()),
        ])
    }

    pub(super) fn check_combination(&self) -> Result<()> {
        if !self.shorten_to.is_empty() && !self.puncture_to.is_empty() {
            bail!(
                "--shorten-to and --puncture-to each set the length of the codeword; give one of them, \
                 or drop further bits with --pattern"
            );
        }
        let sources: Vec<_> = self.sources().collect();
        if let [first, second, ..] = sources[..] {
            bail!("{first} and {second} each choose the information set; give one of them");
        }
        let file = sources.first().filter(|_| self.construction.is_none());
        if self.design_snr.is_some() {
            if let Some(file) = file {
                bail!(
                    "--design-snr cannot be used with {file}, which fixes the information set; remove it"
                );
            }
            if let Some(method) = self.construction.filter(|method| !method.uses_snr()) {
                bail!(
                    "--design-snr cannot be used with --construction {method}, which is the same at every SNR; remove it"
                );
            }
        }
        let any_numbers = (
            file.is_some() || !self.pattern.is_empty(),
            "--info-set, --frozen-set, --reliability or --pattern",
        );
        let any_file = (
            file.is_some() || !self.frozen_values.is_empty(),
            "a code file",
        );
        let sequence = (self.reliability.is_some(), "--reliability");
        let set = (file.is_some() && !sequence.0, "--info-set or --frozen-set");
        for (option, is_given, (has_effect, needed)) in [
            ("--index-base", self.index_base.is_some(), any_numbers),
            ("--radix", self.radix.is_some(), any_numbers),
            (
                "--crc-init",
                self.crc_init.is_some(),
                (self.crc.is_some(), "--crc"),
            ),
            (
                "--crc-xor",
                self.crc_xor.is_some(),
                (self.crc.is_some(), "--crc"),
            ),
            ("--list-name", !self.list_name.is_empty(), any_file),
            (
                "--pattern-name",
                !self.pattern_name.is_empty(),
                (!self.pattern.is_empty(), "--pattern"),
            ),
            (
                "--reliability-order",
                self.reliability_order.is_some(),
                sequence,
            ),
            ("--mask-word-bits", self.mask_word_bits.is_some(), set),
        ] {
            if is_given && !has_effect {
                bail!("{option} cannot be used without {needed}; remove it");
            }
        }
        Ok(())
    }
}
