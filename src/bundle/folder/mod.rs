//! Writes a bundle into a folder, without destroying anything that the user has there.
//!
//! | A file that the bundle replaces or drops is | What happens |
//! |---|---|
//! | Its own, unchanged | It is replaced or removed |
//! | Its own, edited | A copy goes to `kept/` first |
//! | Another bundle's, the user's, or an input of the command | An error, before anything is written |

mod case_clash;
mod claims;
pub(super) mod record;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use claims::Claims;
use polargen_codes::error::{Error, Result, refuse};
use record::Record;

use super::datasheet::README;
use super::{Bundle, ip_xact, manifest};
use crate::disk::hash;
use crate::disk::roles::Roles;
use crate::disk::write::{self, Batch};

pub(crate) const KEPT: &str = "kept";

/// What the user should be told about a bundle that has been written.
pub(crate) struct Written {
    /// The datasheet's path from the folder.
    pub(crate) datasheet: String,
    /// The manifest's path from the folder, and those of all the files.
    pub(crate) manifest: String,
    pub(crate) files: Vec<String>,
    pub(crate) kept: Vec<Kept>,
    pub(crate) warnings: Vec<String>,
}

/// A file that was copied before it was replaced or removed.
pub(crate) struct Kept {
    pub(crate) file: PathBuf,
    pub(crate) copy: PathBuf,
    /// The reason, worded to follow the file's name in a sentence.
    pub(crate) reason: &'static str,
}

/// One of the bundle's own files, as it was found.
struct Found {
    hash: String,
    needs_copy: bool,
}

/// Checks that a bundle can be written to the folder, before any time is spent on generating one.
pub(crate) fn check_writable(folder: &Path) -> Result<()> {
    write::check_folder("--out", folder)?;
    let parts = claims::FOLDERS.iter().map(|part| folder.join(part));
    let mut existing = parts.filter(|part| part != folder && part.is_dir());
    existing.try_for_each(|part| write::check_folder("--out", &part))
}

/// Writes the bundle. `roles` lists the other files of the command.
pub(super) fn write(bundle: &Bundle, folder: &Path, roles: &Roles) -> Result<Written> {
    std::fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
    let _lock = write::lock(folder);
    let name = bundle.name.as_str();
    let survey = Survey {
        folder,
        name,
        roles,
        own: Claims::of(folder, name),
        others: Claims::of_others(folder, name),
    };
    let datasheet = survey.datasheet_path();
    let bundle = bundle.with_datasheet_at(&datasheet);
    let warnings = survey.check_case_clashes(bundle.files.keys())?;
    let found = survey.inspect(&bundle.files)?;

    let mut batch = Batch::new(name);
    let own_folder = ip_xact::folder(name);
    for part in claims::FOLDERS.into_iter().chain([own_folder.as_str()]) {
        batch.sweep(&folder.join(part));
        batch.sweep(&folder.join(KEPT).join(part));
    }
    let mut kept = Vec::new();
    for (path, file) in found.iter().filter(|(_, file)| file.needs_copy) {
        kept.push(Kept {
            file: folder.join(path),
            copy: keep(&mut batch, folder, path, &file.hash)?,
            reason: match (
                survey.own.is_recorded(),
                survey.own.has_written(path, &file.hash),
            ) {
                (false, _) => "may have been edited",
                (true, false) => "was edited",
                (true, true) => "is an input of this command",
            },
        });
    }
    replace(&mut batch, folder, &bundle, &found)?;
    batch.commit()?;
    if found.keys().any(|path| ip_xact::paths(name).contains(path)) {
        // This fails, as it should, unless the bundle has just left that folder empty.
        std::fs::remove_dir(folder.join(own_folder)).ok();
    }
    Ok(Written {
        datasheet,
        manifest: manifest::path(name),
        files: bundle.files.keys().cloned().collect(),
        kept,
        warnings,
    })
}

/// The files in a folder, and the bundle that owns each.
struct Survey<'a> {
    folder: &'a Path,
    name: &'a str,
    roles: &'a Roles,
    own: Claims,
    others: BTreeMap<String, Claims>,
}

impl Survey<'_> {
    /// The other bundle that owns this path. If both claim it, a checksum file takes precedence over a manifest's list.
    fn other_owner(&self, path: &str) -> Option<&str> {
        let is_ours = self.own.paths.contains(path);
        let has_it =
            |other: &Claims| other.paths.contains(path) && (!is_ours || other.is_recorded());
        let owner = self.others.iter().find(|(_, other)| has_it(other));
        owner.map(|(name, _)| name.as_str())
    }

    /// README.md goes to the first bundle in a folder, and `<name>.md` to each later one.
    fn datasheet_path(&self) -> String {
        let named = format!("{}.md", self.name);
        if self.own.paths.contains(&named) || self.other_owner(README).is_some() {
            named
        } else {
            README.to_owned()
        }
    }

    /// Fails if anything is in the way of `files`. Otherwise it returns those of the bundle's own files that exist.
    fn inspect(&self, files: &BTreeMap<String, String>) -> Result<BTreeMap<String, Found>> {
        let mut found = BTreeMap::new();
        for path in BTreeSet::from_iter(files.keys().chain(&self.own.paths)) {
            let (place, new) = (self.folder.join(path), files.get(path));
            let shown = place.display();
            match (self.other_owner(path), new) {
                (Some(other), Some(_)) => {
                    refuse!("{shown} belongs to the bundle {other}; choose another --name or --out")
                }
                (Some(_), None) => continue,
                (None, _) => {}
            }
            // `gen --from` is how a bundle is regenerated, so its manifest may be an input.
            let holder = self.roles.holder(&place);
            let is_own_input = holder == Some("--from") && *path == manifest::path(self.name);
            if let Some(option) = holder.filter(|_| !is_own_input) {
                refuse!(
                    "{option} names {shown}, a file of the bundle; choose another file or --out"
                );
            }

            let in_the_way = |place: &Path| {
                Error::Invalid(format!(
                    "{} is in the way, and does not belong to the bundle {}; move it, or choose another --out",
                    place.display(),
                    self.name
                ))
            };
            if let Some(parent) = place
                .parent()
                .filter(|parent| parent.is_file() && new.is_some())
            {
                return Err(in_the_way(parent));
            }
            match place.symlink_metadata() {
                Ok(about) if about.is_file() => {}
                Ok(_) if new.is_some() => return Err(in_the_way(&place)),
                _ => continue,
            }
            let hash = hash::of_text_file(&place).map_err(Error::io("read", &place))?;
            let stays = new.is_some_and(|text| hash::of(text) == hash);
            if !stays && !self.own.paths.contains(path) {
                return Err(in_the_way(&place));
            }
            let needs_copy = !stays && (is_own_input || !self.own.has_written(path, &hash));
            found.insert(path.clone(), Found { hash, needs_copy });
        }
        Ok(found)
    }
}

/// Copies a file to `kept/<path>.<number>`, with the first number that is free or has this content.
/// The number also hides the copy from tools that gather every `.v` or `.core` file.
fn keep(batch: &mut Batch, folder: &Path, path: &str, hash: &str) -> Result<PathBuf> {
    for number in 1u64.. {
        let copy = folder.join(KEPT).join(format!("{path}.{number}"));
        if copy.symlink_metadata().is_err() {
            write::create_parent(&copy)?;
            batch.copy(&folder.join(path), &copy)?;
        } else if !copy.is_file() || !hash::of_text_file(&copy).is_ok_and(|other| other == hash) {
            continue;
        }
        return Ok(copy);
    }
    unreachable!("no folder has 2^64 files")
}

/// Replaces the old files with the new ones. While that happens, the checksum file lists both, so every file in the
/// folder is still accounted for if the process is killed.
fn replace(
    batch: &mut Batch,
    folder: &Path,
    bundle: &Bundle,
    found: &BTreeMap<String, Found>,
) -> Result<()> {
    let record_path = record::path(&bundle.name);
    let new = || bundle.files().filter(|(path, _)| *path != record_path);
    let old = || found.iter().filter(|(path, _)| **path != record_path);

    let mut both = Record::of(new());
    (both.0).extend(old().map(|(path, file)| (path.clone(), file.hash.clone())));
    batch.put(&folder.join(&record_path), both.text(&bundle.name))?;
    for (path, text) in new() {
        // A file that stays the same keeps its modification time, so that make does not rebuild from it.
        if found
            .get(path)
            .is_none_or(|file| file.hash != hash::of(text))
        {
            write::create_parent(&folder.join(path))?;
            batch.put(&folder.join(path), text)?;
        }
    }
    for (path, _) in old().filter(|(path, _)| !bundle.files.contains_key(*path)) {
        batch.remove(&folder.join(path));
    }
    batch.put(&folder.join(&record_path), &*bundle.files[&record_path])
}
