//! The manifest of an encoder of fixed codes: format versions 1 and 2.
//!
//! Version 2 is version 1 with six more keys, and is written only if one of them is needed.

use polargen_codes::error::Result;
use polargen_files::frames::BitOrder;
use serde::{Deserialize, Serialize};

use super::Stored;
use super::code::{StoredCode, StoredCrc};
use super::json::Json;
use super::source::Recorded;
use crate::design::hardware::{Chosen, Core, Hardware, Input, Order, Target};
use crate::design::several;
use crate::design::{Coding, Design};

const INDICES_PER_LINE: usize = 16;

/// A key that every manifest of version 2 has, and none of version 1.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "T", bound(deserialize = "T: Deserialize<'de>"))]
struct Added<T>(Option<T>);

impl<T> Added<T> {
    fn is_absent(&self) -> bool {
        self.0.is_none()
    }
}

impl<T> From<T> for Added<T> {
    fn from(value: T) -> Self {
        Self(Some(value))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    format_version: u64,
    generator: String,
    name: String,
    n: usize,
    k: usize,
    #[serde(default, skip_serializing_if = "Added::is_absent")]
    shorten_to: Added<Option<usize>>,
    #[serde(default, skip_serializing_if = "Added::is_absent")]
    crc: Added<Option<StoredCrc>>,
    systematic: bool,
    /// Where the set came from. With `bit_reversed`, it is a record only.
    source: Recorded,
    bit_reversed: bool,
    parallel: usize,
    core: Core,
    input: Input,
    order: Order,
    #[serde(default, skip_serializing_if = "Added::is_absent")]
    bus_width: Added<Option<usize>>,
    #[serde(default, skip_serializing_if = "Added::is_absent")]
    bit_order: Added<BitOrder>,
    emit_u: bool,
    runtime_code: bool,
    #[serde(default, skip_serializing_if = "Added::is_absent")]
    no_backpressure: Added<bool>,
    target: Target,
    clock_mhz: f64,
    /// The other files of the bundle.
    files: Vec<String>,
    /// The characters 0 and 1, or null for all zeros. The attribute makes the key required, so that
    /// a lost line is no silent change of code.
    #[serde(deserialize_with = "Option::deserialize")]
    frozen_values: Option<String>,
    info_set: Vec<usize>,
    /// The codes from number 1 up.
    #[serde(default, skip_serializing_if = "Added::is_absent")]
    other_codes: Added<Vec<StoredCode>>,
}

impl Manifest {
    pub(super) fn of(design: &Design) -> Self {
        let (code, hardware) = (design.code(), &design.hardware);
        let first = StoredCode::of(code);
        let is_2 = design.is_link() || design.is_unrolled;
        Self {
            format_version: if is_2 { 2 } else { 1 },
            generator: super::GENERATOR.to_owned(),
            name: hardware.name.clone(),
            n: first.n,
            k: first.k,
            shorten_to: Added(is_2.then_some(first.shorten_to)),
            crc: Added(is_2.then(|| code.crc().map(StoredCrc::of))),
            systematic: code.is_systematic(),
            source: first.source,
            bit_reversed: first.bit_reversed,
            parallel: design.p,
            core: hardware.core,
            input: hardware.input_form(),
            order: design.order,
            bus_width: Added(is_2.then_some(hardware.bus_width)),
            bit_order: Added(is_2.then_some(hardware.bit_order)),
            emit_u: hardware.emit_u,
            runtime_code: hardware.runtime_code,
            no_backpressure: Added(is_2.then_some(hardware.no_backpressure)),
            target: hardware.target,
            clock_mhz: hardware.clock_mhz,
            files: Vec::new(),
            frozen_values: first.frozen_values,
            info_set: first.info_set,
            other_codes: Added(
                is_2.then(|| design.codes[1..].iter().map(StoredCode::of).collect()),
            ),
        }
    }

    /// The text, for a bundle whose other files are `files`.
    pub(super) fn text(&self, files: Vec<String>) -> String {
        let manifest = Self {
            files,
            ..self.clone()
        };
        let json = serde_json::to_string_pretty(&manifest).expect("every key is a string");

        // The pretty printer gives each index a line of its own, and no other line starts with a digit.
        let (mut text, mut run) = (String::new(), 0);
        for line in json.lines() {
            let is_index = line.trim_start().starts_with(|c: char| c.is_ascii_digit());
            match is_index && run % INDICES_PER_LINE != 0 {
                true => text.extend([" ", line.trim_start()]),
                false => text.extend(["\n", line]),
            }
            run = if is_index { run + 1 } else { 0 };
        }
        format!("{}\n", text.trim_start())
    }

    fn parse(json: &Json) -> Result<Self> {
        let manifest: Self = json.parse()?;
        let added = [
            ("shorten_to", manifest.shorten_to.0.is_some()),
            ("crc", manifest.crc.0.is_some()),
            ("bus_width", manifest.bus_width.0.is_some()),
            ("bit_order", manifest.bit_order.0.is_some()),
            ("no_backpressure", manifest.no_backpressure.0.is_some()),
            ("other_codes", manifest.other_codes.0.is_some()),
        ];
        let reason = match added
            .into_iter()
            .find(|&(_, is_there)| is_there != (manifest.format_version == 2))
        {
            Some((key, true)) => {
                format!("not a polargen manifest: the field `{key}` needs format_version 2")
            }
            Some((key, false)) => format!("not a polargen manifest: missing field `{key}`"),
            None => return Ok(manifest),
        };
        Err(json.name.error(None, reason))
    }

    fn stored_codes(&self) -> Vec<StoredCode> {
        let first = StoredCode {
            n: self.n,
            k: self.k,
            shorten_to: self.shorten_to.0.flatten(),
            source: self.source.clone(),
            bit_reversed: self.bit_reversed,
            frozen_values: self.frozen_values.clone(),
            info_set: self.info_set.clone(),
        };
        std::iter::once(first)
            .chain(self.other_codes.0.iter().flatten().cloned())
            .collect()
    }

    fn hardware(self) -> Hardware {
        Hardware {
            parallel: Chosen::by_user(self.parallel),
            core: self.core,
            input: Some(self.input),
            order: Chosen::by_user(self.order),
            bus_width: self.bus_width.0.flatten(),
            bit_order: self.bit_order.0.unwrap_or_default(),
            emit_u: self.emit_u,
            runtime_code: self.runtime_code,
            no_backpressure: self.no_backpressure.0.unwrap_or_default(),
            target: self.target,
            clock_mhz: self.clock_mhz,
            name: self.name,
        }
    }
}

/// To check the sources it may run constructions, which call `progress`.
pub(super) fn read(json: &Json, progress: &mut dyn FnMut(usize, usize)) -> Result<Stored> {
    let manifest = Manifest::parse(json)?;
    let stored = manifest.stored_codes();
    let which = |number: usize| {
        if stored.len() > 1 {
            format!("code {number}: ")
        } else {
            String::new()
        }
    };
    let wrong = |reason: String| json.name.error(None, reason);

    several::check_count(stored.len()).map_err(|error| wrong(error.to_string()))?;
    let mut codes = Vec::new();
    for (number, stored) in stored.iter().enumerate() {
        let code = stored.code(manifest.systematic, manifest.crc.0.iter().flatten().next());
        codes.push(code.map_err(|error| wrong(format!("{}{error}", which(number))))?);
    }
    several::check(&codes).map_err(|error| wrong(error.to_string()))?;

    let mut warnings = Vec::new();
    for (number, (stored, code)) in stored.iter().zip(&mut codes).enumerate() {
        if let Some(claimed) = stored.source.attach(code, stored.bit_reversed, progress) {
            warnings.push(format!(
                "{}: {}info_set is not the set of its source, {claimed}; the code is info_set as it \
                 stands, and counts as a given list",
                json.name,
                which(number)
            ));
        }
    }
    Ok(Stored {
        coding: Coding::Codes(codes),
        hardware: manifest.hardware(),
        warnings,
    })
}
