//! The manifest of an encoder for 5G NR: format version 3. It has no code, as the control words choose that.

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels};
use serde::{Deserialize, Serialize};

use super::json::Json;
use crate::encoder::Coding;

pub(super) const VERSION: u64 = 3;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct NrKeys {
    nr: Vec<Channel>,
}

impl NrKeys {
    pub(super) fn of(channels: &Channels) -> Self {
        Self {
            nr: channels.to_vec(),
        }
    }
}

pub(super) fn read(json: &Json) -> Result<Coding> {
    let NrKeys { nr } = json.parse()?;
    Channels::new(&nr)
        .map(Coding::Nr)
        .map_err(|error| json.name.error(None, error.to_string()))
}
