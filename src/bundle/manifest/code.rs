//! One code of a manifest, and its CRC.

use polargen_code_files::export::bit_line;
use polargen_codes::CodewordOrder;
use polargen_codes::code::Code;
use polargen_codes::code::crc::{self, Crc};
use polargen_codes::error::{Error, Result, refuse};
use serde::{Deserialize, Deserializer, Serialize};

use super::source::SourceRecord;
use crate::code_file;

/// A key that only format version 4 has. `None` stands for a key that is absent, and not for `null`.
pub(super) type Since4<T> = Option<T>;

/// Reads the value of such a key.
pub(super) fn present<'a, D: Deserializer<'a>, T: Deserialize<'a>>(
    value: D,
) -> std::result::Result<Since4<T>, D::Error> {
    T::deserialize(value).map(Some)
}

/// The keys of one code. Those of code 0 are at the top level of the manifest.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredCode {
    pub(super) n: usize,
    pub(super) k: usize,
    #[serde(deserialize_with = "Option::deserialize")]
    pub(super) shorten_to: Option<usize>,
    #[serde(
        default,
        deserialize_with = "present",
        skip_serializing_if = "Option::is_none"
    )]
    pub(super) puncture_to: Since4<Option<usize>>,
    #[serde(
        default,
        deserialize_with = "present",
        skip_serializing_if = "Option::is_none"
    )]
    pub(super) codeword_order: Since4<CodewordOrder>,
    pub(super) source: SourceRecord,
    pub(super) bit_reversed: bool,
    #[serde(deserialize_with = "Option::deserialize")]
    pub(super) frozen_values: Option<String>,
    pub(super) info_set: Vec<usize>,
    #[serde(
        default,
        deserialize_with = "present",
        skip_serializing_if = "Option::is_none"
    )]
    pub(super) pattern: Since4<Option<Vec<usize>>>,
}

impl StoredCode {
    pub(super) fn of(code: &Code, is_4: bool) -> Self {
        let (values, rate_matching) = (code.frozen_values(), code.rate_matching());
        Self {
            n: code.n(),
            k: code.k(),
            shorten_to: rate_matching.is_shortened().then_some(rate_matching.e()),
            puncture_to: is_4.then(|| rate_matching.is_punctured().then_some(rate_matching.e())),
            codeword_order: is_4.then_some(rate_matching.codeword_order()),
            source: SourceRecord::of(code),
            bit_reversed: code.is_bit_reversed(),
            frozen_values: values
                .contains(&true)
                .then(|| bit_line(values).trim_end().to_owned()),
            info_set: code.info_set(),
            pattern: is_4.then(|| code.pattern().map(<[_]>::to_vec)),
        }
    }

    /// Refuses a code that lacks a key of version 4, or that has one in an earlier version.
    pub(super) fn check_keys(&self, is_4: bool) -> Result<()> {
        let keys = [
            ("puncture_to", self.puncture_to.is_some()),
            ("codeword_order", self.codeword_order.is_some()),
            ("pattern", self.pattern.is_some()),
        ];
        match keys.into_iter().find(|&(_, is_present)| is_present != is_4) {
            Some((key, true)) => refuse!("the field `{key}` needs format_version 4"),
            Some((key, false)) => refuse!("missing field `{key}`"),
            None => Ok(()),
        }
    }

    /// Builds the code. Its source is attached later.
    pub(super) fn code(&self, systematic: bool, crc: Option<&StoredCrc>) -> Result<Code> {
        let code = Code::from_info_set(self.n, self.info_set.iter().copied())?;
        if code.k() != self.k {
            refuse!("k is {}, but info_set has {} indices", self.k, code.k());
        }
        let puncture_to = self.puncture_to.flatten();
        if puncture_to.is_some() && self.shorten_to.is_some() {
            refuse!(
                "shorten_to and puncture_to each set the length of the codeword; set one of them to null"
            );
        }
        let e = puncture_to.or(self.shorten_to).unwrap_or(self.n);
        let order = self.codeword_order.unwrap_or_default();
        let mut code =
            code.rate_matched(code_file::rate_matching(e, puncture_to.is_some(), order)?)?;
        if let Some(Some(positions)) = &self.pattern {
            code = code.with_pattern(positions.iter().copied())?;
        }
        if let Some(digits) = &self.frozen_values {
            let bit = |digit: char| match digit {
                '0' | '1' => Ok(digit == '1'),
                _ => refuse!("frozen_values holds {digit:?}, not 0 or 1"),
            };
            code =
                code.with_frozen_values(&digits.chars().map(bit).collect::<Result<Vec<_>>>()?)?;
        }
        if let Some(crc) = crc {
            code = code.with_crc(crc.crc()?)?;
        }
        Ok(if systematic {
            code
        } else {
            code.non_systematic()
        })
    }
}

/// The values of `--crc`, `--crc-init` and `--crc-xor`, in hexadecimal. `info --json` has the same.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct StoredCrc {
    polynomial: String,
    init: String,
    xor: String,
}

impl StoredCrc {
    pub(crate) fn of(crc: Crc) -> Self {
        let [polynomial, init, xor] = crc.values().map(|value| format!("{value:#X}"));
        Self {
            polynomial,
            init,
            xor,
        }
    }

    fn crc(&self) -> Result<Crc> {
        let value = |key: &str, text: &str| {
            crc::hexadecimal(text).ok_or_else(|| {
                Error::Invalid(format!("the CRC's {key} is not a hexadecimal number"))
            })
        };
        Crc::new(value("polynomial", &self.polynomial)?)?
            .init(value("init", &self.init)?)?
            .xor(value("xor", &self.xor)?)
    }
}
