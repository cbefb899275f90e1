//! The throughput of a design at its clock, and what keeps a wide bus from being used in full.

use serde::Serialize;

use crate::encoder::{self, Encoder};
use crate::options::{Core, Settings};

/// The rates of one code with no stalls. The fields are keys of `gen --json`.
#[derive(Serialize)]
pub(super) struct Throughput {
    message_bits: usize,
    codeword_bits: usize,
    clocks_per_frame: usize,
    coded_mbps: f64,
    message_mbps: f64,
}

impl Throughput {
    /// The rates of code `number`. For 5G NR, code 0 is the datasheet's worked example.
    pub(super) fn of(encoder: &dyn Encoder, number: usize) -> Self {
        let (design, code) = (encoder.design(), &encoder.codes()[number]);
        let (message_bits, codeword_bits) = (code.message_bits(), code.codeword_bits());
        let clocks_per_frame = design.cycles_per_frame(number);
        let rate = |bits: usize| design.settings.clock_mhz * bits as f64 / clocks_per_frame as f64;
        Self {
            message_bits,
            codeword_bits,
            clocks_per_frame,
            coded_mbps: rate(codeword_bits),
            message_mbps: rate(message_bits),
        }
    }

    pub(super) fn of_each_code(encoder: &dyn Encoder) -> Vec<Self> {
        let numbers = 0..encoder.codes().len();
        numbers.map(|number| Self::of(encoder, number)).collect()
    }
}

/// The throughput in words, as a range if the codes differ.
pub(super) fn summary(encoder: &dyn Encoder) -> String {
    let codes = Throughput::of_each_code(encoder);
    let range = |rate: fn(&Throughput) -> f64| {
        let least = rounded(codes.iter().map(rate).fold(f64::INFINITY, f64::min));
        let most = rounded(codes.iter().map(rate).fold(0.0, f64::max));
        if least == most {
            most
        } else {
            format!("{least} to {most}")
        }
    };
    format!(
        "{} Mb/s of coded bits and {} Mb/s of message bits at {} MHz",
        range(|code| code.coded_mbps),
        range(|code| code.message_mbps),
        encoder.design().settings.clock_mhz
    )
}

/// Formats a rate with three significant digits, or with its whole integer part if that is longer.
fn rounded(rate: f64) -> String {
    let decimals = (2.0 - rate.log10().floor()).max(0.0);
    format!("{rate:.*}", decimals as usize)
}

/// A core that leaves the output bus idle in more than a tenth of the cycles.
pub(super) struct Bottleneck {
    /// The smallest `--parallel` that keeps the bus busy, or else the one that comes closest, if any is faster.
    pub(super) better_parallel: Option<usize>,
    pub(super) note: String,
}

impl Bottleneck {
    pub(super) fn of(encoder: &dyn Encoder) -> Option<Self> {
        let design = encoder.design();
        let width = design.settings.bus_width?;
        let number = most_limited_code(encoder, width)?;
        let (code, now) = (&encoder.codes()[number], Throughput::of(encoder, number));
        let cause = if design.datapath.p < width {
            format!(
                "the core is narrower than the bus, at P = {}",
                design.datapath.p
            )
        } else if now.clocks_per_frame > code.mother_length().div_ceil(design.datapath.p) {
            "the pattern's repeated bits are copied".to_owned()
        } else {
            format!(
                "the core works through the mother length N = {} to send E = {} bits",
                code.mother_length(),
                now.codeword_bits
            )
        };
        let faster = faster(encoder, width, number);
        let remedy = match &faster {
            Some(faster) => format!(
                "{}--parallel {} would give {} Mb/s of coded bits",
                if design.settings.core == Core::Paper {
                    "--core lanes "
                } else {
                    ""
                },
                faster.design().datapath.p,
                rounded(Throughput::of(&**faster, number).coded_mbps)
            ),
            None => "this encoder has no faster core".to_owned(),
        };
        let whose = match design.code_count() > 1 {
            true => format!(" of code {number}"),
            false => String::new(),
        };
        Some(Self {
            better_parallel: faster.map(|faster| faster.design().datapath.p),
            note: format!(
                "the {width}-bit output bus is busy in only {} of the {} cycles of a frame{whose}, because {cause}; {remedy}",
                now.codeword_bits.div_ceil(width),
                now.clocks_per_frame
            ),
        })
    }
}

/// The code whose frames use the bus least, if they leave it idle in more than a tenth of the cycles.
fn most_limited_code(encoder: &dyn Encoder, width: usize) -> Option<usize> {
    let busy = |code: &Throughput| {
        code.codeword_bits.div_ceil(width) as f64 / code.clocks_per_frame as f64
    };
    let codes = Throughput::of_each_code(encoder);
    let shares = codes.iter().map(busy).enumerate();
    let (number, share) = shares.min_by(|one, other| one.1.total_cmp(&other.1))?;
    (share < 0.9).then_some(number)
}

/// Widens the core until it keeps the bus busy. Each width is elaborated, so the advice is one that works.
fn faster(encoder: &dyn Encoder, width: usize, number: usize) -> Option<Box<dyn Encoder>> {
    let (design, coding) = (encoder.design(), encoder.coding());
    let widened = |p: usize| {
        let settings = Settings {
            core: Core::Lanes,
            parallel: p,
            ..design.settings.clone()
        };
        encoder::elaborate(&coding, &settings.into()).ok()
    };
    // A core of less than half the bus's width cannot keep up, so the search starts there if the encoder allows it.
    let (next, half) = (
        2 * design.datapath.p,
        width.min(Settings::widest(design.datapath.n())) / 2,
    );
    let first = if half > next && widened(half).is_some() {
        half
    } else {
        next
    };
    let cycles = |encoder: &dyn Encoder| encoder.design().cycles_per_frame(number);
    let mut best: Option<Box<dyn Encoder>> = None;
    for wider in std::iter::successors(Some(first), |p| Some(2 * p)).map_while(widened) {
        if most_limited_code(&*wider, width).is_none() {
            return Some(wider);
        }
        if cycles(&*wider) < cycles(best.as_deref().unwrap_or(encoder)) {
            best = Some(wider);
        }
    }
    best
}
