//! One code of a manifest, and its CRC.

use polargen_code_files::export::bit_line;
use polargen_codes::code::Code;
use polargen_codes::code::crc::{self, Crc};
use polargen_codes::error::{Error, Result, refuse};
use serde::{Deserialize, Serialize};

use super::source::SourceRecord;

/// The keys of one code. Those of code 0 are at the top level of the manifest.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredCode {
    pub(super) n: usize,
    pub(super) k: usize,
    #[serde(deserialize_with = "Option::deserialize")]
    pub(super) shorten_to: Option<usize>,
    pub(super) source: SourceRecord,
    pub(super) bit_reversed: bool,
    #[serde(deserialize_with = "Option::deserialize")]
    pub(super) frozen_values: Option<String>,
    pub(super) info_set: Vec<usize>,
}

impl StoredCode {
    pub(super) fn of(code: &Code) -> Self {
        let values = code.frozen_values();
        Self {
            n: code.n(),
            k: code.k(),
            shorten_to: code.is_shortened().then_some(code.codeword_bits()),
            source: SourceRecord::of(code),
            bit_reversed: code.is_bit_reversed(),
            frozen_values: values
                .contains(&true)
                .then(|| bit_line(values).trim_end().to_owned()),
            info_set: code.info_set(),
        }
    }

    /// Builds the code. Its source is attached later.
    pub(super) fn code(&self, systematic: bool, crc: Option<&StoredCrc>) -> Result<Code> {
        let code = Code::from_info_set(self.n, self.info_set.iter().copied())?;
        if code.k() != self.k {
            refuse!("k is {}, but info_set has {} indices", self.k, code.k());
        }
        let mut code = code.shortened(self.shorten_to.unwrap_or(self.n))?;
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
