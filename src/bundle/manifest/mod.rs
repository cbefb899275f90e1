//! The manifest: every setting of a bundle and its information set, as JSON.
//!
//! Users keep manifests, so every format version that was ever written must stay readable. An encoder gets the
//! lowest version that can hold it: 1 or 2 for fixed [`codes`], and 3 for [`nr`].

mod code;
mod codes;
mod json;
mod nr;
mod source;

use std::path::{Path, PathBuf};

pub(crate) use code::StoredCrc;
use json::Json;
use polargen_codes::code::Code;
use polargen_codes::error::{Error, Result, refuse};
use polargen_codes::nr::Channel;
use polargen_files::text::{Name, quote};
use serde::Deserialize;
pub(crate) use source::StoredSource;

use crate::design::hardware::{Core, Hardware, Target};
use crate::design::{Coding, Design};

pub(crate) const GENERATOR: &str = concat!("polargen ", env!("CARGO_PKG_VERSION"));

/// The path of the manifest of the bundle `name`.
pub(super) fn path(name: &str) -> String {
    format!("{name}.json")
}

#[derive(Clone, Debug)]
pub(super) struct Manifest(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Codes(Box<codes::Manifest>),
    Nr(nr::Manifest),
}

impl Manifest {
    pub(super) fn of(design: &Design) -> Self {
        Self(match &design.nr {
            Some(nr) => Kind::Nr(nr::Manifest::of(&nr.channels, &design.hardware)),
            None => Kind::Codes(Box::new(codes::Manifest::of(design))),
        })
    }

    /// The text, for a bundle whose other files are `files`.
    pub(super) fn text(&self, files: Vec<String>) -> String {
        match &self.0 {
            Kind::Codes(manifest) => manifest.text(files),
            Kind::Nr(manifest) => manifest.text(files),
        }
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

/// That of the bundle `name` in `folder`, if it has a manifest that can be read.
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
            "{shown} has no manifest of a bundle; give the folder that gen wrote, or the manifest itself with --from"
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
    pub(crate) hardware: Hardware,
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
    match format_version.as_u64() {
        Some(1 | 2) => codes::read(&json, progress),
        Some(nr::VERSION) => nr::read(&json),
        _ => {
            let reason = format!(
                "format_version {} is unknown; this polargen reads versions 1 to {}, \
                 so use the release that wrote the file, or a later one",
                quote(&format_version.to_string()).trim_matches('`'),
                nr::VERSION
            );
            Err(json.name.error(None, reason))
        }
    }
}

/// Reads the code and the hardware options that a bundle's manifest records.
///
/// If the manifest was edited so that its set no longer agrees with its source, the set holds. A
/// manifest of several codes is an error here: [`read_manifest_codes`] reads it.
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
    let stored = read(path.as_ref(), &mut |_, _| ())?;
    match stored.coding {
        Coding::Codes(codes) => Ok((codes, stored.hardware)),
        Coding::Nr(_) => {
            Err(Name::of(path).error(None, "it is for 5G NR; read it with read_manifest_nr"))
        }
    }
}

/// Reads the channels and the hardware options of a bundle for 5G NR.
pub fn read_manifest_nr(path: impl AsRef<Path>) -> Result<(Vec<Channel>, Hardware)> {
    let stored = read(path.as_ref(), &mut |_, _| ())?;
    match stored.coding {
        Coding::Nr(channels) => Ok((channels.to_vec(), stored.hardware)),
        Coding::Codes(_) => Err(Name::of(path).error(
            None,
            "it is not for 5G NR; read it with read_manifest_codes",
        )),
    }
}
