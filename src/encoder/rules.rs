//! The rules for the hardware options that several kinds of encoder share.

use std::ops::RangeInclusive;

use polargen_codes::code::Code;
use polargen_codes::error::{Result, refuse};
use polargen_files::frames::BitOrder;

use super::several;
use crate::options::{Core, Given, ModuleName, Settings, flag};

pub(super) const SEVERAL: &str = "a list of codes (--k, --shorten-to or several sets)";
const BUS_WIDTHS: RangeInclusive<usize> = 8..=512;
const ID_BITS: RangeInclusive<usize> = 1..=32;
const CLOCK_MHZ: RangeInclusive<f64> = 0.001..=10_000.0;

/// Returns a piece of advice if the options would be accepted after the given change, and otherwise an empty string.
pub(super) type Offer<'a> = &'a dyn Fn(fn(&mut Given), &str) -> String;

/// The rules of one kind of encoder. They give the settings, with whatever the codes and the other options imply.
type Rules = fn(&[Code], &Given, Offer) -> Result<Settings>;

pub(super) fn apply(rules: Rules, codes: &[Code], options: &Given) -> Result<Settings> {
    check_ports(&options.or_defaults())?;
    several::check(codes)?;
    let offer = |change: fn(&mut Given), advice: &str| {
        let mut changed = options.clone();
        change(&mut changed);
        rules(codes, &changed, &|_, _| String::new()).map_or(String::new(), |_| advice.to_owned())
    };
    rules(codes, options, &offer)
}

/// The rules for the name, the bus, the tags and the clock, which hold for every encoder.
pub(super) fn check_ports(settings: &Settings) -> Result<()> {
    ModuleName::new(&settings.name)?;
    match settings.bus_width {
        Some(width) if !BUS_WIDTHS.contains(&width) || !width.is_power_of_two() => refuse!(
            "--bus-width {width} is not allowed; it must be a power of two from {} to {}",
            BUS_WIDTHS.start(),
            BUS_WIDTHS.end()
        ),
        None if settings.bit_order != BitOrder::default() => refuse!("{}", BitOrder::NEEDS_A_BUS),
        _ => {}
    }
    if let Some(width) = settings.id_bits.filter(|width| !ID_BITS.contains(width)) {
        refuse!(
            "--id-bits {width} is out of range; a tag has from {} to {} bits",
            ID_BITS.start(),
            ID_BITS.end()
        );
    }
    if !CLOCK_MHZ.contains(&settings.clock_mhz) {
        refuse!(
            "--clock-mhz {} is out of range; give the clock in MHz, from {} to {}",
            settings.clock_mhz,
            CLOCK_MHZ.start(),
            CLOCK_MHZ.end()
        );
    }
    Ok(())
}

/// The rules of the cores that encode a row per cycle, for a longest mother length of `n`.
pub(super) fn check_row_core(n: usize, settings: &Settings, offer: Offer) -> Result<()> {
    let (p, widest) = (settings.parallel, Settings::widest(n));
    if settings.core == Core::Paper && !(1..=2).contains(&p) {
        refuse!(
            "--core paper takes --parallel 1 or 2, not {p}{}",
            offer(
                |options| options.core = Some(Core::Lanes),
                "; use --core lanes for more"
            )
        );
    }
    if !(1..=widest).contains(&p) {
        refuse!(
            "--parallel {p} is out of range; at N = {n} it must be a power of two from 1 to {widest}"
        );
    }
    if !p.is_power_of_two() {
        let above = p.next_power_of_two();
        refuse!(
            "--parallel {p} is not a power of two; the nearest widths are {} and {above}",
            above / 2
        );
    }
    if settings.no_backpressure {
        refuse!(
            "--no-backpressure cannot be used with this core, which must be able to stall the source; remove it{}",
            offer(
                |options| options.core = Some(Core::Unrolled),
                ", or use --core unrolled"
            )
        );
    }
    Ok(())
}

pub(super) fn refuse_unrolled<T>(option: &str, offer: Offer) -> Result<T> {
    refuse!(
        "--core unrolled is a network for one fixed code, so it cannot be used with {option}{}",
        offer(
            |options| options.core = Some(Core::Lanes),
            "; use --core lanes"
        )
    )
}

pub(super) fn refuse_two_pass<T>() -> Result<T> {
    refuse!(
        "--core two-pass is a baseline for a fixed systematic code with --input aligned, \
         zero frozen values and no --emit-u; use --core lanes"
    )
}

/// Refuses every option that is set and that this `kind` of encoder does not list in `built`, beside those that all
/// kinds have. So a new option is never ignored in silence by a kind that has no stage for it.
pub(super) fn refuse_others(settings: &Settings, built: &[&str], kind: &str) -> Result<()> {
    let is_built = |key: &&str| {
        built.contains(key) || ["parallel", "id_bits", "target", "clock_mhz", "name"].contains(key)
    };
    let mut keys = settings.changes().into_iter().map(|change| change.0);
    match keys.find(|key| !is_built(key)) {
        Some(key) => refuse!(
            "{kind} cannot be used with {}; remove that option",
            flag(key)
        ),
        None => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_that_a_kind_does_not_list_is_refused_by_name() {
        let settings = Settings {
            parallel: 2,
            emit_u: true,
            ..Settings::default()
        };
        assert!(refuse_others(&settings, &["emit_u"], "this").is_ok());
        let error = refuse_others(&settings, &["bus_width"], "this").unwrap_err();
        assert_eq!(
            error.to_string(),
            "this cannot be used with --emit-u; remove that option"
        );
    }
}
