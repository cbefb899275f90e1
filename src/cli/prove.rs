//! `polargen prove`: proves the RTL right for every message.

use anyhow::bail;

use super::design_args::DesignArgs;
use super::format_args::FormatArgs;
use super::nr_args::NrArgs;
use super::progress::Progress;
use super::rtl_args::RtlArgs;
use super::{code_args, generate, output};
use crate::design::Design;
use crate::error::counted;
use crate::files::write::Batch;
use crate::nr::{Channel, samples};
use crate::tools::prove::{self, Failure, Proof, Request, Subject};

const EXAMPLES: &str = "\
Examples:
  polargen prove --from out/polar_encoder.json --rtl out
  polargen prove --n 4096 --parallel 32
  polargen prove --nr dci --a 40 --e 108 --rnti 0x4601 --parallel 2
  polargen prove --n 1024 --parallel 8 --runtime-code --frames 100 --seed 7";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Prove {
    /// The frames of each of the four rounds, and at least one for each code [default: 5 to 48 by their length, and more malformed ones]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..))]
    frames: Option<u16>,

    /// The seed of the stalls, and of the masks of --runtime-code
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// Prove only this one of several codes [default: all]
    #[arg(long = "code", value_name = "I")]
    number: Option<usize>,

    /// If the RTL is wrong, write the input frames that show it; packed ones suit sim --messages
    #[arg(long, value_name = "FILE")]
    output: Option<std::path::PathBuf>,

    #[command(flatten)]
    files: RtlArgs,

    #[command(flatten)]
    format: FormatArgs,

    #[command(flatten)]
    design: DesignArgs,

    #[command(flatten)]
    nr: NrArgs,
}

impl Prove {
    pub(super) fn run(mut self) -> anyhow::Result<()> {
        self.files.supply_manifest(&mut self.design)?;
        self.design.longest().map_or(Ok(()), prove::check_length)?;
        let design = self.design.design(self.format.is_packed())?;
        prove::check_length(design.rows * design.p)?;
        let subjects = self.subjects(&design)?;
        if self.format.is_packed() && self.output.is_none() {
            bail!("--format has no effect without --output; leave it out");
        }
        let mut roles = self.design.roles();
        self.files.read(&design, &mut roles)?;
        roles.print()?;
        if let Some(path) = &self.output {
            roles.write("--output", path)?;
        }
        if let Some(folder) = &self.files.out {
            generate::write(&design, folder, &roles)?;
        }

        let request = Request {
            existing: self.files.rtl.as_deref(),
            subjects: &subjects,
            frames: self.frames.map(usize::from),
            seed: self.seed,
        };
        let mut progress = Progress::new("prove");
        let proof = prove::prove(&design, &request, &mut |status| progress.say(status))?;
        drop(progress);
        output::print_rows(&self.rows(&design, &subjects, &proof))?;
        let Some((round, failure)) = proof.failure else {
            return Ok(());
        };
        self.write_inputs(&design, &failure)?;
        let verdict = if failure.is_wrong { "" } else { "not proved: " };
        bail!("{verdict}{round}, {}; seed {}", failure.reason, self.seed)
    }

    /// What the options choose, or else every code, or samples of every channel.
    fn subjects(&self, design: &Design) -> anyhow::Result<Vec<Subject>> {
        self.nr.check(design.nr.is_some(), self.number)?;
        let Some(nr) = &design.nr else {
            code_args::chosen(&design.codes, self.number)?;
            let numbers = self
                .number
                .map_or(0..design.codes.len(), |number| number..number + 1);
            return Ok(numbers.map(Subject::Code).collect());
        };
        if let Some(code) = self.nr.given_code(&nr.channels)? {
            let rnti = self.nr.rnti(code.channel())?;
            return Ok(vec![Subject::Nr(code.into(), rnti)]);
        }
        let (channels, rnti) = self.nr.narrowed(&nr.channels)?;
        let codes = samples::of_each_rule(&channels)?.into_iter();
        Ok(codes
            .map(|code| Subject::Nr(code.into(), rnti.unwrap_or(samples::RNTI)))
            .collect())
    }

    fn rows(
        &self,
        design: &Design,
        subjects: &[Subject],
        proof: &Proof,
    ) -> Vec<(&'static str, String)> {
        let rtl = match &self.files.rtl {
            Some(folder) => format!("the files in {}", folder.join("rtl").display()),
            None => "generated from the options; --rtl DIR proves the files of a bundle".to_owned(),
        };
        let size = format!(
            "{} gates, {} flip-flops and {} memories",
            proof.gates, proof.flip_flops, proof.memories
        );
        let mut rows = vec![("RTL", rtl), ("netlist", size)];
        for (name, frames, clocks) in &proof.rounds {
            rows.push((
                "round",
                format!("{} {name}, in {clocks} clocks", counted(*frames, "frame")),
            ));
        }
        let Some((_, failure)) = &proof.failure else {
            rows.extend(self.scope(design, subjects));
            rows.push(("result", format!("PROVED with seed {}", self.seed)));
            return rows;
        };
        for (number, bits) in &failure.inputs {
            let text = String::from_iter(bits.iter().map(|&bit| if bit { '1' } else { '0' }));
            rows.push((
                if design.packed { "message" } else { "input" },
                format!("frame {number}: {text}"),
            ));
        }
        rows.push((
            "result",
            if failure.is_wrong {
                "WRONG"
            } else {
                "NOT PROVED"
            }
            .to_owned(),
        ));
        rows
    }

    /// What a proof shows, and what it does not.
    fn scope(&self, design: &Design, subjects: &[Subject]) -> Vec<(&'static str, String)> {
        let frame = |subject: &Subject| match subject {
            Subject::Nr(code, rnti) if code.channel() == Channel::Dci => {
                Some(("frame", format!("{code}, RNTI = {rnti}")))
            }
            Subject::Nr(code, _) => Some(("frame", code.to_string())),
            Subject::Code(_) => None,
        };
        let inputs = match (design.packed, self.number) {
            _ if design.nr.is_some() => "every payload".to_owned(),
            _ if design.runtime_code => {
                "every input, under the mask of the options and under random masks and lengths"
                    .to_owned()
            }
            (false, _) => "every message and all frozen values".to_owned(),
            (true, Some(code)) if design.several => format!("every message of code {code}"),
            (true, _) if design.several => {
                format!("every message of each of the {} codes", design.codes.len())
            }
            (true, _) => format!("all 2^{} messages", design.code().message_bits()),
        };
        let others = match self.number {
            _ if design.nr.is_some() => "other control words, ",
            _ if design.runtime_code => "other masks, ",
            Some(_) if design.several => "the other codes, ",
            _ => "",
        };
        let scope = [
            ("proved", format!("each of those frames is right for {inputs}")),
            ("", "from every state at power-up, after one clock of reset, whatever is on idle inputs".to_owned()),
            ("not proved", format!("{others}other patterns of stalls, longer runs, timing, and what synthesis makes of it")),
        ];
        subjects.iter().filter_map(frame).chain(scope).collect()
    }

    /// Writes the frames that have a part in the failure.
    fn write_inputs(&self, design: &Design, failure: &Failure) -> anyhow::Result<()> {
        let (Some(path), false) = (&self.output, failure.inputs.is_empty()) else {
            return Ok(());
        };
        let frames = failure.inputs.iter().map(|(_, bits)| &bits[..]);
        let order = self.design.bit_order(design);
        let mut batch = Batch::new("prove");
        batch.put(path, self.format.input_file(design, order, frames)?)?;
        Ok(batch.commit()?)
    }
}
