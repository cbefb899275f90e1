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

/// The polynomials of links whose source code has them in reflected form.
const LINKS: [(&str, u64); 2] = [
    ("Rattlegram", 0x1_05EC_76F1),
    ("the aicodix modem", 0x1_A833_982B),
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
            let advice =
                other_notation(polynomial).map_or(String::new(), |advice| format!("; {advice}"));
            refuse!(
                "--crc {polynomial:#X} is out of range; give a polynomial of degree {} to {} with its \
                 leading term, such as 0x11021{advice}",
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
        let (degree, is_even) = (self.degree(), self.polynomial.is_multiple_of(2));
        let advice = other_notation(self.polynomial).or_else(|| {
            // Both of these notations have as many bits as the CRC, and the highest is set.
            let width = degree as u32 + 1;
            (is_even && DEGREES.contains(&width)).then(|| {
                format!(
                    "if it is reflected, give {:#X}, and if it is in Koopman's notation, give {:#X}",
                    1 << width | reflected(self.polynomial, width),
                    self.polynomial << 1 | 1
                )
            })
        });
        let constant = if is_even { " and no constant term" } else { "" };
        let advice = advice.or(is_even.then(|| "no usual CRC lacks that term".to_owned()))?;
        Some(format!(
            "--crc {self} has degree {degree}{constant}; {advice}"
        ))
    }
}

/// The low `width` bits of `value`, in the opposite order.
fn reflected(value: u64, width: u32) -> u64 {
    value.reverse_bits() >> (u64::BITS - width)
}

/// What to give instead, if `value` is a known polynomial in another notation, or a name without its `crc`.
fn other_notation(value: u64) -> Option<String> {
    if NAMES.iter().any(|&(_, polynomial)| polynomial == value) {
        return None;
    }
    let digits = format!("{value:x}");
    let known = NAMES.iter().find_map(|&(name, whole)| {
        let lead = 1 << whole.ilog2();
        let mirrored = reflected(whole, whole.ilog2());
        let notation = match value {
            _ if name.strip_prefix("crc") == Some(&digits) => "by its short name, as in MATLAB",
            _ if value == whole ^ lead => "without its leading term",
            _ if value == mirrored || value == mirrored | lead => "in reflected form",
            _ if value == whole >> 1 => "in Koopman's notation",
            _ => return None,
        };
        Some(format!(
            "if you mean {name} {notation}, give --crc {name} or --crc {whole:#X}"
        ))
    });
    let link = LINKS
        .iter()
        .find(|&&(_, whole)| reflected(whole, whole.ilog2()) == value);
    let link = link.map(|(link, whole)| {
        format!("if you mean the reflected CRC of {link}, give --crc {whole:#X}")
    });
    let advice = Vec::from_iter(
        known
            .into_iter()
            .chain(link)
            .chain(binary_notation(&digits)),
    );
    (!advice.is_empty()).then(|| advice.join("; "))
}

/// What to give instead, if these digits are a polynomial in binary, with or without `0b`.
fn binary_notation(digits: &str) -> Option<String> {
    let digits = digits.trim_start_matches('0');
    let polynomial = u64::from_str_radix(digits.strip_prefix('b').unwrap_or(digits), 2).ok()?;
    let name = NAMES.iter().find(|&&(_, whole)| whole == polynomial);
    let name = name.map_or(String::new(), |(name, _)| format!(" or --crc {name}"));
    DEGREES.contains(&polynomial.checked_ilog2()?).then(|| {
        format!("its digits are read as hexadecimal, so if they are binary, give --crc {polynomial:#X}{name}")
    })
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
        let polynomial = named
            .map(|&(_, polynomial)| polynomial)
            .or(hexadecimal(text));
        if let Some(polynomial) = polynomial {
            return Self::new(polynomial);
        }
        match binary_notation(&plain(text)) {
            Some(advice) => refuse!("--crc {text} is out of range; {advice}"),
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
