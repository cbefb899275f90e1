//! `polargen sim`: compares the RTL with the model under Verilator.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::bail;
use polargen_codes::bits;
use polargen_codes::error::{Error, Result};
use serde_json::{Value, json};

use super::design_args::DesignArgs;
use super::format_args::FormatArgs;
use super::progress::Progress;
use super::rtl_args::RtlArgs;
use super::sim_traffic::{SimTraffic, Timing};
use super::verdict::{self, Findings};
use super::{generate, output};
use crate::disk::roles::Roles;
use crate::disk::write::Batch;
use crate::encoder::nr::options::NrFrameOptions;
use crate::encoder::{Encoder, FrameChoice};
use crate::tools;
use crate::tools::sim::{Outcome, Simulator};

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

    /// Print the report as JSON, even if the run fails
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

impl Sim {
    pub(super) fn run(mut self) -> anyhow::Result<()> {
        verdict::print(self.simulate(), self.json, self.seed)?.conclude(self.seed)
    }

    /// An error means that the RTL could not be checked. Incorrect RTL gives a report with a fault instead.
    fn simulate(&mut self) -> anyhow::Result<SimReport> {
        self.files.supply_manifest(&mut self.design)?;
        if !self.format.is_text() && self.messages.is_none() && self.output.is_none() {
            bail!("--format cannot be used without --messages or --output; remove it");
        }
        let encoder = &*self.design.encoder(self.format.is_packed())?;
        let (design, choice) = (
            encoder.design(),
            FrameChoice {
                number: self.number,
                nr: &self.nr,
            },
        );
        choice.check(&encoder.coding(), output::tell)?;
        let format = (self.format).format(self.design.bit_order(design), Some(design))?;
        let roles = self.roles(encoder)?;
        let SimTraffic {
            frames,
            total,
            timed,
        } = match &self.messages {
            Some(path) => SimTraffic::of_file(encoder, &choice, format, path)?,
            None => SimTraffic::random(encoder, &choice, self.frames, self.seed)?,
        };
        if let Some(folder) = &self.files.out {
            generate::write(encoder, folder, &roles)?;
        }
        eprintln!("note: building the simulator with Verilator");
        let simulator = Simulator::build(encoder, self.files.rtl.as_deref(), self.trace.is_some())?;

        // The codewords go to a scratch file, so that memory use does not grow with the number of frames.
        let scratch = tools::scratch()?;
        let spool = scratch.path().join("codewords");
        let mut codewords = File::create(&spool).map(BufWriter::new);
        let (mut progress, mut done) = (Progress::new("frames"), 0);
        let mut outcome = simulator.compare(frames, self.seed, &mut |codeword| {
            if let (Some(_), Ok(file)) = (&self.output, &mut codewords) {
                let mut stored = Vec::new();
                format.write_frame(&bits::pack(codeword), codeword.len(), &mut stored);
                if let Err(cause) = file.write_all(&stored) {
                    codewords = Err(cause);
                }
            }
            done += 1;
            progress.update(done, total);
        })?;
        drop(progress);
        let flushed = codewords.and_then(|mut file| file.flush());
        flushed.map_err(Error::io("write", &spool))?;
        let mut batch = Batch::new("sim");
        if let Some(file) = &self.output {
            batch.copy(&spool, file)?;
        }
        if let Some(file) = &self.trace {
            batch.copy(&simulator.waveform(), file)?;
        }
        batch.commit()?;

        let mut timing = None;
        if outcome.fault.is_none() {
            match Timing::measure(design, &timed, &simulator, self.seed) {
                Ok(measured) => timing = Some(measured),
                // The timed frames are compared with the model too, and their error ends with the seed.
                Err(Error::Tool(fault)) => {
                    let seed = format!("; seed {}", self.seed);
                    outcome.fault = Some(fault.trim_end_matches(&seed).to_owned());
                }
                Err(error) => return Err(error.into()),
            }
        }
        Ok(SimReport { outcome, timing })
    }

    /// Every file that the run reads or writes, apart from the bundle of `--out`.
    fn roles(&self, encoder: &dyn Encoder) -> Result<Roles> {
        let mut roles = self.design.roles();
        if let Some(path) = &self.messages {
            roles.read("--messages", path);
        }
        self.files.read(encoder, &mut roles)?;
        roles.print()?;
        for (option, path) in [("--output", &self.output), ("--trace", &self.trace)] {
            if let Some(path) = path {
                roles.write(option, path)?;
            }
        }
        Ok(roles)
    }
}

/// What a run found. Only RTL that passed the comparison is timed.
struct SimReport {
    outcome: Outcome,
    timing: Option<Timing>,
}

impl Findings for SimReport {
    fn fault(&self) -> Option<String> {
        self.outcome.fault.clone()
    }

    fn rows(&self, seed: u64) -> Vec<(&'static str, String)> {
        let mut rows = vec![
            ("frames", self.outcome.frames.to_string()),
            ("coded bits", self.outcome.bits.to_string()),
            ("mismatches", self.outcome.mismatches.to_string()),
        ];
        let Some(timing) = &self.timing else {
            return rows;
        };
        rows.extend(timing.code.iter().map(|code| ("timed", code.text.clone())));
        rows.push((
            "cycles per frame",
            timing.speed.cycles_per_frame.to_string(),
        ));
        if let Some((other, cycles)) = &timing.alternating {
            let figure = format!("{cycles} cycles per frame, alternating with {}", other.text);
            rows.push(("with changes", figure));
        }
        rows.push(("latency", format!("{} cycles", timing.speed.latency)));
        rows.push(("result", format!("PASS with seed {seed}")));
        rows
    }

    fn json(report: Option<&Self>, fault: Option<&str>, seed: u64) -> Value {
        let outcome = report.map(|report| &report.outcome);
        let timing = report.and_then(|report| report.timing.as_ref());
        let alternating = timing.and_then(|timing| timing.alternating.as_ref());
        json!({
            "result": match (report, fault) {
                (None, _) => "error",
                (Some(_), Some(_)) => "fail",
                (Some(_), None) => "pass",
            },
            "fault": fault,
            "seed": seed,
            "frames": outcome.map(|outcome| outcome.frames),
            "coded_bits": outcome.map(|outcome| outcome.bits),
            "mismatches": outcome.map(|outcome| outcome.mismatches),
            "clocks_per_frame": timing.map(|timing| timing.speed.cycles_per_frame),
            "latency": timing.map(|timing| timing.speed.latency),
            "timed_frame": timing.and_then(|timing| timing.code.as_ref()).map(|code| &code.json),
            "alternate_frame": alternating.map(|(other, _)| &other.json),
            "clocks_per_frame_alternating": alternating.map(|(_, cycles)| cycles),
        })
    }
}
