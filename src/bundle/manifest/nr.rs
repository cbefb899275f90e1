//! The manifest of an encoder for 5G NR: format version 3, or 5 with scrambling or a channel that version 3 lacks. It has
//! no code, as the control words choose that.

use polargen_codes::error::Result;
use polargen_codes::nr::{Channel, Channels};
use serde::{Deserialize, Serialize};

use super::json::Json;
use crate::encoder::Coding;

pub(super) const FIRST_VERSION: u64 = 3;
pub(super) const LATEST_VERSION: u64 = 5;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct NrKeys {
    nr: Vec<Channel>,
    #[serde(skip_serializing_if = "Option::is_none")]
    scramble: Option<bool>,
}

/// A channel that the first version does not have.
fn newer_channel(channels: &[Channel]) -> Option<&Channel> {
    channels.iter().find(|&&channel| channel > Channel::Uci)
}

/// The lowest version that holds these channels, and its keys.
pub(super) fn keys(channels: &Channels) -> (u64, NrKeys) {
    let is_newer = channels.is_scrambled() || newer_channel(channels).is_some();
    let keys = NrKeys {
        nr: channels.to_vec(),
        scramble: is_newer.then_some(channels.is_scrambled()),
    };
    (
        if is_newer {
            LATEST_VERSION
        } else {
            FIRST_VERSION
        },
        keys,
    )
}

pub(super) fn read(json: &Json, version: u64) -> Result<Coding> {
    let NrKeys { nr, scramble } = json.parse()?;
    if let Some(channel) = newer_channel(&nr).filter(|_| version == FIRST_VERSION) {
        return Err(json.error_at(
            "nr",
            format!("the channel `{channel}` needs format_version {LATEST_VERSION}"),
        ));
    }
    if version == LATEST_VERSION && scramble.is_none() {
        return Err(json.error_at("scramble", "the field `scramble` cannot be null".to_owned()));
    }
    let channels = Channels::new(&nr).map_err(|error| json.name.error(None, error.to_string()))?;
    Ok(Coding::Nr(channels.scrambled(scramble == Some(true))))
}
