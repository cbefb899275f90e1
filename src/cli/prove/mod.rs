//! `polargen prove`: proves that the RTL is correct for every message.

mod report;

use anyhow::bail;
use report::ProofReport;

use super::design_args::DesignArgs;
use super::format_args::FormatArgs;
use super::progress::Progress;
use super::rtl_args::RtlArgs;
use super::verdict::{self, Findings};
use super::{generate, output};
use crate::design::Design;
use crate::disk::write::Batch;
use crate::encoder::FrameChoice;
use crate::encoder::nr::options::NrFrameOptions;
use crate::tools::prove::{self, Failure, Request};
use crate::tools::sources::Sources;

const EXAMPLES: &str = "\
Examples:
  polargen prove --rtl out
  polargen prove --n 4096 --parallel 32
  polargen prove --nr dci --a 40 --e 108 --parallel 2
  polargen prove --n 1024 --parallel 8 --runtime-code --frames 100 --seed 7";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Prove {
    /// The number of frames in each long round, with at least one per code [default: 5 to 48, depending on their length; more in the round of malformed frames]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..))]
    frames: Option<u16>,

    /// The seed of the stalls, and of the masks of --runtime-code
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// Prove only this one of several codes [default: all]
    #[arg(long = "code", value_name = "I")]
    number: Option<usize>,

    /// If the RTL is wrong, write the input frames of the counterexample; with packed input, sim --messages can replay them
    #[arg(long, value_name = "FILE")]
    output: Option<std::path::PathBuf>,

    /// Do not check the datasheet's cycles per frame and latency, for example after an edit that adds a register
    #[arg(long)]
    ignore_speed: bool,

    /// Print the report as JSON, even if the proof fails
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    files: RtlArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    design: DesignArgs,

    #[command(flatten)]
    nr: NrFrameOptions,
}

impl Prove {
    pub(super) fn run(mut self) -> anyhow::Result<()> {
        let report = verdict::print(self.prove(), self.json, self.seed)?;
        if let Some(failure) = &report.proof.failure {
            self.write_inputs(report.encoder.design(), failure)?;
        }
        report.conclude(self.seed)
    }

    /// An error means that the RTL could not be checked. Incorrect RTL gives a report with a fault instead.
    fn prove(&mut self) -> anyhow::Result<ProofReport> {
        self.files.supply_manifest(&mut self.design)?;
        self.design.longest().map_or(Ok(()), prove::check_length)?;
        if !self.format.is_text() && self.output.is_none() {
            bail!("--format cannot be used without --output; remove it");
        }
        let encoder = self.design.encoder(self.format.is_packed())?;
        let (design, choice) = (
            encoder.design(),
            FrameChoice {
                number: self.number,
                nr: &self.nr,
            },
        );
        prove::check_length(design.datapath.n())?;
        choice.check(&encoder.coding(), output::tell)?;
        let frames = self.frames.map(usize::from);
        let scope = encoder.proof_scope(&choice, prove::frames_per_round(design, frames))?;
        let mut roles = self.design.roles();
        self.files.read(&*encoder, &mut roles)?;
        roles.print()?;
        if let Some(path) = &self.output {
            roles.write("--output", path)?;
        }
        if let Some(folder) = &self.files.out {
            generate::write(&*encoder, folder, &roles)?;
        }

        let existing = self.files.rtl.as_deref();
        let sources = Sources::of(&*encoder, existing)?;
        let request = Request {
            sources: &sources,
            existing,
            scope: &scope,
            frames,
            ignores_speed: self.ignore_speed,
            seed: self.seed,
        };
        let mut progress = Progress::new("prove");
        let proof = prove::prove(&*encoder, &request, &mut |status| progress.say(status))?;
        drop(progress);
        for caveat in &proof.caveats {
            eprintln!("warning: {}", caveat.warning);
        }
        let origin = match (existing, sources.lists.first()) {
            (_, Some(list)) => format!("the files that {} lists", list.display()),
            (Some(bundle), None) => format!(
                "the files in {}, as the bundle has no file list",
                bundle.join("rtl").display()
            ),
            (None, None) => {
                "generated from the options; --rtl DIR proves the files of a bundle".to_owned()
            }
        };
        Ok(ProofReport {
            encoder,
            scope,
            origin,
            files: sources
                .paths()
                .filter(|_| existing.is_some())
                .cloned()
                .collect(),
            proof,
        })
    }

    /// Writes the frames of the counterexample.
    fn write_inputs(&self, design: &Design, failure: &Failure) -> anyhow::Result<()> {
        let (Some(path), false) = (&self.output, failure.inputs.is_empty()) else {
            return Ok(());
        };
        let frames = failure.inputs.iter().map(|input| &input.bits[..]);
        let order = self.design.bit_order(design);
        let mut batch = Batch::new("prove");
        batch.put(path, self.format.input_file(design, order, frames)?)?;
        Ok(batch.commit()?)
    }
}
