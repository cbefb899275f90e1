//! The keys that each format version has, and the hardware options among them.

use std::collections::BTreeMap;

use polargen_codes::error::Result;
use serde::de::IgnoredAny;
use serde::{Serialize, Serializer};
use serde_json::Value;

use super::json::Json;
use crate::options::Settings;

const ALWAYS: &str = "format_version generator name parallel target clock_mhz files";
const OF_CODES: &str = "n k systematic source bit_reversed core input order emit_u runtime_code frozen_values info_set";
const ADDED_IN_2: &str = "shorten_to crc bus_width bit_order no_backpressure other_codes";
const ADDED_IN_4: &str = "puncture_to codeword_order pattern";
const OF_NR: &str = "nr bus_width bit_order";
const ADDED_IN_5: &str = "scramble";
/// A key that only describes the bundle. A manifest of any version may have it, and none needs it.
const PORTS: &str = "ports";

/// The keys that every manifest of a version has. These lists are released, and never change.
fn required(version: u64) -> Vec<&'static str> {
    let lists: &[&str] = match version {
        1 => &[ALWAYS, OF_CODES],
        2 => &[ALWAYS, OF_CODES, ADDED_IN_2],
        3 => &[ALWAYS, OF_NR],
        4 => &[ALWAYS, OF_CODES, ADDED_IN_2, ADDED_IN_4],
        _ => &[ALWAYS, OF_NR, ADDED_IN_5],
    };
    lists.iter().flat_map(|list| list.split(' ')).collect()
}

/// An option that is newer than those lists may appear in any version, and is written only if it is not at its default.
/// So a manifest that does not use the option stays readable by the releases before it.
fn is_newer_option(key: &str) -> bool {
    let is_option = Settings::default()
        .entries()
        .iter()
        .any(|entry| entry.0 == key);
    is_option && !required(2).contains(&key)
}

/// The hardware options as a manifest of one version stores them, apart from the name.
#[derive(Clone, Debug, Default)]
pub(super) struct StoredOptions(Vec<(&'static str, Value)>);

impl StoredOptions {
    pub(super) fn of(settings: &Settings, version: u64) -> Self {
        let (mut entries, changes, required) =
            (settings.entries(), settings.changes(), required(version));
        entries.retain(|entry| match is_newer_option(entry.0) {
            true => changes.contains(entry),
            false => entry.0 != "name" && required.contains(&entry.0),
        });
        Self(entries)
    }
}

impl Serialize for StoredOptions {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

/// Refuses unknown and missing keys, so that a lost or misspelt line never changes the encoder silently.
pub(super) fn check(json: &Json, version: u64) -> Result<()> {
    let (found, required): (BTreeMap<String, Option<IgnoredAny>>, _) =
        (json.parse()?, required(version));
    let mut keys = found.keys().map(String::as_str).filter(|&key| key != PORTS);
    if let Some(key) = keys.find(|key| !required.contains(key) && !is_newer_option(key)) {
        let successors: &[u64] = match version {
            1 | 2 => &[2, 4],
            3 => &[5],
            _ => &[],
        };
        let has_key = |later: &&u64| self::required(**later).contains(&key);
        return Err(match successors.iter().find(has_key) {
            Some(later) => json.error_at(
                key,
                format!("the field `{key}` needs format_version {later}"),
            ),
            None => json.error_at(key, format!("unknown field `{key}`")),
        });
    }
    if let Some(key) = required.iter().find(|&&key| !found.contains_key(key)) {
        return Err(json.error_at(key, format!("missing field `{key}`")));
    }
    let is_wrongly_null = |(key, default): &(&str, Value)| {
        !default.is_null() && matches!(found.get(*key), Some(None))
    };
    match Settings::default()
        .entries()
        .into_iter()
        .find(is_wrongly_null)
    {
        Some((key, _)) => Err(json.error_at(key, format!("the field `{key}` cannot be null"))),
        None => Ok(()),
    }
}
