//! `polargen info`: describes a code, and counts the memory and the XORs that encoding it takes.

use std::fmt;

use polargen_codes::CodewordOrder;
use polargen_codes::code::Code;
use polargen_codes::model::{self, Pairs, Work};
use serde::Serialize;

use super::code_args::CodeArgs;
use super::export_args::ExportArgs;
use super::{info_nr, output};
use crate::bundle::manifest::{StoredCrc, StoredSource};
use crate::encoder::nr::options::NrFrameOptions;
use crate::encoder::{Coding, FrameChoice, numbered, wording};

const EXAMPLES: &str = "\
Examples:
  polargen info --n 8 --k 5 --bit-reversed
  polargen info --n 1024 --k 512 --construction de --design-snr 2 --bit-reversed
  polargen info --n 512 --k 56 --construction nr5g --non-systematic --json
  polargen info --nr dci --a 40 --e 108
  polargen info --n 1024 --k 768 --write-pc code.pc";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Info {
    /// Print one JSON object, with the whole information set
    #[arg(long)]
    json: bool,

    /// Which of several codes to describe [default: 0]
    #[arg(long = "code", value_name = "I")]
    number: Option<usize>,

    #[command(flatten)]
    code: CodeArgs,

    #[command(flatten)]
    nr: NrFrameOptions,

    #[command(flatten)]
    export: ExportArgs,
}

impl Info {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let (coding, _) = self.code.coding()?;
        FrameChoice {
            number: self.number,
            nr: &self.nr,
        }
        .check(&coding, output::tell)?;
        let (code, text) = match coding {
            Coding::Codes(codes) => {
                let code = numbered(&codes, self.number)?;
                let report = CodeReport::new(code, self.number.unwrap_or(0), codes.len());
                (code.clone(), self.text(&report)?)
            }
            Coding::Nr(channels) => {
                let code = self.nr.sizes.code(&channels)?;
                let frame = self.nr.frame(&channels)?;
                let text = self.text(&info_nr::NrReport::new(&code, &frame, &channels)?)?;
                (code.block().clone(), text)
            }
        };
        let mut roles = self.code.roles();
        roles.print()?;
        self.export.write(&code, &mut roles)?;
        output::print(&text)
    }

    fn text(&self, report: &(impl Serialize + fmt::Display)) -> anyhow::Result<String> {
        Ok(if self.json {
            serde_json::to_string(report)? + "\n"
        } else {
            report.to_string()
        })
    }
}

/// The fields are the keys of `--json`.
#[derive(Serialize)]
struct CodeReport {
    n: usize,
    k: usize,
    message_bits: usize,
    codeword_bits: usize,
    codeword_order: CodewordOrder,
    shorten_to: Option<usize>,
    puncture_to: Option<usize>,
    #[serde(skip)]
    pattern_in_words: Option<String>,
    crc: Option<StoredCrc>,
    /// The number of this code, and how many there are.
    code: usize,
    codes: usize,
    #[serde(skip)]
    crc_in_words: Option<String>,
    systematic: bool,
    source: StoredSource,
    bit_reversed: bool,
    frozen_ones: usize,
    pairs: Pairs,
    #[serde(flatten)]
    two_bit: Work,
    serial: Work,
    quoted: [Quoted; 4],
    info_set: Vec<usize>,
    /// For each bit that is sent, its index in x. It is null if those are simply the first indices.
    sent_indices: Option<Vec<usize>>,
}

/// Another encoder's row of the paper's Table I.
#[derive(Serialize)]
struct Quoted {
    encoder: &'static str,
    memory_bits: usize,
    xors: usize,
    #[serde(skip)]
    formulas: [&'static str; 2],
}

fn table_one(n: usize) -> [Quoted; 4] {
    let log = n.ilog2() as usize;
    let butterflies = (n / 2 * log, "(N/2) log2 N");
    let nodes = (n * (1 + log), "N (1 + log2 N)");
    let twice_over = (n * (1 + 2 * log), "N (1 + 2 log2 N)");
    let rows = [
        ("EncoderA", nodes, butterflies),
        ("EncoderB", (2 * n - 1, "2N - 1"), nodes),
        ("EncoderC", (n, "N"), twice_over),
        ("NSPC", (2 * n, "2N"), butterflies),
    ];
    rows.map(|(encoder, memory, xors)| Quoted {
        encoder,
        memory_bits: memory.0,
        xors: xors.0,
        formulas: [memory.1, xors.1],
    })
}

impl CodeReport {
    fn new(code: &Code, number: usize, count: usize) -> Self {
        let (mask, systematic) = (code.mask(), code.is_systematic());
        let (any_frame, rate_matching) = (vec![false; code.n()], code.rate_matching());
        Self {
            n: code.n(),
            k: code.k(),
            message_bits: code.message_bits(),
            codeword_bits: code.codeword_bits(),
            codeword_order: rate_matching.codeword_order(),
            shorten_to: rate_matching.is_shortened().then_some(rate_matching.e()),
            puncture_to: rate_matching.is_punctured().then_some(rate_matching.e()),
            pattern_in_words: wording::pattern(code),
            crc: code.crc().map(StoredCrc::of),
            code: number,
            codes: count,
            crc_in_words: code.crc().map(wording::crc),
            systematic,
            source: StoredSource::of(code),
            bit_reversed: code.is_bit_reversed(),
            frozen_ones: code.frozen_values().iter().filter(|&&bit| bit).count(),
            pairs: Pairs::of(mask),
            two_bit: model::two_bit(mask, &any_frame, systematic).1,
            serial: model::serial(mask, &any_frame, systematic).1,
            quoted: table_one(code.n()),
            info_set: code.info_set(),
            sent_indices: code.rearrangement(),
        }
    }

    fn origin(&self) -> String {
        let source = match &self.source {
            StoredSource::List => "a list".to_owned(),
            StoredSource::Construction {
                construction,
                design_snr,
            } => match design_snr {
                Some(snr) => format!("{construction} at Eb/N0 = {snr} dB"),
                None => construction.clone(),
            },
            StoredSource::File { option, file } => format!("{option} {}", file.escape_debug()),
        };
        let reversal = if self.bit_reversed { "" } else { "not " };
        format!("{source}, {reversal}bit-reversed")
    }

    fn describe_code(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { n, k, .. } = *self;
        let Pairs { a, b, c, d } = self.pairs;
        let mode = if self.systematic { "" } else { "non-" };
        let rate = k as f64 / self.codeword_bits as f64;
        let frozen = match (n - k, self.frozen_ones) {
            (0, _) => "none".to_owned(),
            (count, 0) => format!("{count}, all zero"),
            (count, ones) => format!("{count}, with {ones} set to one"),
        };
        writeln!(
            out,
            "Code             ({n}, {k}) {mode}systematic, rate {rate:.4}"
        )?;
        if self.codes > 1 {
            writeln!(
                out,
                "Number           {}, of 0 to {}; --code chooses another",
                self.code,
                self.codes - 1
            )?;
        }
        if self.codeword_order != CodewordOrder::Natural {
            writeln!(out, "Codeword order   {}", self.codeword_order)?;
        }
        for (label, length) in [
            ("Shortened", self.shorten_to),
            ("Punctured", self.puncture_to),
        ] {
            if let Some(e) = length {
                writeln!(out, "{label}        to {e} bits")?;
            }
        }
        if let Some(pattern) = &self.pattern_in_words {
            writeln!(out, "Pattern          {pattern}")?;
        }
        if let Some(indices) = &self.sent_indices {
            writeln!(out, "Indices sent     {}", output::indices(indices))?;
        }
        if let Some(crc) = &self.crc_in_words {
            writeln!(
                out,
                "CRC              {crc}, after a message of {} bits",
                self.message_bits
            )?;
        }
        writeln!(out, "Source           {}", self.origin())?;
        writeln!(out, "Information set  {}", output::indices(&self.info_set))?;
        writeln!(out, "Frozen bits      {frozen}")?;
        writeln!(out, "Pairs a/b/c/d    {a}/{b}/{c}/{d}")
    }

    fn describe_cost(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row =
            |name: &str, memory: &dyn fmt::Display, xors: &dyn fmt::Display, rest: &str| {
                writeln!(out, "{name:<21}{memory:>11}{xors:>10}  {rest}")
            };
        row(
            "Counted in one frame",
            &"memory bits",
            &"XORs",
            "propagations",
        )?;
        let (serial, two_bit) = (self.serial, self.two_bit);
        let gain = 100.0 * (serial.propagations as f64 / two_bit.propagations as f64 - 1.0);
        let gain = format!(" ({gain:.0}% more throughput)");
        for (name, work, remark) in [
            ("  Algorithm 1", serial, ""),
            ("  2-bit algorithm", two_bit, &gain),
        ] {
            let propagations = format!("{}{remark}", work.propagations);
            row(name, &work.memory_bits, &work.xors, &propagations)?;
        }
        row(
            "Quoted from Table I",
            &"",
            &"",
            "formulas of the paper, not measured",
        )?;
        for quoted in &self.quoted {
            let name = format!("  {}", quoted.encoder);
            let formulas = quoted.formulas.join("; ");
            row(&name, &quoted.memory_bits, &quoted.xors, &formulas)?;
        }
        Ok(())
    }
}

impl fmt::Display for CodeReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe_code(out)?;
        writeln!(out)?;
        self.describe_cost(out)
    }
}
