//! `polargen ber`: simulates a code's error rate.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Context, bail};
use polargen_codes::awgn::{DecodingOrder, Limits, Link, MOST_PATHS, Point, Tally};
use polargen_codes::code::Code;
use serde_json::json;
use signal_hook::consts::SIGINT;
use signal_hook::{flag, low_level};

use super::ber_plot::{self, Curve};
use super::code_args::{self, CodeArgs, Purpose};
use super::output;
use super::progress::Progress;
use crate::bundle::describe;
use crate::design::Coding;
use crate::disk::write::Batch;
use crate::interrupt;

const EXAMPLES: &str = "\
Examples:
  polargen ber --n 1024 --snr 1:0.5:3
  polargen ber --shorten-to 1000 --k 536 --crc crc24c --list 1,8 --snr 1:0.25:2.5 --plot link.svg
  polargen ber --from out/polar_encoder.json --code 0,1,2 --snr 0:0.5:4 --plot rates.svg --json";

const SNR_DB: std::ops::RangeInclusive<f64> = -30.0..=40.0;
const MOST_POINTS: usize = 1000;
/// Unless `--frames` says otherwise, a point is given up after so many bits with no error, and ends after ten times as many.
const FAULTLESS_BITS: u64 = 100_000_000;
const FAULTLESS_FRAMES: (u64, u64) = (1000, 100_000);

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Ber {
    /// Eb/N0 in dB, for each message bit: one value, or FROM:STEP:TO
    #[arg(long, value_name = "DB", default_value = "0:0.5:4", allow_hyphen_values = true, value_parser = snrs)]
    snr: Snrs,

    /// The paths of the list decoder, which any CRC chooses among; several values give a curve each
    #[arg(long, value_name = "L", default_value = "1", value_delimiter = ',')]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=MOST_PATHS as i64))]
    list: Vec<u8>,

    /// Which of several codes to use; several numbers give a curve each
    #[arg(
        long = "code",
        value_name = "I",
        default_value = "0",
        value_delimiter = ','
    )]
    numbers: Vec<usize>,

    /// End a point at so many frame errors
    #[arg(long, value_name = "COUNT", default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    errors: u64,

    /// The most frames of a point [default: about a million, and a curve ends where a tenth of those have no error]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u64).range(1..))]
    frames: Option<u64>,

    /// The seed of the messages and the noise
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// Draw the curves
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,

    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    code: CodeArgs,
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
    if !SNR_DB.contains(&from) || !SNR_DB.contains(&to) {
        return Err(format!(
            "Eb/N0 goes from {} to {} dB",
            SNR_DB.start(),
            SNR_DB.end()
        ));
    }
    let steps = ((to - from) / step + 1e-6).floor();
    if !(step > 0.0 && step.is_finite() && from <= to && steps < MOST_POINTS as f64) {
        return Err(format!(
            "FROM:STEP:TO must rise, in at most {MOST_POINTS} points"
        ));
    }
    // Rounding gives a value the same noise in whatever range it stands.
    let value = |number: usize| ((from + step * number as f64) * 1e6).round() / 1e6 + 0.0;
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
                    "--plot {} would hold SVG; end its name in .svg",
                    path.display()
                );
            }
            roles.write("--plot", path)?;
        }
        let codes = self.codes()?;
        let mut runs = Vec::new();
        for &number in &self.numbers {
            let code = code_args::chosen(&codes, Some(number))?;
            runs.extend(
                self.list
                    .iter()
                    .map(|&list| (number, code, usize::from(list))),
            );
        }
        // The first Ctrl-C ends the point in hand, and a second the program.
        let interrupted = Arc::new(AtomicBool::new(false));
        let shutdown = flag::register_conditional_shutdown(SIGINT, 130, interrupted.clone())
            .and_then(|shutdown| flag::register(SIGINT, interrupted.clone()).map(|_| shutdown))
            .context("cannot catch Ctrl-C")?;
        interrupt::leave_ctrl_c_to_the_command();

        let (mut curves, mut points) = (Vec::new(), Vec::new());
        for (number, code, list) in runs
            .into_iter()
            .take_while(|_| !interrupted.load(Ordering::Relaxed))
        {
            let order = DecodingOrder::suiting(code);
            let curve = self.curve(Link {
                code,
                list,
                order,
                seed: self.seed,
                interrupted: &interrupted,
            })?;
            for point in &curve.points {
                let mut point = serde_json::to_value(point)?;
                (point["code"], point["list"]) = (number.into(), list.into());
                point["decoding_order"] = json!(order);
                points.push(point);
            }
            curves.push(curve);
        }
        let is_interrupted = interrupted.load(Ordering::Relaxed);
        if self.json {
            let report =
                json!({ "seed": self.seed, "interrupted": is_interrupted, "points": points });
            output::print(&(serde_json::to_string_pretty(&report)? + "\n"))?;
        }
        if let Some(path) = self.plot.as_ref().filter(|_| !points.is_empty()) {
            // A second Ctrl-C would now leave the draft of the plot behind.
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

    fn codes(&self) -> anyhow::Result<Vec<Code>> {
        let has_each_number = |codes: &[Code]| {
            let mut numbers = self.numbers.iter();
            numbers.try_for_each(|&number| code_args::chosen(codes, Some(number)).map(drop))
        };
        let purpose = Purpose {
            check: &has_each_number,
            ..Purpose::default()
        };
        let (Coding::Codes(codes), _) = self.code.coding_for(&purpose)? else {
            let given = if self.code.from.is_some() {
                "--from"
            } else {
                "--nr"
            };
            bail!(
                "ber has no decoder for the rate matching of 5G NR; for its polar codes alone, replace {given} \
                 with options such as --n 512 --k 64 --construction nr5g --non-systematic --crc crc24c"
            );
        };
        Ok(codes)
    }

    /// Measures the points, and prints each as it finishes.
    fn curve(&self, link: Link) -> anyhow::Result<Curve> {
        let faultless =
            (FAULTLESS_BITS / link.code.n() as u64).clamp(FAULTLESS_FRAMES.0, FAULTLESS_FRAMES.1);
        let limits = Limits {
            errors: self.errors,
            frames: self.frames.unwrap_or(10 * faultless),
            faultless_frames: self.frames.unwrap_or(faultless),
        };
        let mut curve = Curve {
            name: name(link),
            points: Vec::new(),
        };
        self.show(format!("{}\n{HEADING}", curve.name))?;
        for &snr in &self.snr.0 {
            let mut progress = Progress::new(format!("{snr} dB"));
            let mut tell = |tally: &Tally| {
                progress.say(&format!(
                    "{} of {} errors in {} frames",
                    tally.frame_errors, limits.errors, tally.frames
                ));
            };
            let Some(tally) = link.measure(snr, limits, &mut tell) else {
                break;
            };
            drop(progress);
            let point = Point::new(snr, tally, link.code.message_bits());
            self.show(row(&point))?;
            curve.points.push(point);
            if tally.frame_errors == 0 && self.frames.is_none() {
                eprintln!(
                    "note: no error is in sight at {snr} dB, so the curve ends there; --frames sets how long to look"
                );
                break;
            }
        }
        Ok(curve)
    }

    /// Prints lines of the table, which with `--json` is only for the eye.
    fn show(&self, lines: String) -> anyhow::Result<()> {
        if self.json {
            output::tell(lines);
            return Ok(());
        }
        output::print(&(lines + "\n"))
    }
}

fn name(link: Link) -> String {
    let Link {
        code, list, order, ..
    } = link;
    let mode = if code.is_systematic() {
        "systematic"
    } else {
        "non-systematic"
    };
    let crc = code
        .crc()
        .map_or(String::new(), |crc| format!(", CRC {crc}"));
    let decoder = if list > 1 {
        format!("list of {list}")
    } else {
        "SC".to_owned()
    };
    format!(
        "({}, {}) {mode}{crc}, {}; {decoder} in {order} order",
        code.codeword_bits(),
        code.k(),
        describe::origin(code)
    )
}

const HEADING: &str =
    " Eb/N0     frames  errors       FER  95% interval               BER  95% interval";

fn row(point: &Point) -> String {
    let rate = |rate: f64, [low, high]: [f64; 2]| {
        format!("{rate:8.2e}  {:20}", format!("{low:.2e} to {high:.2e}"))
    };
    let Tally {
        frames,
        frame_errors,
        ..
    } = point.tally;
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
