//! The rules that the hardware options must satisfy for fixed codes.

use polargen_codes::code::Code;
use polargen_codes::error::{Result, refuse};

use crate::encoder::rules::{self, Offer, SEVERAL};
use crate::encoder::wording;
use crate::options::{Core, Given, Input, Order, Settings, given_flags};

const LONGEST_UNROLLED: usize = 8192;
/// Simulators limit the width of a vector.
const WIDEST_UNROLLED: usize = 4 * LONGEST_UNROLLED;

pub(in crate::encoder) fn rules(codes: &[Code], options: &Given, offer: Offer) -> Result<Settings> {
    let mut settings = options.or_defaults();
    let needs_ascending = given_flags([
        ("--crc", codes[0].crc().is_some()),
        ("--bus-width", settings.bus_width.is_some()),
    ])
    .next();
    let needs_packed = needs_ascending.or((codes.len() > 1).then_some(SEVERAL));
    if let Some(option) = needs_packed.filter(|_| settings.input == Input::Aligned) {
        refuse!(
            "{option} needs --input packed, because it takes only the message bits{}",
            offer(
                |options| options.input = Some(Input::Packed),
                "; give that in place of --input aligned"
            )
        );
    }
    if let Some(option) = needs_ascending {
        if options.order == Some(Order::Descending) {
            refuse!(
                "{option} needs --order ascending, because it takes bit 0 first; give that in place of --order descending"
            );
        }
        settings.order = Order::Ascending;
    }
    if codes.iter().any(|code| code.pattern().is_some()) {
        if options.order == Some(Order::Descending) {
            refuse!(
                "--pattern needs --order ascending, because it lists the bits in the order of sending; \
                 give that in place of --order descending"
            );
        }
        settings.order = Order::Ascending;
    }
    if let Some(option) = wording::rearranging_option(codes).filter(|_| settings.emit_u) {
        refuse!(
            "--emit-u cannot be used with {option}, because the words of u would no longer match those of the codeword; \
             remove --emit-u, and take u from `polargen encode --emit u`"
        );
    }

    let longest = codes.iter().map(Code::n).max().unwrap_or_default();
    if settings.core == Core::Unrolled {
        check_unrolled(codes, options, offer)?;
        settings.parallel = longest;
    } else {
        rules::check_row_core(longest, &settings, offer)?;
    }
    if settings.core == Core::TwoPass {
        check_two_pass(&codes[0], &settings)?;
    }
    Ok(settings)
}

fn check_unrolled(codes: &[Code], options: &Given, offer: Offer) -> Result<()> {
    let (n, lanes) = (codes[0].n(), |advice: &str| {
        offer(|options| options.core = Some(Core::Lanes), advice)
    });
    if codes.len() > 1 {
        return rules::refuse_unrolled(SEVERAL, offer);
    }
    if n > LONGEST_UNROLLED {
        refuse!(
            "--core unrolled takes N up to {LONGEST_UNROLLED}, not {n}{}",
            lanes(&format!(
                "; use --core lanes, with --parallel up to {}",
                Settings::widest(n)
            ))
        );
    }
    if codes[0].codeword_bits() > WIDEST_UNROLLED {
        refuse!(
            "--core unrolled sends up to {WIDEST_UNROLLED} bits in a beat, but --pattern has {}{}",
            codes[0].codeword_bits(),
            lanes("; use --core lanes")
        );
    }
    if let Some(p) = options.parallel.filter(|&p| p != n) {
        refuse!(
            "--core unrolled takes all {n} bits in one cycle, but --parallel is {p}; remove that option{}",
            lanes(", or use --core lanes")
        );
    }
    if options.no_backpressure == Some(true) && options.bus_width.is_some() {
        refuse!(
            "--bus-width cannot be used with --no-backpressure, because the source must wait while a codeword leaves; \
             remove one of them"
        );
    }
    Ok(())
}

fn check_two_pass(code: &Code, settings: &Settings) -> Result<()> {
    let has_frozen_values = code.frozen_values().contains(&true);
    if !code.is_systematic()
        || settings.input != Input::Aligned
        || settings.emit_u
        || has_frozen_values
    {
        return rules::refuse_two_pass();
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
