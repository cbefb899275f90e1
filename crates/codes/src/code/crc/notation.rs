//! Parses the polynomial of a CRC, and recognises a polynomial that was written in another notation.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::Crc;
use crate::error::{Error, Result, refuse};

const DEGREES: RangeInclusive<u32> = 3..=32;

/// What an error calls a polynomial, unless the caller has its own word for it.
pub(super) const LABEL: &str = "the CRC";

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

/// The polynomials of some modems whose source code has them in reflected form.
const LINKS: [(&str, u64); 2] = [
    ("Rattlegram", 0x1_05EC_76F1),
    ("the aicodix modem", 0x1_A833_982B),
];

impl FromStr for Crc {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse_given_as(LABEL, text)
    }
}

impl Crc {
    /// Reads a name or a polynomial, with an error that calls it `label`.
    #[doc(hidden)]
    pub fn parse_given_as(label: &str, text: &str) -> Result<Self> {
        let plain = |name: &str| name.replace(['-', '_'], "").to_lowercase();
        let named = NAMES.iter().find(|(name, _)| plain(name) == plain(text));
        let polynomial = named
            .map(|&(_, polynomial)| polynomial)
            .or(hexadecimal(text));
        if let Some(polynomial) = polynomial {
            return Self::given_as(label, polynomial);
        }
        match binary_notation(label, &plain(text)) {
            Some(advice) => refuse!("{label} {text} is out of range; {advice}"),
            None => refuse!(
                "{label} {text:?} is neither a polynomial in hexadecimal, such as 0x11021, nor one of {}",
                NAMES.map(|(name, _)| name).join(", ")
            ),
        }
    }

    pub(super) fn given_as(label: &str, polynomial: u64) -> Result<Self> {
        if !polynomial
            .checked_ilog2()
            .is_some_and(|degree| DEGREES.contains(&degree))
        {
            let advice = other_notation(label, polynomial)
                .map_or(String::new(), |advice| format!("; {advice}"));
            refuse!(
                "{label} {polynomial:#X} is out of range; give a polynomial of degree {} to {} with its \
                 leading term, such as 0x11021{advice}",
                DEGREES.start(),
                DEGREES.end()
            );
        }
        Ok(Self::plain(polynomial))
    }

    /// A warning if the polynomial looks as if it were written in another notation.
    #[doc(hidden)]
    pub fn notation_warning(self, label: &str) -> Option<String> {
        let (degree, is_even) = (self.degree(), self.polynomial.is_multiple_of(2));
        let advice = other_notation(label, self.polynomial).or_else(|| {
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
        let advice = advice.or(is_even.then(|| "every usual CRC has that term".to_owned()))?;
        Some(format!(
            "{label} {self} has degree {degree}{constant}; {advice}"
        ))
    }
}

/// The low `width` bits of `value`, in the opposite order.
fn reflected(value: u64, width: u32) -> u64 {
    value.reverse_bits() >> (u64::BITS - width)
}

/// Advises the value to give, if `value` is a known polynomial in another notation, or a name without its `crc`.
fn other_notation(label: &str, value: u64) -> Option<String> {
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
            "if you mean {name} {notation}, give {label} {name} or {label} {whole:#X}"
        ))
    });
    let link = LINKS
        .iter()
        .find(|&&(_, whole)| reflected(whole, whole.ilog2()) == value);
    let link = link.map(|(link, whole)| {
        format!("if you mean the reflected CRC of {link}, give {label} {whole:#X}")
    });
    let advice = Vec::from_iter(
        known
            .into_iter()
            .chain(link)
            .chain(binary_notation(label, &digits)),
    );
    (!advice.is_empty()).then(|| advice.join("; "))
}

/// Advises the value to give, if these digits are a polynomial in binary, with or without `0b`.
fn binary_notation(label: &str, digits: &str) -> Option<String> {
    let digits = digits.trim_start_matches('0');
    let polynomial = u64::from_str_radix(digits.strip_prefix('b').unwrap_or(digits), 2).ok()?;
    let name = NAMES.iter().find(|&&(_, whole)| whole == polynomial);
    let name = name.map_or(String::new(), |(name, _)| format!(" or {label} {name}"));
    DEGREES.contains(&polynomial.checked_ilog2()?).then(|| {
        format!("its digits are read as hexadecimal, so if they are binary, give {label} {polynomial:#X}{name}")
    })
}

/// A number in hexadecimal, with or without `0x`.
pub fn hexadecimal(text: &str) -> Option<u64> {
    let digits = text
        .strip_prefix("0x")
        .or(text.strip_prefix("0X"))
        .unwrap_or(text);
    u64::from_str_radix(&digits.replace('_', ""), 16).ok()
}
