//! Which files of a folder belong to which bundle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use polargen_files::text;

use super::record::{self, Record};
use crate::bundle::datasheet::README;
use crate::bundle::{ip_xact, manifest};
use crate::disk::hash;
use crate::options::ModuleName;

/// The folders that bundles share, from their root.
pub(super) const FOLDERS: [&str; 6] = ["", "constraints", "doc", "rtl", "tb", "vhdl"];

/// The files that one bundle has written in a folder.
#[derive(Debug, Default)]
pub(super) struct Claims {
    pub(super) paths: BTreeSet<String>,
    /// Their checksums when they were written. A file that is not listed here counts as edited.
    written: Record,
}

impl Claims {
    /// The claims of the bundle `name`, which are empty if it is not in the folder.
    pub(super) fn of(folder: &Path, name: &str) -> Self {
        let claims = Self::recorded(folder, name).or_else(|| Self::listed(folder, name));
        let mut claims = claims.unwrap_or_default();
        claims.paths.retain(|path| could_belong_to(name, path));
        claims
    }

    /// The claims of every other bundle in the folder, by its name.
    pub(super) fn of_others(folder: &Path, name: &str) -> BTreeMap<String, Self> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let names = entries.filter_map(|entry| {
            let file = entry.file_name().into_string().ok()?;
            let (stem, extension) = file.split_once('.')?;
            let marks_a_bundle = [record::EXTENSION, "f"].contains(&extension);
            (marks_a_bundle && stem != name && ModuleName::new(stem).is_ok())
                .then(|| stem.to_owned())
        });
        let claims = |other: String| (other.clone(), Self::of(folder, &other));
        names.map(claims).collect()
    }

    /// Whether the claims come from an unedited checksum file.
    pub(super) fn is_recorded(&self) -> bool {
        !self.written.0.is_empty()
    }

    /// Whether a file with this hash is as the bundle wrote it.
    pub(super) fn has_written(&self, path: &str, hash: &str) -> bool {
        (self.written.0).contains(&(path.to_owned(), hash.to_owned()))
    }

    fn recorded(folder: &Path, name: &str) -> Option<Self> {
        let (mut written, is_unedited) = Record::read(folder, name)?;
        written
            .0
            .insert((record::path(name), hash::of(written.text(name))));
        let paths = written.0.iter().map(|(path, _)| path.clone()).collect();
        if !is_unedited {
            written = Record::default();
        }
        Some(Self { paths, written })
    }

    /// A bundle from a release that wrote no checksum file has only the manifest's list of paths.
    fn listed(folder: &Path, name: &str) -> Option<Self> {
        let own_path = manifest::path(name);
        let mut paths = manifest::listed_files(&folder.join(&own_path), name)?;
        // A manifest that was copied here alone says nothing about the files around it.
        let present = paths.iter().filter(|path| folder.join(path).exists());
        if 2 * present.count() <= paths.len() {
            paths.clear();
        }
        // Bundles that shared such a folder all list README.md, and the last one wrote it.
        let readme = Some(folder.join(README)).filter(|path| path.is_file());
        let readme = readme.and_then(|path| text::read_whole(&path, 1 << 20, "a datasheet").ok());
        let readme = readme.unwrap_or_default();
        let subject = (readme.lines()).find_map(|line| line.strip_prefix("# `")?.strip_suffix('`'));
        let is_of_another = subject
            .is_some_and(|other| other != name && folder.join(manifest::path(other)).is_file());
        paths.retain(|path| match path.as_str() {
            README => !is_of_another,
            // Even if the list names a checksum file, the one in this folder was not written by polargen.
            path => path != record::path(name),
        });
        Some(Self {
            paths: paths.into_iter().chain([own_path]).collect(),
            written: Record::default(),
        })
    }
}

/// Whether a bundle of this name could have this path. This keeps an edited list from claiming unrelated files.
fn could_belong_to(name: &str, path: &str) -> bool {
    let (folder, file) = path.split_once('/').unwrap_or(("", path));
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let is_named = file.starts_with(name) && file.chars().all(is_plain);
    let is_in_a_folder = FOLDERS.contains(&folder) && is_named && !path.starts_with('/');
    path == README || is_in_a_folder || ip_xact::paths(name).iter().any(|own| own == path)
}
