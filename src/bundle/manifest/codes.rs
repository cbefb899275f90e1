//! The manifest of an encoder of the user's own codes: format versions 1, 2 and 4.
//!
//! Version 2 is version 1 with six more keys, and version 4 adds three to those, for the bits that are sent. Each is
//! written only if one of its keys is needed.

use polargen_codes::CodewordOrder;
use polargen_codes::code::Code;
use polargen_codes::error::Result;
use serde::{Deserialize, Serialize};

use super::code::{Since4, StoredCode, StoredCrc, present};
use super::json::Json;
use super::source::SourceRecord;
use crate::encoder::{Coding, several};
use crate::options::{Core, Settings};

pub(super) const LATEST_VERSION: u64 = 4;

/// The short keys of code 0, which precede the hardware options. The outer `None` is a key that version 1 lacks.
#[derive(Clone, Debug, Serialize)]
pub(super) struct CodeKeys {
    n: usize,
    k: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    shorten_to: Option<Option<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    puncture_to: Since4<Option<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    codeword_order: Since4<CodewordOrder>,
    #[serde(skip_serializing_if = "Option::is_none")]
    crc: Option<Option<StoredCrc>>,
    systematic: bool,
    /// Where the information set came from. This and `bit_reversed` are for information, and do not change the code.
    source: SourceRecord,
    bit_reversed: bool,
}

/// The long keys, which are written last.
#[derive(Clone, Debug, Serialize)]
pub(super) struct SetKeys {
    /// The characters 0 and 1, or null for all zeros.
    frozen_values: Option<String>,
    info_set: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pattern: Since4<Option<Vec<usize>>>,
    /// The codes from number 1 up.
    #[serde(skip_serializing_if = "Option::is_none")]
    other_codes: Option<Vec<StoredCode>>,
}

/// Both groups of keys, for reading.
#[derive(Deserialize)]
struct ReadKeys {
    n: usize,
    k: usize,
    shorten_to: Option<usize>,
    #[serde(default, deserialize_with = "present")]
    puncture_to: Since4<Option<usize>>,
    #[serde(default, deserialize_with = "present")]
    codeword_order: Since4<CodewordOrder>,
    crc: Option<StoredCrc>,
    systematic: bool,
    source: SourceRecord,
    bit_reversed: bool,
    frozen_values: Option<String>,
    info_set: Vec<usize>,
    #[serde(default, deserialize_with = "present")]
    pattern: Since4<Option<Vec<usize>>>,
    #[serde(default)]
    other_codes: Vec<StoredCode>,
}

/// The lowest version that can hold the encoder, and the keys of its codes in that version.
pub(super) fn keys(codes: &[Code], settings: &Settings) -> (u64, CodeKeys, SetKeys) {
    let is_4 = !codes.iter().all(Code::sends_prefix);
    let stored = |code: &Code| StoredCode::of(code, is_4);
    let (code, first) = (&codes[0], stored(&codes[0]));
    let is_2 = is_4
        || codes.len() > 1
        || code.is_shortened()
        || code.crc().is_some()
        || settings.bus_width.is_some()
        || settings.core == Core::Unrolled;
    let short = CodeKeys {
        n: first.n,
        k: first.k,
        shorten_to: is_2.then_some(first.shorten_to),
        puncture_to: first.puncture_to,
        codeword_order: first.codeword_order,
        crc: is_2.then(|| code.crc().map(StoredCrc::of)),
        systematic: code.is_systematic(),
        source: first.source,
        bit_reversed: first.bit_reversed,
    };
    let long = SetKeys {
        frozen_values: first.frozen_values,
        info_set: first.info_set,
        pattern: first.pattern,
        other_codes: is_2.then(|| codes[1..].iter().map(stored).collect()),
    };
    let version = if is_4 {
        LATEST_VERSION
    } else {
        1 + u64::from(is_2)
    };
    (version, short, long)
}

/// Gives the codes and any warnings. To check their sources it may run constructions, which call `progress`.
pub(super) fn read(
    json: &Json,
    version: u64,
    progress: &mut dyn FnMut(usize, usize),
) -> Result<(Coding, Vec<String>)> {
    let keys: ReadKeys = json.parse()?;
    let mut stored = vec![StoredCode {
        n: keys.n,
        k: keys.k,
        shorten_to: keys.shorten_to,
        puncture_to: keys.puncture_to,
        codeword_order: keys.codeword_order,
        source: keys.source,
        bit_reversed: keys.bit_reversed,
        frozen_values: keys.frozen_values,
        info_set: keys.info_set,
        pattern: keys.pattern,
    }];
    stored.extend(keys.other_codes);
    let which = |number: usize| match stored.len() {
        1 => String::new(),
        _ => format!("code {number}: "),
    };
    let wrong = |reason: String| json.name.error(None, reason);

    several::check_count(stored.len()).map_err(|error| wrong(error.to_string()))?;
    let mut codes = Vec::new();
    for (number, stored) in stored.iter().enumerate() {
        let code = (stored.check_keys(version == LATEST_VERSION))
            .and_then(|()| stored.code(keys.systematic, keys.crc.as_ref()));
        codes.push(code.map_err(|error| wrong(format!("{}{error}", which(number))))?);
    }
    several::check(&codes).map_err(|error| wrong(error.to_string()))?;

    let mut warnings = Vec::new();
    for (number, (stored, code)) in stored.iter().zip(&mut codes).enumerate() {
        if let Some(claimed) = stored.source.attach(code, stored.bit_reversed, progress) {
            warnings.push(format!(
                "{}: {}info_set does not match its source, {claimed}; info_set is used as it is, \
                 and counts as a given list",
                json.name,
                which(number)
            ));
        }
    }
    Ok((Coding::Codes(codes), warnings))
}
