//! Writes files atomically, so that after a kill or a full disk each has either its old content or its new content.
//!
//! Everything that polargen writes goes through a [`Batch`]. Each file is first written as a temporary file next to its
//! destination, and none is renamed until all of them are complete.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use polargen_codes::error::{Error, Result, refuse};

use super::hash;
use crate::interrupt;

/// Changes to files, which take effect on [`Batch::commit`], in the order in which they were added.
pub(crate) struct Batch {
    /// The prefix of the names of this batch's temporary files.
    temp_prefix: String,
    changes: Vec<(PathBuf, FileChange)>,
}

enum FileChange {
    Replace {
        temp: tempfile::TempPath,
        destination: PathBuf,
    },
    /// A pipe or a device cannot be replaced, so it gets its bytes directly.
    WriteDirectly(Box<dyn Read>),
    Remove,
}

impl Batch {
    /// `owner` distinguishes this batch's temporary files from those of another command that runs at the same time.
    pub(crate) fn new(owner: &str) -> Self {
        Self {
            temp_prefix: format!(".polargen-{owner}-"),
            changes: Vec::new(),
        }
    }

    /// Removes the temporary files that a killed run with the same owner has left in `folder`.
    pub(crate) fn sweep(&self, folder: &Path) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            if (entry.file_name().to_string_lossy()).starts_with(&self.temp_prefix) {
                // A leftover that cannot be removed does no harm.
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
        self.changes.push((path.to_owned(), FileChange::Remove));
    }

    pub(crate) fn commit(self) -> Result<()> {
        for (path, change) in self.changes {
            match change {
                FileChange::Replace { temp, destination } => {
                    let name = temp.to_path_buf();
                    (temp.persist(destination))
                        .map_err(|failure| Error::io("write", &path)(failure.error))?;
                    interrupt::forget(&name);
                }
                FileChange::WriteDirectly(mut content) => File::create(&path)
                    .and_then(|mut device| io::copy(&mut content, &mut device).map(drop))
                    .map_err(Error::io("write", &path))?,
                FileChange::Remove => fs::remove_file(&path).map_err(Error::io("remove", &path))?,
            }
        }
        Ok(())
    }

    fn add(&mut self, path: &Path, content: impl Read + 'static) -> Result<()> {
        let change = self.prepare(path, content);
        let change = change.map_err(Error::io("write", path))?;
        self.changes.push((path.to_owned(), change));
        Ok(())
    }

    fn prepare(&self, path: &Path, mut content: impl Read + 'static) -> io::Result<FileChange> {
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(found) if found.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(found) if !found.is_file() => {
                return Ok(FileChange::WriteDirectly(Box::new(content)));
            }
            _ => {}
        }
        // The name is deterministic, so a repeated command replaces any temporary file that it left before.
        let destination = place_of(path);
        let tag = hash::of(destination.as_os_str().as_encoded_bytes());
        let name = format!("{}{}-{}", self.temp_prefix, self.changes.len(), &tag[..16]);
        let temp = destination.with_file_name(name);
        let _ = fs::remove_file(&temp);
        let (mut file, _) =
            interrupt::track(|| Ok((File::create_new(&temp)?, &temp)), |made| made.1)?;
        let temp = tempfile::TempPath::try_from_path(temp)?;

        io::copy(&mut content, &mut file)?;
        // Some file systems report a full disk only when the file is synced.
        file.sync_all()?;
        if let Some(found) = existing {
            file.set_permissions(found.permissions())?;
        }
        Ok(FileChange::Replace { temp, destination })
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
    let (shown, destination) = (path.display(), place_of(path));
    if path == Path::new("-") {
        refuse!("{option} - is not a file, and standard output carries the report; name a file");
    }
    let refused =
        |cause: io::Error| Error::Invalid(format!("cannot write {shown} for {option}: {cause}"));
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => {
            refuse!("cannot write {shown}: it is a folder, and {option} must be a file")
        }
        // A pipe or a device needs no temporary file, and opening it could wait for a reader or end its input.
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
    match destination
        .parent()
        .filter(|folder| folder.is_dir() && !names_a_folder)
    {
        Some(folder) => check_writable(folder).map_err(refused),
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
            Ok(_) if path.is_dir() => return check_writable(path).map_err(|cause| refused(&cause)),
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

/// Permission bits do not reveal a read-only file system or an access control list, so this creates an unnamed file.
fn check_writable(folder: &Path) -> io::Result<()> {
    let made = interrupt::unless_ending(|| tempfile::tempfile_in(folder));
    // Only the kind of the error is kept, because the name of the probe file would mislead the user.
    made.map(drop).map_err(|cause| cause.kind().into())
}

/// Whether the file system of `folder` treats names that differ only in letter case as the same file.
pub(crate) fn ignores_case(folder: &Path) -> bool {
    interrupt::unless_ending(|| {
        let probe = tempfile::Builder::new()
            .prefix(".polargen-case-")
            .tempfile_in(folder);
        probe.is_ok_and(|probe| {
            let name = probe.path().file_name().unwrap_or_default();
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

/// Waits until no other polargen process is writing a bundle to `folder`, and keeps the folder locked until the result
/// is dropped. Returns `None` on a file system without locks.
pub(crate) fn lock(folder: &Path) -> Option<File> {
    let folder = File::open(folder).ok()?;
    #[cfg(unix)]
    rustix::fs::flock(&folder, rustix::fs::FlockOperation::LockExclusive).ok()?;
    Some(folder)
}
