//! The rules for the codes that share one encoder.

use polargen_codes::code::pattern::MAX_PATTERN;
use polargen_codes::code::{Code, Length};
use polargen_codes::error::{Result, refuse};

pub(crate) const MAX_CODES: usize = 64;
/// The code table holds every row of every code.
const MAX_TOTAL_LENGTH: usize = 4 * Length::MAX;

pub(crate) fn check(codes: &[Code]) -> Result<()> {
    check_count(codes.len())?;
    let first = &codes[0];
    if let Some(number) = codes
        .iter()
        .position(|code| code.is_systematic() != first.is_systematic())
    {
        refuse!("code {number} and code 0 share a core, so both must be systematic, or neither");
    }
    if let Some(number) = codes.iter().position(|code| code.crc() != first.crc()) {
        refuse!(
            "code {number} and code 0 share a CRC stage, so they must have the same CRC, or none"
        );
    }
    check_total_length(codes.iter().map(Code::n))?;
    let positions: usize = codes.iter().filter_map(Code::pattern).map(<[_]>::len).sum();
    if positions > MAX_PATTERN {
        refuse!(
            "the patterns of the codes have {positions} positions in all, and the limit is {MAX_PATTERN}; \
             give fewer codes or shorter patterns"
        );
    }
    let k: usize = codes.iter().map(Code::k).sum();
    if k > Length::MAX {
        refuse!(
            "the codes have K = {k} in all, and the limit is {}; give fewer or smaller codes",
            Length::MAX
        );
    }
    Ok(())
}

/// Checks the sum of the codes' mother lengths.
pub(crate) fn check_total_length(lengths: impl Iterator<Item = usize>) -> Result<()> {
    let n: usize = lengths.sum();
    if n > MAX_TOTAL_LENGTH {
        refuse!(
            "the codes have N = {n} in all, and the limit is {MAX_TOTAL_LENGTH}; give fewer or shorter codes"
        );
    }
    Ok(())
}

pub(crate) fn check_count(count: usize) -> Result<()> {
    if !(1..=MAX_CODES).contains(&count) {
        refuse!("{count} codes were given; an encoder takes from 1 to {MAX_CODES}");
    }
    Ok(())
}
