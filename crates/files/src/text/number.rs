//! Numbers as people and programs write them: `7`, `7.0e0`, `0x7u`, `4'b0111`, `x"7"` and `true`.

use super::diagnostic::quote;

/// The widest HDL literal. It is the mask of the longest code.
const MAX_BITS: usize = 1 << 20;

/// Text that is written as a number, though perhaps not as one that can be an index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number<'a> {
    pub text: &'a str,
    /// The text without its prefix and suffix.
    pub digits: &'a str,
    /// The radix that a prefix states.
    pub radix: Option<u32>,
    /// For a literal of Verilog or VHDL: its bits, or 0 if it has no size.
    pub width: Option<usize>,
}

/// The error for `ff` where a decimal number is expected. The caller adds the option that helps, which depends on what
/// the file holds.
pub const LOOKS_HEXADECIMAL: &str = "is not a number in decimal";

const NO_VALUE: [&str; 7] = ["nan", "inf", "infinity", "na", "n/a", "null", "none"];

impl<'a> Number<'a> {
    /// Splits `text` into its parts. It need not be a number, which [`Number::is_valid`] checks.
    pub fn new(text: &'a str) -> Self {
        let number = |digits, radix, width| Self {
            text,
            digits,
            radix,
            width,
        };
        if text.bytes().all(|byte| byte.is_ascii_digit()) {
            return number(text, None, None);
        }
        if let Some((digits, radix, width)) = verilog(text).or_else(|| vhdl(text)) {
            return number(digits, Some(radix), Some(width));
        }
        let bare = text.trim_end_matches(['u', 'U', 'l', 'L']);
        let prefix = bare
            .strip_prefix('0')
            .and_then(|rest| rest.split_at_checked(1));
        match prefix {
            Some(("x" | "X", digits)) => number(digits, Some(16), None),
            Some(("b" | "B", digits)) if !digits.is_empty() => number(digits, Some(2), None),
            _ if bare.ends_with(|c: char| c.is_ascii_digit()) => number(bare, None, None),
            _ if text.contains('.') => number(text.trim_end_matches('f'), None, None),
            _ => number(text, None, None),
        }
    }

    pub fn is_valid(self) -> bool {
        let is = |name: &&str| self.text.eq_ignore_ascii_case(name);
        match self.radix {
            // `x` and `z` are digits of Verilog, and get an error of their own later.
            Some(_) => self.has_radix(36),
            None => {
                decimal(self.digits).is_some() || NO_VALUE.iter().chain(&["false", "true"]).any(is)
            }
        }
    }

    /// Whether all its digits are of this radix.
    pub fn has_radix(self, radix: u32) -> bool {
        self.digits.starts_with(|c: char| c.is_digit(radix))
            && self.digits.chars().all(|c| c.is_digit(radix) || c == '_')
    }

    /// Interprets the number in a file of this radix. In radix 16, for example, `0b10` is four hexadecimal digits.
    pub fn with_radix(self, radix: Option<u32>) -> Self {
        let bare = Self {
            digits: self.text,
            radix,
            ..self
        };
        match radix {
            Some(radix) if bare.has_radix(radix) && radix != 10 => bare,
            Some(radix) if self.radix.is_none() && radix != 10 => bare,
            _ => self,
        }
    }

    /// The exact value as a whole number. A value that is too large gives `usize::MAX`.
    pub fn whole(self) -> Result<usize, String> {
        let value = match self.radix {
            Some(radix) if self.has_radix(radix) => {
                let digits = self.digits.chars().filter_map(|c| c.to_digit(radix));
                let value = digits.fold(0usize, |value, digit| {
                    value
                        .saturating_mul(radix as usize)
                        .saturating_add(digit as usize)
                });
                let width = self.width.filter(|&width| width > 0 && width < 64);
                match width.is_some_and(|width| value >> width != 0) {
                    true => Err("does not fit its own width"),
                    false => Ok(value),
                }
            }
            Some(radix) => {
                return Err(format!(
                    "{} is not a number in radix {radix}",
                    quote(self.text)
                ));
            }
            None if self.text.eq_ignore_ascii_case("false") => Ok(0),
            None if self.text.eq_ignore_ascii_case("true") => Ok(1),
            None if self.has_radix(16) && decimal(self.digits).is_none() => Err(LOOKS_HEXADECIMAL),
            None => decimal(self.digits).unwrap_or(Err("is not a number")),
        };
        value.map_err(|fault| format!("{} {fault}", quote(self.text)))
    }

    /// Whether it is a run of bits such as `0110`, with no prefix.
    pub fn is_run(self) -> bool {
        self.radix.is_none() && self.digits.len() == self.text.len() && self.has_radix(2)
    }

    /// Appends the bits of a run, first digit first, or the one bit of a number such as `1.0`.
    pub fn append_bits(self, bits: &mut Vec<bool>) -> Result<(), String> {
        if self.is_run() {
            bits.extend(
                self.digits
                    .chars()
                    .filter_map(|c| c.to_digit(2))
                    .map(|bit| bit == 1),
            );
            return Ok(());
        }
        match self.whole() {
            Ok(value @ 0..=1) => bits.push(value == 1),
            _ => return Err(not_bits(self.text)),
        }
        Ok(())
    }

    /// The value as a word of `width` bits, lowest first.
    pub fn word(self, width: usize) -> Result<Vec<bool>, String> {
        let too_wide = || format!("{} does not fit in {width} bits", quote(self.text));
        if width > MAX_BITS || self.digits.len() > 2 * MAX_BITS {
            return Err(format!(
                "{} is wider than the longest code",
                quote(self.text)
            ));
        }
        let mut bits: Vec<bool> = match self.radix {
            Some(radix @ (2 | 8 | 16)) if self.has_radix(radix) => {
                let digits = self.digits.chars().rev().filter_map(|c| c.to_digit(radix));
                let bits_of = |digit: u32| (0..radix.ilog2()).map(move |bit| digit >> bit & 1 == 1);
                digits.flat_map(bits_of).collect()
            }
            _ => {
                let value = self.whole()?;
                let exact = self.digits.parse::<u128>().ok();
                let value = exact.or((value < usize::MAX).then_some(value as u128));
                let value = value.ok_or_else(too_wide)?;
                (0..128).map(|bit| value >> bit & 1 == 1).collect()
            }
        };
        if bits.iter().skip(width).any(|&bit| bit) {
            return Err(too_wide());
        }
        bits.resize(width, false);
        Ok(bits)
    }
}

fn radix_of(letter: &str) -> Option<u32> {
    match letter {
        "b" | "B" => Some(2),
        "o" | "O" => Some(8),
        "d" | "D" => Some(10),
        "h" | "H" | "x" | "X" => Some(16),
        _ => None,
    }
}

/// The digits, radix and width of `16'hFE80`.
fn verilog(text: &str) -> Option<(&str, u32, usize)> {
    let (size, rest) = text.split_once('\'')?;
    let (letter, digits) = rest.trim_start_matches(['s', 'S']).split_at_checked(1)?;
    let width = if size.is_empty() {
        0
    } else {
        size.parse().ok()?
    };
    Some((digits.trim_start(), radix_of(letter)?, width))
}

/// The digits, radix and width of `x"FE80"`, `10x"3FF"`, `"0110"` and `'1'`.
fn vhdl(text: &str) -> Option<(&str, u32, usize)> {
    if let ("'0'" | "'1'", Some(digit)) = (text, text.get(1..2)) {
        return Some((digit, 2, 1));
    }
    let (prefix, digits) = text.strip_suffix('"')?.split_once('"')?;
    let letter = prefix.trim_start_matches(|c: char| c.is_ascii_digit());
    let radix = if prefix.is_empty() {
        2
    } else {
        radix_of(letter)?
    };
    let own_width = digits.chars().filter(|&c| c != '_').count() * radix.ilog2() as usize;
    let size = prefix[..prefix.len() - letter.len()].parse().ok();
    Some((
        digits,
        radix,
        size.unwrap_or(if radix == 10 { 0 } else { own_width }),
    ))
}

/// Says why `text` is not a run of bits. In a long run, it names the wrong character.
pub fn not_bits(text: &str) -> String {
    let fault = text.chars().zip(1..).find(|(c, _)| !matches!(c, '0' | '1'));
    match fault {
        Some((c, place)) if place > 2 => format!(
            "{}, character {place} of {}, is not a bit; only 0 and 1 are",
            quote(&c.to_string()),
            quote(text)
        ),
        _ => format!("{} is not a bit; only 0 and 1 are", quote(text)),
    }
}

/// Evaluates decimal notation digit by digit, so that no rounding can hide a fraction.
fn decimal(text: &str) -> Option<Result<usize, &'static str>> {
    let unsigned = text.strip_prefix(['+', '-', '−']).unwrap_or(text);
    let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
        Some((mantissa, exponent)) => (mantissa, exponent.parse::<i16>().ok()?),
        None => (unsigned, 0),
    };
    let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let length = before.len() + after.len();
    let mut digits = before.bytes().chain(after.bytes());
    if length == 0 || !digits.clone().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let point = before.len().saturating_add_signed(exponent.into());
    let value = digits.by_ref().take(point).fold(0usize, |value, digit| {
        value
            .saturating_mul(10)
            .saturating_add(usize::from(digit - b'0'))
    });
    let scale = 10usize.saturating_pow(point.saturating_sub(length) as u32);
    Some(if digits.any(|digit| digit != b'0') {
        Err("is not a whole number")
    } else if value != 0 && text.starts_with(['-', '−']) {
        Err("is negative, and so out of range")
    } else {
        Ok(value.saturating_mul(scale))
    })
}
