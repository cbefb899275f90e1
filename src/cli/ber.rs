//! `polargen ber`: simulates a code's error rate.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, bail};
use polargen_codes::awgn::{DecodingOrder, ErrorCounts, MAX_LIST_SIZE, Subject};
use polargen_codes::code::Code;
use serde_json::{Value, json};
use signal_hook::consts::SIGINT;
use signal_hook::{flag, low_level};

use super::ber_plot::{self, Curve};
use super::code_args::CodeArgs;
use super::code_builder::Purpose;
use super::output;
use super::progress::Progress;
use crate::ber::{self, EBN0_DB, ErrorRates, Simulation};
use crate::disk::write::Batch;
use crate::encoder::nr::code_options::NrCodeOptions;
use crate::encoder::{Coding, numbered, wording};
use crate::interrupt;

const EXAMPLES: &str = "\
Examples:
  polargen ber --n 1024 --snr 1:0.5:3
  polargen ber --shorten-to 1000 --k 536 --crc crc24c --list 1,8 --snr 1:0.25:2.5 --plot link.svg
  polargen ber --nr dci --a 40 --e 432 --list 8 --snr 1:0.5:4
  polargen ber --from out/polar_encoder.json --code 0,1,2 --snr 0:0.5:4 --plot rates.svg --json";

const MAX_POINTS: usize = 1000;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Ber {
    #[command(flatten)]
    curves: CurveArgs,

    /// Plot the curves to this file
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,

    /// Print the report as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    code: CodeArgs,
}

/// The options that say what to simulate.
#[derive(clap::Args)]
pub(super) struct CurveArgs {
    /// Eb/N0 per message bit, in dB: one value, or FROM:STEP:TO
    #[arg(long, value_name = "DB", default_value = "0:0.5:4", allow_hyphen_values = true, value_parser = snrs)]
    snr: Snrs,

    /// List size of the decoder; a CRC chooses among its paths, and several values give one curve each
    #[arg(long, value_name = "L", default_value = "1", value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MAX_LIST_SIZE as i64))]
    list: Vec<u8>,

    /// Which of several codes to use; several numbers give one curve each
    #[arg(
        long = "code",
        value_name = "I",
        default_value = "0",
        value_delimiter = ','
    )]
    numbers: Vec<usize>,

    /// End a point after this many frame errors
    #[arg(long, value_name = "COUNT", default_value_t = Simulation::default().errors, value_parser = clap::value_parser!(u64).range(1..))]
    errors: u64,

    /// The maximum number of frames per point [default: about a million; a curve ends early if a tenth of those give no error]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,

    /// The seed of the messages and the noise
    #[arg(long, default_value_t = Simulation::default().seed)]
    seed: u64,

    #[command(flatten)]
    nr: NrCodeOptions,
}

impl CurveArgs {
    pub(super) fn snrs(&self) -> &[f64] {
        &self.snr.0
    }

    fn subject(&self, coding: &Coding, number: usize) -> anyhow::Result<Subject> {
        Ok(match (coding, self.nr.first_given()) {
            (Coding::Codes(_), Some(option)) => bail!(
                "{option} can only be used with 5G NR; remove it, or give the channel with --nr"
            ),
            (Coding::Codes(codes), None) => numbered(codes, Some(number))?.clone().into(),
            (Coding::Nr(_), _) if number > 0 => bail!(
                "--code cannot be used with 5G NR, where the channel, A and E choose the code; remove it"
            ),
            (Coding::Nr(channels), _) => Subject::of_nr(self.nr.code(channels)?)?,
        })
    }

    /// The number of the code, the code and the settings of each curve.
    pub(super) fn simulations(
        &self,
        coding: &Coding,
    ) -> anyhow::Result<Vec<(usize, Arc<Subject>, Simulation)>> {
        let simulation = |list: u8| Simulation {
            list: list.into(),
            seed: self.seed,
            errors: self.errors,
            frames: self.frames,
        };
        let mut curves = Vec::new();
        for &number in &self.numbers {
            let subject = Arc::new(self.subject(coding, number)?);
            curves.extend(
                self.list
                    .iter()
                    .map(|&list| (number, subject.clone(), simulation(list))),
            );
        }
        Ok(curves)
    }
}

#[derive(Clone)]
struct Snrs(Vec<f64>);

fn snrs(text: &str) -> Result<Snrs, String> {
    let numbers: Result<Vec<f64>, _> = text.split(':').map(|part| part.trim().parse()).collect();
    let (from, step, to) = match numbers.as_deref() {
        Ok(&[value]) => (value, 1.0, value),
        Ok(&[from, step, to]) => (from, step, to),
        _ => return Err("give one number, or FROM:STEP:TO, such as 1:0.5:3".to_owned()),
    };
    if !EBN0_DB.contains(&from) || !EBN0_DB.contains(&to) {
        return Err(format!(
            "Eb/N0 goes from {} to {} dB",
            EBN0_DB.start(),
            EBN0_DB.end()
        ));
    }
    let steps = ((to - from) / step + 1e-6).floor();
    if !(step > 0.0 && step.is_finite() && from <= to && steps < MAX_POINTS as f64) {
        return Err(format!(
            "FROM:STEP:TO must ascend, and give at most {MAX_POINTS} points"
        ));
    }
    let value = |number: usize| ber::rounded(from + step * number as f64).min(*EBN0_DB.end());
    Ok(Snrs((0..=steps as usize).map(value).collect()))
}

impl Ber {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let mut roles = self.code.roles();
        roles.print()?;
        if let Some(path) = &self.plot {
            if !path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("svg"))
            {
                bail!(
                    "--plot {} is written as SVG, so its name must end in .svg",
                    path.display()
                );
            }
            roles.write("--plot", path)?;
        }
        let runs = self.curves.simulations(&self.coding()?)?;
        // The first Ctrl-C abandons the current point and keeps the finished ones. A second one ends the program.
        let interrupted = Arc::new(AtomicBool::new(false));
        let shutdown = flag::register_conditional_shutdown(SIGINT, 130, interrupted.clone())
            .and_then(|shutdown| flag::register(SIGINT, interrupted.clone()).map(|_| shutdown))
            .context("cannot catch Ctrl-C")?;
        interrupt::leave_ctrl_c_to_the_command();

        let (mut curves, mut points) = (Vec::new(), Vec::new());
        for (number, subject, simulation) in runs
            .into_iter()
            .take_while(|_| !interrupted.load(Ordering::Relaxed))
        {
            let (list, order) = (simulation.list, subject.order());
            let curve = self.curve(name(&subject, list), &subject, &simulation, &interrupted)?;
            let report = |point| point_report(point, number, list, order);
            points.extend(curve.points.iter().map(report));
            curves.push(curve);
        }
        let is_interrupted = interrupted.load(Ordering::Relaxed);
        if self.json {
            let report = json!({ "seed": self.curves.seed, "interrupted": is_interrupted, "points": points });
            output::print_json(&report)?;
        }
        if let Some(path) = self.plot.as_ref().filter(|_| !points.is_empty()) {
            // From here on, a second Ctrl-C would leave the plot's temporary file behind.
            low_level::unregister(shutdown);
            let mut batch = Batch::new("ber");
            batch.put(path, ber_plot::svg(&curves)?)?;
            batch.commit()?;
        }
        if is_interrupted {
            bail!("interrupted; the points that had finished are kept");
        }
        Ok(())
    }

    fn coding(&self) -> anyhow::Result<Coding> {
        let has_each_number = |codes: &[Code]| {
            let mut numbers = self.curves.numbers.iter();
            Ok(numbers.try_for_each(|&number| numbered(codes, Some(number)).map(drop))?)
        };
        let purpose = Purpose {
            check: &has_each_number,
            has_channel: true,
            ..Purpose::default()
        };
        Ok(self.code.coding_for(&purpose)?.0)
    }

    /// Measures the points, and prints each as it finishes.
    fn curve(
        &self,
        name: String,
        subject: &Subject,
        simulation: &Simulation,
        interrupted: &AtomicBool,
    ) -> anyhow::Result<Curve> {
        self.show(format!("{name}\n{HEADING}"))?;
        let mut points = Vec::new();
        for &snr in self.curves.snrs() {
            let mut progress = Progress::new(format!("{snr} dB"));
            let mut report = |counts: &ErrorCounts| {
                progress.say(&format!(
                    "{} of {} errors in {} frames",
                    counts.frame_errors, simulation.errors, counts.frames
                ));
            };
            let Some(point) = simulation.run_until(interrupted, subject, snr, &mut report)? else {
                break;
            };
            drop(progress);
            self.show(row(&point))?;
            let is_error_free = point.frame_errors == 0;
            points.push(point);
            if is_error_free && simulation.frames.is_none() {
                eprintln!(
                    "note: no frame had an error at {snr} dB, so the curve ends there; raise the limit with --frames"
                );
                break;
            }
        }
        Ok(Curve { name, points })
    }

    /// Prints lines of the table. With `--json` they go to standard error, so that standard output is only the JSON.
    fn show(&self, lines: String) -> anyhow::Result<()> {
        if self.json {
            output::tell(lines);
            return Ok(());
        }
        output::print(&(lines + "\n"))
    }
}

/// A point of the code `number`, as `--json` has it.
pub(super) fn point_report(
    point: &ErrorRates,
    number: usize,
    list: usize,
    order: DecodingOrder,
) -> Value {
    json!({
        "ebn0_db": point.ebn0_db,
        "frames": point.frames, "frame_errors": point.frame_errors, "bit_errors": point.bit_errors,
        "fer": point.fer, "ber": point.ber,
        "fer_interval": point.fer_interval, "ber_interval": point.ber_interval,
        "code": number, "list": list, "decoding_order": order,
    })
}

fn name(subject: &Subject, list: usize) -> String {
    let decoder = if list > 1 {
        format!("list of {list}")
    } else {
        "SC".to_owned()
    };
    if let Some(chain) = subject.nr() {
        return format!(
            "5G NR {chain}, N = {}, {}; {decoder}",
            chain.n(),
            chain.mode()
        );
    }
    let code = subject.code();
    let crc = code
        .crc()
        .map_or(String::new(), |crc| format!(", CRC {crc}"));
    format!(
        "({}, {}) {}{crc}, {}; {decoder} in {} order",
        code.codeword_bits(),
        code.k(),
        wording::mode(code),
        wording::origin(code),
        subject.order()
    )
}

const HEADING: &str =
    " Eb/N0     frames  errors       FER  95% interval               BER  95% interval";

fn row(point: &ErrorRates) -> String {
    let rate = |rate: f64, [low, high]: [f64; 2]| {
        format!("{rate:8.2e}  {:20}", format!("{low:.2e} to {high:.2e}"))
    };
    let (frames, frame_errors) = (point.frames, point.frame_errors);
    let rates = [
        rate(point.fer, point.fer_interval),
        rate(point.ber, point.ber_interval),
    ]
    .join("  ");
    format!(
        "{:6.2} {frames:10} {frame_errors:7}  {}",
        point.ebn0_db,
        rates.trim_end()
    )
}
