//! Runs a design under Verilator, and compares it with the model.

mod build;
mod pipe;

use std::io::{BufReader, BufWriter, Read, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc;

pub(crate) use build::Simulator;
use fastrand::Rng;
use polargen_codes::error::{Error, Result};
use serde::Deserialize;

use crate::design::Design;
use crate::design::stream::Signal;
use crate::encoder::frame::{Beats, Frame};
use crate::tools;

/// The number of back-to-back frames on which speed is measured. It is odd, so that two alternating codes have equal
/// weight.
const TIMED_FRAMES: usize = 5;
const REPORT: &str = "report.json";
const WAVEFORM: &str = "waveform.vcd";

/// What the comparison with the model found.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    pub(crate) frames: usize,
    pub(crate) bits: u64,
    /// Frames with any wrong bit.
    pub(crate) mismatches: usize,
    /// The first wrong bit, or else what stopped the run.
    pub(crate) fault: Option<String>,
}

/// Speed with no stalls.
#[derive(Debug)]
pub(crate) struct MeasuredSpeed {
    pub(crate) cycles_per_frame: f64,
    pub(crate) latency: u64,
}

/// What the harness writes as it ends.
#[derive(Default, Deserialize)]
#[serde(default)]
struct HarnessReport {
    fault: Option<String>,
    latency: u64,
    first_to_last_frame: u64,
}

/// A callback that receives the hardware's codeword for each frame.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[bool]);

impl Simulator<'_> {
    /// Sends `frames` under random stalls on every stream.
    pub(crate) fn compare(
        &self,
        frames: impl Iterator<Item = Result<Frame>> + Send,
        seed: u64,
        sink: Sink,
    ) -> Result<Outcome> {
        Ok(self.run(frames, seed, true, sink)?.0)
    }

    /// The file that holds the waveform of the last comparison.
    pub(crate) fn waveform(&self) -> PathBuf {
        self.folder().join(WAVEFORM)
    }

    /// Sends a few frames with no stalls, and times them. They are compared with the model too.
    pub(crate) fn speed(
        &self,
        seed: u64,
        mut frame: impl FnMut(usize, &mut Rng) -> Result<Frame> + Send,
    ) -> Result<MeasuredSpeed> {
        let mut rng = Rng::with_seed(seed);
        let frames = (0..TIMED_FRAMES).map(|number| frame(number, &mut rng));
        let (outcome, report) = self.run(frames, seed, false, &mut |_| ())?;
        if let Some(fault) = outcome.fault {
            return Err(Error::Tool(format!("with no stalls, {fault}; seed {seed}")));
        }
        Ok(MeasuredSpeed {
            cycles_per_frame: report.first_to_last_frame as f64 / (TIMED_FRAMES - 1) as f64,
            latency: report.latency,
        })
    }

    fn run(
        &self,
        frames: impl Iterator<Item = Result<Frame>> + Send,
        seed: u64,
        stalls: bool,
        sink: Sink,
    ) -> Result<(Outcome, HarnessReport)> {
        let (program, report) = (self.program(), self.folder().join(REPORT));
        // What the RTL prints is shown for the comparison, and not again for the timed frames.
        let printed = if stalls {
            Stdio::inherit()
        } else {
            Stdio::null()
        };
        let mut child = Command::new(&program)
            .args([
                seed.to_string().as_str(),
                if stalls { "1" } else { "0" },
                REPORT,
            ])
            .args(stalls.then_some(WAVEFORM))
            .current_dir(self.folder())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(printed)
            .spawn()
            .map_err(Error::io("run", &program))?;
        let (Some(input), Some(output)) = (child.stdin.take(), child.stdout.take()) else {
            return Err(Error::Tool("cannot open a pipe to the simulator".into()));
        };

        // The pipes bound how far the feeder gets ahead, and so the memory of this channel.
        let (sent, expected) = mpsc::channel();
        let design = self.design;
        let (fed, (mut outcome, stopped)) = std::thread::scope(|scope| {
            let feeder =
                scope.spawn(move || feed(design, frames, seed, BufWriter::new(input), sent));
            let checked = check(design, expected, BufReader::new(output), sink);
            (feeder.join(), checked)
        });
        let status = child.wait().map_err(Error::io("run", &program))?;
        fed.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;

        let mut report: HarnessReport = match status.success() {
            true => tools::read_json(&report)?,
            false => HarnessReport::default(),
        };
        let crash = (!status.success()).then(|| format!("the simulator ended with {status}"));
        if let Some(why) = report.fault.take().or(stopped).or(crash) {
            let frame = outcome.frames;
            outcome.fault.get_or_insert(format!("frame {frame}, {why}"));
        }
        Ok((outcome, report))
    }
}

/// Writes the frames to the simulator with random tags, and passes the expected outputs to the checker.
fn feed(
    design: &Design,
    frames: impl Iterator<Item = Result<Frame>>,
    seed: u64,
    mut input: impl Write,
    sent: mpsc::Sender<Frame>,
) -> Result<()> {
    let mut tags = Rng::with_seed(!seed);
    for frame in frames {
        let mut frame = frame?;
        frame.input.tag(Some(&mut frame.output), tags.u32(..));
        let beats = pipe::pack(design, frame.control, &frame.input);
        // If either pipe has closed, the checker reports the reason.
        if sent.send(frame).is_err() || input.write_all(&beats).is_err() {
            break;
        }
    }
    Ok(())
}

/// Compares each frame from the simulator. Also returns the reason if the stream ended early.
fn check(
    design: &Design,
    expected: mpsc::Receiver<Frame>,
    mut output: impl Read,
    sink: Sink,
) -> (Outcome, Option<String>) {
    let mut outcome = Outcome::default();
    for frame in expected {
        let model = &frame.output;
        let got = match pipe::unpack(model, &mut output) {
            Ok(got) => got,
            Err(reason) => return (outcome, Some(reason)),
        };
        if let Some(wrong) = difference(design, &got, model) {
            outcome.mismatches += 1;
            outcome
                .fault
                .get_or_insert(format!("frame {}, {wrong}", outcome.frames));
        }
        let x = &design.output_layout().rearranged(&got.fields[0].1)[..frame.expected.x().len()];
        outcome.frames += 1;
        outcome.bits += x.len() as u64;
        sink(x);
    }
    (outcome, None)
}

/// The first bit in which a frame differs from the model's.
fn difference(design: &Design, got: &Beats, model: &Beats) -> Option<String> {
    let mut fields = got.fields.iter().zip(&model.fields);
    let ((field, got), (_, wanted)) = fields.find(|(got, wanted)| got.1 != wanted.1)?;
    let first = |got: &[bool], wanted: &[bool]| {
        got.iter().zip(wanted).position(|(one, other)| one != other)
    };
    let vector = match field.signal {
        Signal::Data => "x",
        Signal::User => "u",
        name => {
            return Some(format!(
                "m_axis_t{name} is wrong on beat {}",
                first(got, wanted)? / field.width + 1
            ));
        }
    };
    let [got, wanted] = [got, wanted].map(|bits| design.output_layout().rearranged(bits));
    let index = first(&got, &wanted)?;
    Some(format!(
        "bit {index} of {vector}: the hardware gave {} and the model {}",
        u8::from(got[index]),
        u8::from(wanted[index])
    ))
}
