//! The cyclic redundancy check that follows a message.

use std::ops::RangeInclusive;
use std::str::FromStr;

use crate::error::{Error, Result, refuse};

const DEGREES: RangeInclusive<u32> = 3..=32;

/// The common polynomials. The first six are those of 5G NR, in 3GPP TS 38.212, section 5.1.
const NAMES: [(&str, u64); 11] = [
    ("crc6", 0x61),
    ("crc11", 0xE21),
    ("crc16", 0x1_1021),
    ("crc24a", 0x186_4CFB),
    ("crc24b", 0x180_0063),
    ("crc24c", 0x1B2_B117),
    ("crc8-atm", 0x107),
    ("crc8-lte", 0x19B),
    ("crc16-ibm", 0x1_8005),
    ("crc32", 0x1_04C1_1DB7),
    ("crc32c", 0x1_1EDC_6F41),
];

/// A CRC with no reflection: message bit 0 enters first, and the highest coefficient leaves first.
///
/// It also parses from what `--crc` takes: a polynomial in hexadecimal, or a name such as `crc24c`.
///
/// ```
/// let crc = polargen::Crc::new(0x11021)?.init(0xFFFF)?;
/// assert_eq!(crc.degree(), 16);
/// assert_eq!(crc, "crc16".parse::<polargen::Crc>()?.init(0xFFFF)?);
/// # Ok::<(), polargen::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crc {
    pub(crate) polynomial: u64,
    pub(crate) init: u64,
    pub(crate) xor: u64,
}

impl Crc {
    /// The CRC of this polynomial, with its leading term, of degree 3 to 32. It starts at 0.
    pub fn new(polynomial: u64) -> Result<Self> {
        if !polynomial
            .checked_ilog2()
            .is_some_and(|degree| DEGREES.contains(&degree))
        {
            refuse!(
                "--crc {polynomial:#X} is out of range; give a polynomial of degree {} to {} with its \
                 leading term, such as 0x11021",
                DEGREES.start(),
                DEGREES.end()
            );
        }
        Ok(Self::plain(polynomial))
    }

    /// The same, for a polynomial that is known to be in range.
    pub(crate) const fn plain(polynomial: u64) -> Self {
        Self {
            polynomial,
            init: 0,
            xor: 0,
        }
    }

    /// The CRC of a message that has as many ones before it as there are check bits.
    pub(crate) fn after_ones(self) -> Self {
        let init = self.advance(self.init, vec![true; self.degree()]);
        Self { init, ..self }
    }

    /// Sets the register's start value, with the highest coefficient at the top.
    pub fn init(self, init: u64) -> Result<Self> {
        self.check("--crc-init", init)?;
        Ok(Self { init, ..self })
    }

    /// Sets the value that is XORed onto the result.
    pub fn xor(self, xor: u64) -> Result<Self> {
        self.check("--crc-xor", xor)?;
        Ok(Self { xor, ..self })
    }

    /// The number of check bits.
    pub fn degree(self) -> usize {
        self.polynomial.ilog2() as usize
    }

    fn check(self, option: &str, value: u64) -> Result<()> {
        if value >> self.degree() != 0 {
            refuse!(
                "{option} {value:#X} does not fit the {} bits of --crc {self}",
                self.degree()
            );
        }
        Ok(())
    }

    /// The register after `bits` have entered it, from `start`.
    pub(crate) fn advance(self, start: u64, bits: impl IntoIterator<Item = bool>) -> u64 {
        bits.into_iter().fold(start, |register, bit| {
            let shifted = (register << 1) ^ (u64::from(bit) << self.degree());
            shifted ^ ((shifted >> self.degree()) * self.polynomial)
        })
    }

    /// The check bits of a message, in the order in which they follow it.
    pub(crate) fn of(self, message: &[bool]) -> impl Iterator<Item = bool> + use<> {
        let result = self.advance(self.init, message.iter().copied()) ^ self.xor;
        (0..self.degree())
            .rev()
            .map(move |power| result >> power & 1 == 1)
    }

    /// The check bits of a message of `bits` zeros. A CRC is affine, so this is all that the start value and the
    /// final XOR add.
    pub(crate) fn of_zeros(self, bits: usize) -> impl Iterator<Item = bool> + use<> {
        self.of(&vec![false; bits])
    }

    /// A warning if the polynomial looks as if it were written in another notation.
    pub(crate) fn doubt(self) -> Option<String> {
        let lacks_lead =
            |&&(_, whole): &&(&str, u64)| whole ^ (1 << whole.ilog2()) == self.polynomial;
        match NAMES.iter().find(lacks_lead) {
            Some((name, whole)) => Some(format!(
                "--crc {self} has degree {}; for {name}, give its leading term too: {whole:#X}",
                self.degree()
            )),
            None => self.polynomial.is_multiple_of(2).then(|| {
                format!("--crc {self} has no constant term, unlike any usual CRC; is it reflected, or in Koopman's notation?")
            }),
        }
    }
}

/// The polynomial, in hexadecimal.
impl std::fmt::Display for Crc {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:#X}", self.polynomial)
    }
}

impl FromStr for Crc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let plain = |name: &str| name.replace(['-', '_'], "").to_lowercase();
        let named = NAMES.iter().find(|(name, _)| plain(name) == plain(text));
        match named
            .map(|&(_, polynomial)| polynomial)
            .or(hexadecimal(text))
        {
            Some(polynomial) => Self::new(polynomial),
            None => refuse!(
                "--crc {text:?} is neither a polynomial in hexadecimal, such as 0x11021, nor one of {}",
                NAMES.map(|(name, _)| name).join(", ")
            ),
        }
    }
}

/// A number in hexadecimal, with or without `0x`.
pub(crate) fn hexadecimal(text: &str) -> Option<u64> {
    let digits = text
        .strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .unwrap_or(text);
    u64::from_str_radix(&digits.replace('_', ""), 16).ok()
}
