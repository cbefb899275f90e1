//! `polargen sim`: compares the RTL with the model under Verilator.

use std::path::PathBuf;

use anyhow::bail;

use super::design_args::DesignArgs;
use super::format_args::FormatArgs;
use super::nr_args::NrArgs;
use super::progress::Progress;
use super::rtl_args::RtlArgs;
use super::sim_traffic::Traffic;
use super::{code_args, generate, output};
use crate::design::Design;
use crate::error::Result;
use crate::files::frames;
use crate::files::roles::Roles;
use crate::files::write::Batch;
use crate::tools::sim::Simulator;

const EXAMPLES: &str = "\
Examples:
  polargen sim --n 1024 --parallel 2
  polargen sim --n 64 --parallel 4 --frames 3 --trace waves.vcd
  polargen sim --n 1024 --info-set info.txt --messages messages.txt --output codewords.txt
  polargen sim --nr dci,pbch,uci --parallel 2
  polargen sim --nr dci --e 108 --rnti 17921 --messages payloads.txt --output sent.txt
  polargen sim --from out/polar_encoder.json --rtl out";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Sim {
    /// How many random frames to send [default: 100, or fewer above N = 32768]
    #[arg(long, value_name = "COUNT", conflicts_with = "messages")]
    frames: Option<usize>,

    /// The seed of the random frames and stalls
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// Send these messages; - is standard input
    #[arg(long, value_name = "FILE")]
    messages: Option<PathBuf>,

    /// Which of several codes to use [default: 0 for --messages, and all for random frames]
    #[arg(long = "code", value_name = "I")]
    number: Option<usize>,

    /// Write the hardware's codewords
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a VCD waveform
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,

    #[command(flatten)]
    files: RtlArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    design: DesignArgs,

    #[command(flatten)]
    nr: NrArgs,
}

impl Sim {
    pub(super) fn run(mut self) -> anyhow::Result<()> {
        self.files.supply_manifest(&mut self.design)?;
        let design = self.design.design(self.format.is_packed())?;
        self.nr.check(design.nr.is_some(), self.number)?;
        code_args::chosen(&design.codes, self.number)?;
        let format = self.format.format(self.design.bit_order(&design));
        if self.format.is_packed() && self.messages.is_none() && self.output.is_none() {
            bail!("--format has no effect without --messages or --output; leave it out");
        }
        let roles = self.roles(&design)?;
        let Traffic {
            frames,
            total,
            timed,
        } = match &self.messages {
            Some(path) => Traffic::of_file(&design, self.number, &self.nr, format, path)?,
            None => Traffic::random(&design, self.number, &self.nr, self.frames, self.seed)?,
        };
        if let Some(folder) = &self.files.out {
            generate::write(&design, folder, &roles)?;
        }
        eprintln!("note: building the simulator with Verilator");
        let simulator = Simulator::build(&design, self.files.rtl.as_deref(), self.trace.is_some())?;

        let mut progress = Progress::new("frames");
        let (mut done, mut codewords) = (0, Vec::new());
        let outcome = simulator.compare(frames, self.seed, &mut |codeword| {
            if self.output.is_some() {
                format.spell(&frames::pack(codeword), codeword.len(), &mut codewords);
            }
            done += 1;
            progress.update(done, total);
        })?;
        drop(progress);
        let mut batch = Batch::new("sim");
        if let Some(file) = &self.output {
            batch.put(file, codewords)?;
        }
        if let Some(file) = &self.trace {
            batch.copy(&simulator.waveform(), file)?;
        }
        batch.commit()?;

        let mut rows = vec![
            ("frames", outcome.frames.to_string()),
            ("coded bits", outcome.bits.to_string()),
            ("mismatches", outcome.mismatches.to_string()),
        ];
        if let Some(fault) = outcome.fault {
            output::print_rows(&rows)?;
            bail!("{fault}; seed {}", self.seed);
        }
        rows.extend(timed.measure(&design, &simulator, self.seed)?);
        rows.push(("result", format!("PASS with seed {}", self.seed)));
        output::print_rows(&rows)
    }

    /// Every file that the run reads or writes, the bundle of `--out` aside.
    fn roles(&self, design: &Design) -> Result<Roles> {
        let mut roles = self.design.roles();
        if let Some(path) = &self.messages {
            roles.read("--messages", path);
        }
        self.files.read(design, &mut roles)?;
        roles.print()?;
        for (option, path) in [("--output", &self.output), ("--trace", &self.trace)] {
            if let Some(path) = path {
                roles.write(option, path)?;
            }
        }
        Ok(roles)
    }
}
