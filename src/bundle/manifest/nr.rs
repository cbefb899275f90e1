//! The manifest of an encoder for 5G NR: format version 3. It has no code, as the control words choose that.

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels};
use polargen_files::frames::BitOrder;
use serde::{Deserialize, Serialize};

use super::Stored;
use super::json::Json;
use crate::design::Coding;
use crate::design::hardware::{Hardware, Target};

pub(super) const VERSION: u64 = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Manifest {
    format_version: u64,
    generator: String,
    name: String,
    nr: Vec<Channel>,
    parallel: usize,
    /// The attribute makes the key required, so that a lost line is no silent change of ports.
    #[serde(deserialize_with = "Option::deserialize")]
    bus_width: Option<usize>,
    bit_order: BitOrder,
    target: Target,
    clock_mhz: f64,
    /// The other files of the bundle.
    files: Vec<String>,
}

impl Manifest {
    pub(super) fn of(channels: &Channels, hardware: &Hardware) -> Self {
        Self {
            format_version: VERSION,
            generator: super::GENERATOR.to_owned(),
            name: hardware.name.clone(),
            nr: channels.to_vec(),
            parallel: hardware.parallel.value,
            bus_width: hardware.bus_width,
            bit_order: hardware.bit_order,
            target: hardware.target,
            clock_mhz: hardware.clock_mhz,
            files: Vec::new(),
        }
    }

    pub(super) fn text(&self, files: Vec<String>) -> String {
        serde_json::to_string_pretty(&Self {
            files,
            ..self.clone()
        })
        .expect("every key is a string")
            + "\n"
    }
}

pub(super) fn read(json: &Json) -> Result<Stored> {
    let Manifest {
        name,
        nr,
        parallel,
        bus_width,
        bit_order,
        target,
        clock_mhz,
        ..
    } = json.parse()?;
    let channels = Channels::new(&nr).map_err(|error| json.name.error(None, error.to_string()))?;
    let hardware = Hardware {
        bus_width,
        bit_order,
        target,
        clock_mhz,
        name,
        ..Hardware::default()
    };
    Ok(Stored {
        coding: Coding::Nr(channels),
        hardware: hardware.parallel(parallel),
        warnings: Vec::new(),
    })
}
