//! The rules that hardware options must keep, among themselves and with the codes.

use polargen_codes::code::Code;
use polargen_codes::error::{Result, refuse};
use polargen_files::frames::BitOrder;

use super::several;
use crate::design::hardware::{Core, Hardware, Input, Order};
use crate::design::top::CONTROL;
use crate::design::verilog::name::ModuleName;

const SEVERAL: &str = "a list of codes (--k, --shorten-to or several sets)";
const MAX_PARALLEL: usize = 1024;
const MAX_UNROLLED: usize = 8192;
const BUS_WIDTHS: std::ops::RangeInclusive<usize> = 8..=512;
const CLOCK_MHZ: std::ops::RangeInclusive<f64> = 0.001..=10_000.0;

/// Gives a piece of advice back if the options that it leads to would be accepted, and otherwise nothing.
type Offer<'a> = &'a dyn Fn(Hardware, &str) -> String;

impl Hardware {
    /// Checks the options against the codes, without elaborating a design.
    pub(crate) fn check(&self, codes: &[Code]) -> Result<()> {
        ModuleName::new(&self.name)?;
        options(codes, self).map(drop)
    }

    /// The greatest `--parallel` of the `lanes` core for a code of length `n`.
    pub(crate) fn widest(n: usize) -> usize {
        n.min(MAX_PARALLEL)
    }
}

/// Gives the width and the order of the words, which other options may settle.
pub(super) fn options(codes: &[Code], hardware: &Hardware) -> Result<(usize, Order)> {
    several::check(codes)?;
    let offer =
        |changed: Hardware, advice: &str| match rules(codes, &changed, &|_, _| String::new()) {
            Ok(_) => advice.to_owned(),
            Err(_) => String::new(),
        };
    rules(codes, hardware, &offer)
}

fn rules(codes: &[Code], hardware: &Hardware, offer: Offer) -> Result<(usize, Order)> {
    let order = link(codes, hardware, offer)?;
    let longest = codes
        .iter()
        .max_by_key(|code| code.n())
        .unwrap_or(&codes[0]);
    let p = match hardware.core {
        Core::Unrolled => unrolled(codes, hardware, offer)?,
        Core::Paper if !(1..=2).contains(&hardware.parallel.value) => refuse!(
            "--core paper takes --parallel 1 or 2, not {}{}",
            hardware.parallel.value,
            offer(
                hardware.clone().core(Core::Lanes),
                "; use --core lanes for more"
            )
        ),
        _ => width(longest, hardware.parallel.value)?,
    };
    datapath(longest, hardware, offer)?;
    Ok((p, order))
}

/// The rules of the 5G NR chain. Gives the width.
pub(super) fn nr(hardware: &Hardware) -> Result<usize> {
    let (p, order) = (hardware.parallel.value, hardware.order);
    let conflicts = [
        (
            hardware.core != Core::Lanes,
            "another core",
            "it is built on --core lanes",
        ),
        (
            hardware.runtime_code,
            "--runtime-code",
            "the control word chooses the code",
        ),
        (
            hardware.input_form() != Input::Packed,
            "--input aligned",
            "it takes the payload alone, as --input packed does",
        ),
        (
            order.is_by_user && order.value != Order::Ascending,
            "--order descending",
            "it takes bit 0 first, as --order ascending does",
        ),
        (hardware.emit_u, "--emit-u", "u is not rate-matched"),
        (
            hardware.no_backpressure,
            "--no-backpressure",
            "it must hold the source back",
        ),
    ];
    if let Some((_, option, reason)) = conflicts.into_iter().find(|conflict| conflict.0) {
        refuse!(
            "the 5G NR chain cannot be used with {option}, because {reason}; remove that option"
        );
    }
    if !(1..=2).contains(&p) {
        let advice = match hardware.bus_width {
            Some(_) => "",
            None => "; for wider ports, add --bus-width",
        };
        refuse!("the 5G NR chain takes --parallel 1 or 2, not {p}{advice}");
    }
    if hardware.name.starts_with(CONTROL) {
        refuse!(
            "--name {0} is kept for a port of the module; try polar_{0}",
            hardware.name
        );
    }
    bus(hardware)?;
    clock(hardware)?;
    Ok(p)
}

fn bus(hardware: &Hardware) -> Result<()> {
    match hardware.bus_width {
        Some(width) if !BUS_WIDTHS.contains(&width) || !width.is_power_of_two() => {
            refuse!(
                "--bus-width {width} is not allowed; it is a power of two from {} to {}",
                BUS_WIDTHS.start(),
                BUS_WIDTHS.end()
            )
        }
        None if hardware.bit_order != BitOrder::default() => {
            refuse!("{}", BitOrder::NEEDS_A_BUS)
        }
        _ => Ok(()),
    }
}

fn clock(hardware: &Hardware) -> Result<()> {
    if !CLOCK_MHZ.contains(&hardware.clock_mhz) {
        refuse!(
            "--clock-mhz {} is out of range; give the clock in MHz, from {} to {}",
            hardware.clock_mhz,
            CLOCK_MHZ.start(),
            CLOCK_MHZ.end()
        );
    }
    Ok(())
}

/// The rules of a CRC, shortening, several codes and byte streams.
fn link(codes: &[Code], hardware: &Hardware, offer: Offer) -> Result<Order> {
    bus(hardware)?;
    let first_given = |options: &[(&'static str, bool)]| {
        options
            .iter()
            .find(|option| option.1)
            .map(|option| option.0)
    };
    let ascends = first_given(&[
        ("--crc", codes[0].crc().is_some()),
        ("--bus-width", hardware.bus_width.is_some()),
    ]);
    let packs = ascends.or((codes.len() > 1).then_some(SEVERAL));
    let fixes = packs.or(codes[0].is_shortened().then_some("--shorten-to"));

    if let Some(option) = fixes.filter(|_| hardware.runtime_code) {
        refuse!(
            "--runtime-code takes each frame's code from the stream, but {option} needs a fixed one; use only one of them"
        );
    }
    if let Some(option) = packs.filter(|_| hardware.input_form() == Input::Aligned) {
        refuse!(
            "{option} needs --input packed, as it takes the message alone{}",
            offer(
                hardware.clone().input(Input::Packed),
                "; give that in place of --input aligned"
            )
        );
    }
    match (ascends, hardware.order) {
        (Some(option), order) if order.is_by_user && order.value == Order::Descending => {
            refuse!(
                "{option} needs --order ascending, as it takes bit 0 first; give that in place of --order descending"
            )
        }
        (Some(_), _) => Ok(Order::Ascending),
        (None, order) => Ok(order.value),
    }
}

/// Gives the width, which is N.
fn unrolled(codes: &[Code], hardware: &Hardware, offer: Offer) -> Result<usize> {
    let lanes = |advice: &str| offer(hardware.clone().core(Core::Lanes), advice);
    let (n, given) = (codes[0].n(), hardware.parallel);
    if codes.len() > 1 || hardware.runtime_code {
        let option = if hardware.runtime_code {
            "--runtime-code"
        } else {
            SEVERAL
        };
        refuse!(
            "--core unrolled is the network of one fixed code, so it cannot take {option}{}",
            lanes("; use --core lanes")
        );
    }
    if n > MAX_UNROLLED {
        refuse!(
            "--core unrolled takes N up to {MAX_UNROLLED}, not {n}{}",
            lanes(&format!(
                "; use --core lanes, with --parallel up to {MAX_PARALLEL}"
            ))
        );
    }
    if given.is_by_user && given.value != n {
        refuse!(
            "--core unrolled takes all {n} bits in a clock, but --parallel is {}; leave that out{}",
            given.value,
            lanes(", or use --core lanes")
        );
    }
    if hardware.no_backpressure && hardware.bus_width.is_some() {
        refuse!(
            "--bus-width must hold the source back while a codeword leaves, which --no-backpressure forbids; use only one of them"
        );
    }
    Ok(n)
}

fn width(code: &Code, p: usize) -> Result<usize> {
    let widest = Hardware::widest(code.n());
    if !(1..=widest).contains(&p) {
        refuse!(
            "--parallel {p} is out of range; at N = {} it is a power of two from 1 to {widest}",
            code.n()
        );
    }
    if !p.is_power_of_two() {
        let above = p.next_power_of_two();
        refuse!(
            "--parallel {p} is not a power of two; the nearest widths are {} and {above}",
            above / 2
        );
    }
    Ok(p)
}

fn datapath(code: &Code, hardware: &Hardware, offer: Offer) -> Result<()> {
    if hardware.no_backpressure && hardware.core != Core::Unrolled {
        refuse!(
            "--no-backpressure cannot be used with this core, which must hold the source back; leave it out{}",
            offer(
                hardware.clone().core(Core::Unrolled),
                ", or use --core unrolled"
            )
        );
    }
    clock(hardware)?;
    if hardware.runtime_code && hardware.input_form() == Input::Packed {
        refuse!(
            "--runtime-code cannot take --input packed, because placing packed bits needs a \
             fixed code; leave --input out"
        );
    }
    if hardware.runtime_code && hardware.order.value == Order::Ascending {
        refuse!(
            "--runtime-code needs --order descending, because the buffers of ascending order \
             need frames of one length"
        );
    }
    match hardware.core {
        Core::Lanes | Core::Unrolled | Core::Paper => Ok(()),
        Core::TwoPass => two_pass(code, hardware),
    }
}

fn two_pass(code: &Code, hardware: &Hardware) -> Result<()> {
    let plain = code.is_systematic()
        && hardware.input_form() == Input::Aligned
        && !(hardware.emit_u || hardware.runtime_code || code.frozen_values().contains(&true));
    if !plain {
        refuse!(
            "--core two-pass is a baseline for a fixed systematic code with --input aligned, \
             zero frozen values and no --emit-u; use --core lanes"
        );
    }
    if let Some(index) = gap_in_domination(code.mask()) {
        refuse!(
            "--core two-pass needs a domination-contiguous set, but frozen index {index} lies \
             between two information indices; use --core lanes"
        );
    }
    Ok(())
}

/// Finds a frozen index that has all the one-bits of one information index, and only one-bits of
/// another.
fn gap_in_domination(mask: &[bool]) -> Option<usize> {
    let (mut above_one, mut below_one) = (mask.to_vec(), mask.to_vec());
    for bit in (0..mask.len().ilog2()).map(|layer| 1 << layer) {
        for index in (0..mask.len()).filter(|index| index & bit != 0) {
            above_one[index] |= above_one[index ^ bit];
            below_one[index ^ bit] |= below_one[index];
        }
    }
    (0..mask.len()).find(|&index| !mask[index] && above_one[index] && below_one[index])
}
