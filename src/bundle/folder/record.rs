//! The checksum file `<name>.sha256`, which records the files that a bundle has written.
//!
//! It has the format of `sha256sum`. Its first line holds the hash of the other lines, so that an edit to the checksum
//! file itself is detected too.

use std::collections::BTreeSet;
use std::path::Path;

use polargen_files::text;

use crate::disk::hash;

pub(super) const EXTENSION: &str = "sha256";
const MAX_BYTES: usize = 1 << 20;

/// Paths and hashes. While a bundle is being replaced, a path has two: the old and the new.
#[derive(Clone, Debug, Default)]
pub(super) struct Record(pub(super) BTreeSet<(String, String)>);

pub(in crate::bundle) fn path(name: &str) -> String {
    format!("{name}.{EXTENSION}")
}

fn title(name: &str) -> String {
    format!("# The files of {name}, as polargen wrote them. The lines below hash to ")
}

impl Record {
    pub(super) fn of<'a>(files: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let entry = |(path, text): (&str, &str)| (path.to_owned(), hash::of(text));
        Self(files.map(entry).collect())
    }

    pub(super) fn text(&self, name: &str) -> String {
        let line = |(path, hash): &(String, String)| format!("{hash}  {path}\n");
        let lines: String = self.0.iter().map(line).collect();
        format!("{}{}\n{lines}", title(name), hash::of(&lines))
    }

    /// Reads the checksum file of the bundle `name`, if `folder` has one, and says whether it is unedited.
    pub(super) fn read(folder: &Path, name: &str) -> Option<(Self, bool)> {
        let file = folder.join(path(name));
        if !file.is_file() {
            return None;
        }
        let text = text::read_whole(&file, MAX_BYTES, "a record").ok()?;
        let text = text.replace('\r', "");
        if !text.lines().any(|line| line.starts_with(&title(name))) {
            return None;
        }
        let entries = text.lines().filter_map(|line| line.split_once("  "));
        let record = Self(
            entries
                .map(|(hash, path)| (path.to_owned(), hash.to_owned()))
                .collect(),
        );
        let is_unedited = record.text(name) == text;
        Some((record, is_unedited))
    }
}

/// The text of the checksum file for these paths and contents.
pub(in crate::bundle) fn text<'a>(
    name: &str,
    files: impl Iterator<Item = (&'a str, &'a str)>,
) -> String {
    Record::of(files).text(name)
}
