//! The manifest: every setting of a bundle and its information set, as JSON.
//!
//! Users keep manifests, so every format version that was ever written must stay readable. An encoder gets the
//! lowest version that can hold it: 1, 2 or 4 for fixed [`codes`], and 3 or 5 for [`nr`].

mod code;
mod codes;
mod json;
mod keys;
mod nr;
mod source;

use std::path::{Path, PathBuf};

pub(crate) use code::StoredCrc;
use codes::{CodeKeys, SetKeys};
use json::Json;
use keys::StoredOptions;
use nr::NrKeys;
use polargen_codes::code::Code;
use polargen_codes::error::{Error, Result, refuse};
use polargen_codes::nr::Channel;
use polargen_files::text::{Name, quote};
use serde::{Deserialize, Serialize};
pub(crate) use source::StoredSource;

use crate::design::port::Port;
use crate::design::{Design, top};
use crate::encoder::Coding;
use crate::options::{Core, Given, Hardware, Target};

pub(crate) const GENERATOR: &str = concat!("polargen ", env!("CARGO_PKG_VERSION"));
const LATEST_VERSION: u64 = nr::LATEST_VERSION;
const INDICES_PER_LINE: usize = 16;

/// The path of the manifest of the bundle `name`.
pub(super) fn path(name: &str) -> String {
    format!("{name}.json")
}

/// A manifest that is to be written. The keys are written in the order of the fields.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Manifest {
    format_version: u64,
    generator: &'static str,
    name: String,
    #[serde(flatten)]
    code: Option<CodeKeys>,
    #[serde(flatten)]
    nr: Option<NrKeys>,
    #[serde(flatten)]
    options: StoredOptions,
    ports: Vec<StoredPort>,
    /// The other files of the bundle.
    pub(super) files: Vec<String>,
    #[serde(flatten)]
    sets: Option<SetKeys>,
}

/// A port of the top module. The ports follow from the options, so they are written for scripts and never read.
#[derive(Clone, Debug, Serialize)]
struct StoredPort {
    name: String,
    direction: &'static str,
    width: usize,
}

impl Manifest {
    pub(super) fn of(coding: &Coding, design: &Design) -> Self {
        let settings = &design.settings;
        let stored = |port: Port| StoredPort {
            direction: if port.is_input { "input" } else { "output" },
            name: port.name,
            width: port.width,
        };
        let (format_version, code, sets, nr) = match coding {
            Coding::Codes(codes) => {
                let (version, code, sets) = codes::keys(codes, settings);
                (version, Some(code), Some(sets), None)
            }
            Coding::Nr(channels) => {
                let (version, keys) = nr::keys(channels);
                (version, None, None, Some(keys))
            }
        };
        Self {
            format_version,
            generator: GENERATOR,
            name: settings.name.clone(),
            code,
            nr,
            options: StoredOptions::of(settings, format_version),
            ports: top::ports_with_clock(design)
                .into_iter()
                .map(stored)
                .collect(),
            files: Vec::new(),
            sets,
        }
    }

    pub(super) fn text(&self) -> String {
        let json = serde_json::to_string_pretty(self).expect("every key is a string");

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
}

/// The paths that the manifest at `path` lists, if it is one of a bundle called `name`.
pub(super) fn listed_files(path: &Path, name: &str) -> Option<Vec<String>> {
    #[derive(Deserialize)]
    struct Listing {
        generator: String,
        name: String,
        files: Vec<String>,
    }
    let json = path.is_file().then(|| Json::read(path))?;
    let listing: Listing = json.ok()?.parse().ok()?;
    (listing.generator.starts_with("polargen ") && listing.name == name).then_some(listing.files)
}

/// What a manifest of any version says about how its RTL was made.
#[derive(Deserialize)]
pub(crate) struct Stamp {
    pub(crate) generator: String,
    pub(crate) target: Target,
    #[serde(default)]
    pub(crate) core: Core,
}

/// Reads the stamp of the bundle `name` in `folder`, if it has a readable manifest.
pub(crate) fn stamp(folder: &Path, name: &str) -> Option<Stamp> {
    let path = folder.join(path(name));
    path.is_file()
        .then(|| Json::read(&path))?
        .ok()?
        .parse()
        .ok()
}

/// The path of the manifest in a bundle's folder. `name` chooses among several bundles that share the folder.
pub(crate) fn find(folder: &Path, name: Option<&str>) -> Result<PathBuf> {
    let entries = std::fs::read_dir(folder).map_err(Error::io("read", folder))?;
    let files = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let mut names: Vec<String> = files
        .filter_map(|file| Some(file.strip_suffix(".json")?.to_owned()))
        .filter(|stem| listed_files(&folder.join(path(stem)), stem).is_some())
        .collect();
    names.sort();
    let shown = folder.display();
    match (&names[..], name) {
        (_, Some(name)) if names.iter().any(|found| found == name) => Ok(folder.join(path(name))),
        ([only], _) => Ok(folder.join(path(only))),
        ([], _) => refuse!(
            "{shown} contains no bundle manifest; give the folder that gen wrote, or the manifest itself with --from"
        ),
        ([first, ..], _) => refuse!(
            "{shown} has the bundles {}; give the manifest of one, such as --from {}",
            names.join(", "),
            folder.join(path(first)).display()
        ),
    }
}

/// What a manifest holds.
pub(crate) struct Stored {
    pub(crate) coding: Coding,
    pub(crate) options: Given,
    pub(crate) warnings: Vec<String>,
}

/// Reads a manifest. To check its sources it may run constructions, which call `progress`.
pub(crate) fn read(path: &Path, progress: &mut dyn FnMut(usize, usize)) -> Result<Stored> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: serde_json::Value,
    }
    let json = Json::read(path)?;
    let Versioned { format_version } = json.parse()?;
    let Some(version @ 1..=LATEST_VERSION) = format_version.as_u64() else {
        let reason = format!(
            "format_version {} is unknown; this polargen reads versions 1 to {LATEST_VERSION}, \
             so use the release that wrote the file, or a later one",
            quote(&format_version.to_string()).trim_matches('`'),
        );
        return Err(json.name.error(None, reason));
    };
    keys::check(&json, version)?;
    let options = json.parse()?;
    let (coding, warnings) = match version {
        nr::FIRST_VERSION | nr::LATEST_VERSION => (nr::read(&json, version)?, Vec::new()),
        _ => codes::read(&json, version, progress)?,
    };
    Ok(Stored {
        coding,
        options,
        warnings,
    })
}

/// Reads what a bundle's manifest records, for any kind of encoder. [`Bundle::from_coding`](crate::Bundle::from_coding)
/// takes the result.
///
/// If the manifest was edited so that an information set disagrees with its source, the set is used.
pub fn read_manifest_coding(path: impl AsRef<Path>) -> Result<(Coding, Hardware)> {
    let stored = read(path.as_ref(), &mut |_, _| ())?;
    Ok((stored.coding, Hardware(stored.options)))
}

/// Reads the code and the hardware options that a bundle's manifest records.
///
/// If the manifest was edited so that its information set disagrees with its source, the set is used. A manifest of
/// several codes is an error here: [`read_manifest_codes`] reads it.
pub fn read_manifest(path: impl AsRef<Path>) -> Result<(Code, Hardware)> {
    let (mut codes, hardware) = read_manifest_codes(&path)?;
    if codes.len() > 1 {
        let reason = format!(
            "it has {} codes; read it with read_manifest_codes",
            codes.len()
        );
        return Err(Name::of(path).error(None, reason));
    }
    Ok((codes.remove(0), hardware))
}

/// As [`read_manifest`], for a manifest of any number of codes.
pub fn read_manifest_codes(path: impl AsRef<Path>) -> Result<(Vec<Code>, Hardware)> {
    let (coding, hardware) = read_manifest_coding(&path)?;
    match coding {
        Coding::Codes(codes) => Ok((codes, hardware)),
        Coding::Nr(_) => {
            Err(Name::of(path).error(None, "it is for 5G NR; read it with read_manifest_nr"))
        }
    }
}

/// Reads the channels and the hardware options of a bundle for 5G NR.
///
/// A list of channels cannot say that the encoder scrambles, so such a manifest is an error here:
/// [`read_manifest_coding`] reads it.
pub fn read_manifest_nr(path: impl AsRef<Path>) -> Result<(Vec<Channel>, Hardware)> {
    let (coding, hardware) = read_manifest_coding(&path)?;
    match coding {
        Coding::Nr(channels) if channels.is_scrambled() => Err(Name::of(path).error(
            None,
            "its encoder scrambles; read it with read_manifest_coding",
        )),
        Coding::Nr(channels) => Ok((channels.to_vec(), hardware)),
        Coding::Codes(_) => Err(Name::of(path).error(
            None,
            "it is not for 5G NR; read it with read_manifest_codes",
        )),
    }
}
