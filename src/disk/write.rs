//! Writes files so that a kill or a full disk leaves each one whole: as it was, or as it should be.
//!
//! Everything that polargen writes goes through a [`Batch`]. A file is first written beside its
//! place, as a draft, and no draft takes its place until all of them are complete.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use polargen_codes::error::{Error, Result, refuse};

use super::hash;
use crate::interrupt;

/// Changes to files, which take effect on [`Batch::commit`], in the order in which they were added.
pub(crate) struct Batch {
    /// How the names of this batch's drafts begin.
    draft_prefix: String,
    steps: Vec<(PathBuf, Step)>,
}

enum Step {
    Replace {
        draft: tempfile::TempPath,
        place: PathBuf,
    },
    /// A pipe or a device cannot be replaced, so it gets its bytes directly.
    Pour(Box<dyn Read>),
    Remove,
}

impl Batch {
    /// `owner` tells this batch's drafts from those of another command that runs at the same time.
    pub(crate) fn new(owner: &str) -> Self {
        Self {
            draft_prefix: format!(".polargen-{owner}-"),
            steps: Vec::new(),
        }
    }

    /// Removes the drafts that a killed run of the same owner has left in `folder`.
    pub(crate) fn sweep(&self, folder: &Path) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            if (entry.file_name().to_string_lossy()).starts_with(&self.draft_prefix) {
                // One that stays is only litter.
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    /// Gives the file `path` this content. A symbolic link is followed.
    pub(crate) fn put(&mut self, path: &Path, content: impl Into<Vec<u8>>) -> Result<()> {
        self.add(path, io::Cursor::new(content.into()))
    }

    /// Gives the file `path` the content of the file `source`.
    pub(crate) fn copy(&mut self, source: &Path, path: &Path) -> Result<()> {
        self.add(path, File::open(source).map_err(Error::io("read", source))?)
    }

    pub(crate) fn remove(&mut self, path: &Path) {
        self.steps.push((path.to_owned(), Step::Remove));
    }

    pub(crate) fn commit(self) -> Result<()> {
        for (path, step) in self.steps {
            match step {
                Step::Replace { draft, place } => {
                    let name = draft.to_path_buf();
                    (draft.persist(place))
                        .map_err(|failure| Error::io("write", &path)(failure.error))?;
                    interrupt::forget(&name);
                }
                Step::Pour(mut content) => File::create(&path)
                    .and_then(|mut device| io::copy(&mut content, &mut device).map(drop))
                    .map_err(Error::io("write", &path))?,
                Step::Remove => fs::remove_file(&path).map_err(Error::io("remove", &path))?,
            }
        }
        Ok(())
    }

    fn add(&mut self, path: &Path, content: impl Read + 'static) -> Result<()> {
        let step = self.draft(path, content);
        let step = step.map_err(Error::io("write", path))?;
        self.steps.push((path.to_owned(), step));
        Ok(())
    }

    fn draft(&self, path: &Path, mut content: impl Read + 'static) -> io::Result<Step> {
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(found) if !found.is_file() => return Ok(Step::Pour(Box::new(content))),
            _ => {}
        }
        // The same command picks the same name again, and so replaces a draft that it has left.
        let place = place_of(path);
        let tag = hash::of(place.as_os_str().as_encoded_bytes());
        let name = format!("{}{}-{}", self.draft_prefix, self.steps.len(), &tag[..16]);
        let draft = place.with_file_name(name);
        let _ = fs::remove_file(&draft);
        let (mut file, _) =
            interrupt::track(|| Ok((File::create_new(&draft)?, &draft)), |made| made.1)?;
        let draft = tempfile::TempPath::try_from_path(draft)?;

        io::copy(&mut content, &mut file)?;
        // Some file systems report a full disk only now.
        file.sync_all()?;
        if let Some(found) = existing {
            file.set_permissions(found.permissions())?;
        }
        Ok(Step::Replace { draft, place })
    }
}

/// Writes each text to its path below `folder`, which is a scratch folder of polargen's own.
pub(crate) fn into_scratch<'a>(
    folder: &Path,
    files: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<()> {
    let mut batch = Batch::new("scratch");
    for (path, text) in files {
        let path = folder.join(path);
        create_parent(&path)?;
        batch.put(&path, text)?;
    }
    batch.commit()
}

/// Refuses a file that `option` names, if a [`Batch`] could not write it or the user has made it read-only.
pub(crate) fn check_file(option: &str, path: &Path) -> Result<()> {
    let (shown, place) = (path.display(), place_of(path));
    if path == Path::new("-") {
        refuse!("{option} - is not a file, and standard output carries the report; name a file");
    }
    let refused =
        |cause: io::Error| Error::Invalid(format!("cannot write {shown} for {option}: {cause}"));
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => {
            refuse!("cannot write {shown}: it is a folder, and {option} must be a file")
        }
        // A pipe or a device needs no draft, and opening it could wait for a reader or end its input.
        Ok(found) if !found.is_file() => return Ok(()),
        Ok(found) if found.permissions().readonly() => {
            refuse!(
                "cannot write {shown}: it is read-only; make it writable, or give {option} another file"
            )
        }
        Ok(_) => drop(File::options().write(true).open(path).map_err(refused)?),
        Err(cause) if is_absent(&cause) => {}
        Err(cause) => return Err(refused(cause)),
    }
    let names_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match place
        .parent()
        .filter(|folder| folder.is_dir() && !names_a_folder)
    {
        Some(folder) => try_a_file_in(folder).map_err(refused),
        None => refuse!("cannot write {shown}: {option} must be a file in a folder that exists"),
    }
}

/// Refuses a folder that `option` names, if it cannot be created or cannot take new files. It creates nothing.
pub(crate) fn check_folder(option: &str, folder: &Path) -> Result<()> {
    let refused = |cause: &dyn Display| {
        Error::Invalid(format!(
            "cannot write to {} for {option}: {cause}",
            folder.display()
        ))
    };
    for path in Path::new(".").join(folder).ancestors() {
        match path.symlink_metadata() {
            Ok(_) if path.is_dir() => return try_a_file_in(path).map_err(|cause| refused(&cause)),
            Ok(_) => {
                return Err(refused(&format!(
                    "{} is not a folder",
                    path.strip_prefix(".").unwrap_or(path).display()
                )));
            }
            Err(cause) if is_absent(&cause) => {}
            Err(cause) => return Err(refused(&cause)),
        }
    }
    Ok(())
}

fn is_absent(cause: &io::Error) -> bool {
    matches!(
        cause.kind(),
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory
    )
}

/// Permission bits do not show a read-only file system or an access list, so this makes a file with no name.
fn try_a_file_in(folder: &Path) -> io::Result<()> {
    let made = interrupt::unless_ending(|| tempfile::tempfile_in(folder));
    // The name of a file that was only a trial would mislead.
    made.map(drop).map_err(|cause| cause.kind().into())
}

/// Whether the file system of `folder` takes names that differ only in letter case for one file.
pub(crate) fn ignores_case(folder: &Path) -> bool {
    interrupt::unless_ending(|| {
        let trial = tempfile::Builder::new()
            .prefix(".polargen-case-")
            .tempfile_in(folder);
        trial.is_ok_and(|trial| {
            let name = trial.path().file_name().unwrap_or_default();
            folder.join(name.to_ascii_uppercase()).exists()
        })
    })
}

/// Creates the folder that `path` lies in.
pub(crate) fn create_parent(path: &Path) -> Result<()> {
    let parent = path.parent().unwrap_or(path);
    fs::create_dir_all(parent).map_err(Error::io("create", parent))
}

/// The file that writing to `path` makes or replaces, with symbolic links followed.
pub(crate) fn place_of(path: &Path) -> PathBuf {
    if let Ok(real) = path.canonicalize() {
        return real;
    }
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    match (absolute.parent(), absolute.file_name()) {
        (Some(parent), Some(name)) => place_of(parent).join(name),
        _ => absolute,
    }
}

/// Waits until no other polargen writes a bundle to `folder`, and holds it until the result is dropped.
/// A file system with no locks gives `None`.
pub(crate) fn lock(folder: &Path) -> Option<File> {
    let folder = File::open(folder).ok()?;
    #[cfg(unix)]
    rustix::fs::flock(&folder, rustix::fs::FlockOperation::LockExclusive).ok()?;
    Some(folder)
}
