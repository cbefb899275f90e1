//! The throughput of a design at its clock, and what keeps a wide bus from being used in full.

use serde::Serialize;

use crate::design::Design;
use crate::design::hardware::{Core, Hardware};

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
    /// The rates of code `number`. For 5G NR, code 0 is the datasheet's worked frame.
    pub(super) fn of(design: &Design, number: usize) -> Self {
        let code = &design.codes[number];
        let (message_bits, codeword_bits) = match number {
            0 => (design.message_bits(), design.codeword_bits()),
            _ => (code.message_bits(), code.codeword_bits()),
        };
        let clocks_per_frame = design.clocks_per_frame(number);
        let rate = |bits: usize| design.hardware.clock_mhz * bits as f64 / clocks_per_frame as f64;
        Self {
            message_bits,
            codeword_bits,
            clocks_per_frame,
            coded_mbps: rate(codeword_bits),
            message_mbps: rate(message_bits),
        }
    }

    pub(super) fn of_each_code(design: &Design) -> Vec<Self> {
        let numbers = 0..design.codes.len();
        numbers.map(|number| Self::of(design, number)).collect()
    }
}

/// The throughput in words, as a range if the codes differ.
pub(super) fn summary(design: &Design) -> String {
    let codes = Throughput::of_each_code(design);
    let range = |rate: fn(&Throughput) -> f64| {
        let least = rounded(codes.iter().map(rate).fold(f64::INFINITY, f64::min));
        let most = rounded(codes.iter().map(rate).fold(0.0, f64::max));
        if least == most {
            most
        } else {
            format!("{least} to {most}")
        }
    };
    let scope = match (&design.nr, design.runtime_code) {
        (Some(_), _) => ", if that frame is repeated",
        (None, true) => ", for that code",
        (None, false) => "",
    };
    format!(
        "{} Mb/s of coded bits and {} Mb/s of message bits at {} MHz{scope}",
        range(|code| code.coded_mbps),
        range(|code| code.message_mbps),
        design.hardware.clock_mhz
    )
}

/// A rate with three significant digits, or with all that stand before the point.
fn rounded(rate: f64) -> String {
    let decimals = (2.0 - rate.log10().floor()).max(0.0);
    format!("{rate:.*}", decimals as usize)
}

/// A core that leaves the output bus idle in more than a tenth of the cycles.
pub(super) struct Bottleneck {
    /// The least `--parallel` that keeps the bus busy, or else the one that comes closest, if any is faster.
    pub(super) better_parallel: Option<usize>,
    pub(super) note: String,
}

impl Bottleneck {
    pub(super) fn of(design: &Design) -> Option<Self> {
        let width = design.hardware.bus_width?;
        let number = most_held_back(design, width)?;
        let (code, now) = (&design.codes[number], Throughput::of(design, number));
        let cause = if design.p < width || design.nr.is_some() {
            format!("the core is narrower than the bus, at P = {}", design.p)
        } else {
            format!(
                "the core works through the mother length N = {} to send E = {} bits",
                code.n(),
                now.codeword_bits
            )
        };
        let faster = faster(design, width, number);
        let remedy = match &faster {
            Some(faster) => format!(
                "{}--parallel {} would give {} Mb/s of coded bits",
                if design.hardware.core == Core::Paper {
                    "--core lanes "
                } else {
                    ""
                },
                faster.p,
                rounded(Throughput::of(faster, number).coded_mbps)
            ),
            None => "this encoder has no faster core".to_owned(),
        };
        let whose = match design.several {
            true => format!(" of code {number}"),
            false => String::new(),
        };
        Some(Self {
            better_parallel: faster.map(|faster| faster.p),
            note: format!(
                "the {width}-bit output bus is busy in only {} of the {} cycles of a frame{whose}, because {cause}; {remedy}",
                now.codeword_bits.div_ceil(width),
                now.clocks_per_frame
            ),
        })
    }
}

/// The code whose frames use the bus least, if they leave it idle in more than a tenth of the cycles.
fn most_held_back(design: &Design, width: usize) -> Option<usize> {
    let busy = |code: &Throughput| {
        code.codeword_bits.div_ceil(width) as f64 / code.clocks_per_frame as f64
    };
    let codes = Throughput::of_each_code(design);
    let shares = codes.iter().map(busy).enumerate();
    let (number, share) = shares.min_by(|one, other| one.1.total_cmp(&other.1))?;
    (share < 0.9).then_some(number)
}

/// Widens the core until it keeps the bus busy. Each width is elaborated, so the advice is one that works.
fn faster(design: &Design, width: usize, number: usize) -> Option<Design> {
    let widened = |p: usize| {
        let hardware = design.hardware.clone().core(Core::Lanes).parallel(p);
        match &design.nr {
            Some(nr) => Design::of_nr(&nr.channels, &hardware),
            None => Design::new(&design.codes, &hardware),
        }
    };
    // A core of less than half the bus's width cannot keep up, so the search starts there if it may.
    let first = match design.nr {
        Some(_) => 2 * design.p,
        None => (2 * design.p).max(width.min(Hardware::widest(design.rows * design.p)) / 2),
    };
    let widths = std::iter::successors(Some(first), |p| Some(2 * p));
    let mut best: Option<Design> = None;
    for wider in widths.map_while(|p| widened(p).ok()) {
        let keeps_up = most_held_back(&wider, width).is_none();
        if keeps_up
            || wider.clocks_per_frame(number)
                < best.as_ref().unwrap_or(design).clocks_per_frame(number)
        {
            best = Some(wider);
        }
        if keeps_up {
            break;
        }
    }
    best
}
